// After an edit of many values, tells each mode's class before and after. A fall is saved only once it is confirmed.

import { openDialog } from "./dialog.js";
import { h } from "./dom.js";
import { clearNotice, showNotice } from "./notices.js";
import { ask } from "./server.js";

/** @typedef {{text: string, falls: boolean, has_moved: boolean}} Change */

/**
 * Both are a document's text. `isUndone` says that the edit was taken back while the server compared them.
 * @type {(before: string, after: string, isUndone?: () => boolean) => Promise<boolean>}
 */
export async function isAccepted(before, after, isUndone = () => false) {
  /** @type {Change[]} */
  let changes;
  try {
    ({ changes } = await ask("classes/", `{"before":${before},"tree":${after}}`));
  } catch {
    showNotice("classes", "warning", "The classes before and after that edit could not be compared. Check them.");
    return true;
  }
  clearNotice("classes");
  if (isUndone()) return true;
  const lines = changes.map(({ text, falls }) => h("li", {}, falls ? h("strong", {}, text) : text));
  if (changes.some((change) => change.falls)) return Boolean(await isConfirmed(h("ul", {}, lines)));
  if (changes.some((change) => change.has_moved)) {
    showNotice("classes", "", "The last edit of several values changed a class.", h("ul", {}, lines));
  }
  return true;
}

/** @param {HTMLElement} list */
function isConfirmed(list) {
  const options = /** @type {any} */ ({ confirm: "Yes, lower the class", isDanger: true });
  const { done } = openDialog("This edit lowers a class", [list, h("p", {}, "Cancel takes it back.")], options);
  // It opens by itself, so a key that was meant for the table must not say yes.
  const cancel = list.closest("dialog")?.querySelector("button:last-of-type");
  if (cancel instanceof HTMLElement) cancel.focus();
  return done;
}
