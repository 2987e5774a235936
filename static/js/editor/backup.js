// Typing that the server does not have yet, kept in the browser for when the tab closes first.

import { page } from "./page.js";

// Each tab keeps its own, so that one tab's save never clears another's typing.
const ownKey = `${page.backupKey}${Date.now()} ${Math.random()}`;

// False where the browser has no room, or allows no storage.
export function keepBackup(backup) {
  try {
    localStorage.setItem(ownKey, JSON.stringify({ ...backup, at: Date.now() }));
    return true;
  } catch {
    dropBackup();
    return false;
  }
}

export function dropBackup(key = ownKey) {
  try {
    localStorage.removeItem(key);
  } catch {
    // With no storage there is nothing to drop.
  }
}

// The newest that any tab left behind for this draft, with its `key`.
export function findBackup() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(page.backupKey));
    return keys.map((key) => ({ ...JSON.parse(localStorage.getItem(key)), key })).sort((a, b) => b.at - a.at)[0];
  } catch {
    return undefined;
  }
}
