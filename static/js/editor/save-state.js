// Tells the engineer whether the typing is saved, and if it is not, why and what to do.

import { button, counted, fill, h } from "./dom.js";
import { draft } from "./draft.js";
import { clearNotice, showNotice } from "./notices.js";
import { page } from "./page.js";
import { saver } from "./saver.js";
import { SIGNED_OUT, UNREACHABLE } from "./server.js";

const MOST_CHANGES_LISTED = 30;
const LONGEST_VALUE = 300;

export function watchSaving(state) {
  let told = "";
  const show = () => {
    const trouble = saver.conflict ?? saver.refusal;
    const words = trouble ? "Not saved" : saver.isSaved ? "Saved" : "Saving…";
    const showWhy = () => document.getElementById("notices").scrollIntoView({ block: "end" });
    if (state.textContent !== words) fill(state, trouble ? button(words, showWhy, { class: "small danger" }) : words);
    // The same refusal comes back at each retry, and must not take the focus from the notice's buttons.
    const subject = saver.conflict ?? `${saver.refusal?.message} ${saver.hasBackup}`;
    if (subject === told) return;
    told = subject;
    if (trouble) showNotice("saving", "error", saver.conflict ? conflictNotice(trouble) : refusalNotice(trouble));
    else clearNotice("saving");
  };
  saver.addEventListener("update", show);
  show();
}

export function tellOfRestoredTyping(at) {
  const words = `Your unsaved typing of ${at.toLocaleString()} is back. Undo takes it out again. `;
  showNotice("restored", "success", words, button("Dismiss", () => clearNotice("restored"), { class: "link" }));
}

function refusalNotice({ status, message }) {
  const kept = saver.hasBackup ? "Your typing is kept in this browser" : "Keep this tab open: your typing is only here";
  const isPassing = status === UNREACHABLE || status === SIGNED_OUT || status >= 500;
  const signIn = h("a", { class: "button primary", href: page.urls.signIn, target: "_blank" }, "Sign in, in a new tab");
  return [
    h("p", {}, h("strong", {}, `Not saved. ${message}`), ` ${kept}${isPassing ? ", and is saved as soon as that is possible" : ""}.`),
    h("div", { class: "actions" }, status === SIGNED_OUT && signIn, button("Download what I typed", download)),
  ];
}

function conflictNotice({ editor, changes, merged, failure }) {
  const choice = (label, key, attributes) => button(label, () => saver.settle(key), attributes);
  const unlisted = changes.length - MOST_CHANGES_LISTED;
  return [
    h("p", {}, h("strong", {}, `Not saved: ${editor} has changed this draft since you opened it.`), " Your typing is still here. They changed:"),
    h("ul", {},
      changes.slice(0, MOST_CHANGES_LISTED).map(changeItem),
      unlisted > 0 && h("li", {}, `and ${counted(unlisted, "other")}`),
      !changes.length && h("li", {}, "Only the order of entries")),
    !merged && h("p", {}, "You both changed the same thing, so the two cannot be combined."),
    failure && h("p", {}, failure),
    h("div", { class: "actions" },
      merged && choice("Combine both", "merged", { class: "primary" }),
      choice("Keep mine, and drop theirs", "mine"),
      choice("Take theirs, and drop mine", "theirs"),
      button("Download what I typed", download)),
  ];
}

function changeItem({ kind, subject, fields }) {
  const value = (text) => (text === null ? "not given" : text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text);
  const steps = fields.map((field) => [` ${field.label} `, h("del", {}, value(field.old)), " → ", h("ins", {}, value(field.new)), "."]);
  return h("li", {}, `${subject}.`, kind === "changed" ? steps : ` It was ${kind}.`);
}

function download() {
  const href = URL.createObjectURL(new Blob([JSON.stringify(draft.tree, null, 2)], { type: "application/json" }));
  h("a", { href, download: `${draft.tree.area.code}-typed.json` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
