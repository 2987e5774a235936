// After an edit of many values, tells each mode's class before and after. A fall is saved only once it is confirmed.

import { openDialog } from "./dialog.js";
import { h } from "./dom.js";
import { draft } from "./draft.js";
import { clearNotice, showNotice } from "./notices.js";
import { saver } from "./saver.js";
import { ask } from "./server.js";

/** @typedef {{text: string, falls: boolean, has_moved: boolean}} Change */

export function watchBulkEdits() {
  draft.addEventListener("bulk", (event) => {
    const [before, after] = [/** @type {CustomEvent<string>} */ (event).detail, draft.text];
    saver.hold = saver.hold.then(() => compare(before, after));
  });
}

/** @type {(before: string, after: string) => Promise<void>} */
async function compare(before, after) {
  /** @type {Change[]} */
  let changes;
  try {
    ({ changes } = await ask("classes/", `{"before":${before},"tree":${after}}`));
  } catch {
    return showNotice(
      "classes",
      "warning",
      "The classes before and after that edit could not be compared. Check them.",
    );
  }
  clearNotice("classes");
  if (draft.text === before) return;
  const lines = changes.map(({ text, falls }) => h("li", {}, falls ? h("strong", {}, text) : text));
  if (changes.some((change) => change.falls)) {
    if (!(await isConfirmed(h("ul", {}, lines)))) draft.replace(JSON.parse(before));
  } else if (changes.some((change) => change.has_moved)) {
    showNotice("classes", "", "The last edit of several values changed a class.", h("ul", {}, lines));
  }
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
