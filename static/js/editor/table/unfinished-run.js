// A piping run that was typed but not yet added. It is no part of the draft, so the browser's tab keeps it.

import { page } from "../page.js";

const KEY = `${page.backupKey}piping run`;
/** @type {Record<string, unknown> | null} */
let kept = null;

/** @returns {Record<string, unknown> | null} */
export function unfinishedRun() {
  try {
    return kept ?? JSON.parse(sessionStorage.getItem(KEY) ?? "null");
  } catch {
    return null;
  }
}

/** @param {Record<string, unknown> | null} run */
export function keepRun(run) {
  kept = run;
  try {
    sessionStorage.setItem(KEY, JSON.stringify(run));
  } catch {
    // With no storage it lasts as long as the page.
  }
}
