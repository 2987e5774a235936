// Modal dialogs, and those among them that edit the draft as they are filled in.

import { checker } from "./checker.js";
import { button, h, newId } from "./dom.js";
import { draft } from "./draft.js";
import { Form } from "./form.js";

// `done` resolves to what `close` was given, to false for Cancel, and to undefined for Escape.
// `outcome` stands beside the buttons, where it never scrolls out of view.
export function openDialog(title, content, { confirm, onConfirm, isDanger, outcome } = {}) {
  const id = newId();
  let answer;
  const close = (value) => {
    answer = value;
    dialog.close();
  };
  const onsubmit = (event) => {
    event.preventDefault();
    if (onConfirm) onConfirm();
    else if (confirm) close(true);
  };
  const dialog = h("dialog", { class: "editor-dialog", "aria-labelledby": id },
    h("form", { onsubmit },
      h("h2", { id }, title),
      h("div", { class: "content" }, content),
      h("div", { class: "actions" },
        confirm && h("button", { class: isDanger ? "danger" : "primary" }, confirm),
        button("Cancel", () => close(false)),
        outcome)));
  document.querySelector("main").append(dialog);
  dialog.showModal();
  dialog.querySelector("input, select, button").focus();
  const done = new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(answer);
    });
  });
  return { done, close };
}

// `build(form)` gives the content. Its edits count at once, so that φ follows. Only Cancel takes them back.
export async function editInDialog(title, build, { place, outcome } = {}) {
  const stroke = {};
  const form = new Form({ stroke });
  const paint = () => form.paint(checker);
  const { done } = openDialog(title, build(form), { confirm: "Done", outcome });
  checker.addEventListener("update", paint);
  paint();
  if (place) form.reveal(place);
  if ((await done) === false) draft.takeBack(stroke);
  checker.removeEventListener("update", paint);
}
