// Starts the editor, and joins its parts to the page.

import { watchForCautions } from "./cautions.js";
import { checker } from "./checker.js";
import { draft } from "./draft.js";
import { startNavigation } from "./navigation.js";
import { watchResult } from "./result-bar.js";
import { showReviewRemarks } from "./review-remarks.js";
import { tellOfRestoredTyping, watchSaving } from "./save-state.js";
import { saver } from "./saver.js";
import { uploadsUnderWay } from "./sections/attachments.js";
import { rowWriter } from "./sections/equipment-rows.js";

function offerUndo() {
  const [undo, redo] = ["undo", "redo"].map((id) => document.getElementById(id));
  const enable = () => ([undo.disabled, redo.disabled] = [!draft.canUndo, !draft.canRedo]);
  undo.addEventListener("click", () => draft.undo());
  redo.addEventListener("click", () => draft.redo());
  draft.addEventListener("change", enable);
  enable();
}

function onShortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  // A text field has the browser's own undo, and a dialog has Cancel.
  const hasOwnUndo = event.target.closest("textarea, input:is([type=text], [type=search]), dialog");
  if (key === "s") saver.saveNow({ evenIfUnchanged: true });
  else if (hasOwnUndo) return;
  else if (key === "y" || (key === "z" && event.shiftKey)) draft.redo();
  else if (key === "z") draft.undo();
  else return;
  event.preventDefault();
}

// The next page must show what was typed, so a link waits for the save.
function saveBeforeLeaving() {
  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href]:not([href^='#'], [target], [download])");
    if (!link || saver.isSaved || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    await saver.saveNow();
    location.assign(link.href);
  });
  window.addEventListener("beforeunload", (event) => {
    if (!saver.isSaved || uploadsUnderWay) event.preventDefault();
  });
  document.addEventListener("visibilitychange", () => saver.saveNow());
  window.addEventListener("pagehide", () => saver.saveNow());
}

showReviewRemarks();
const restoredAt = saver.start();
if (restoredAt) tellOfRestoredTyping(restoredAt);
watchSaving(document.getElementById("save-state"));
watchResult(document.getElementById("result-bar"));
startNavigation();
checker.start();
rowWriter.start();
offerUndo();
watchForCautions();
saveBeforeLeaving();
document.addEventListener("keydown", onShortcut);
