// Modal dialogs, and those among them that edit the draft as they are filled in.

import { checker } from "./checker.js";
import { button, h, newId } from "./dom.js";
import { draft } from "./draft.js";
import { Form } from "./form.js";

// `done` resolves to what `close` was given, and to undefined for Cancel or Escape.
export function openDialog(title, content, { confirm, onConfirm, isDanger } = {}) {
  const id = newId();
  let outcome;
  const close = (value) => {
    outcome = value;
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
        button("Cancel", () => close()))));
  document.querySelector("main").append(dialog);
  dialog.showModal();
  const done = new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(outcome);
    });
  });
  return { done, close };
}

// `build(form)` gives the content. Its edits count at once, so that φ follows; Cancel takes them back.
export async function editInDialog(title, build, place) {
  const stroke = {};
  const form = new Form({ stroke });
  const paint = () => form.paint(checker);
  const { done } = openDialog(title, build(form), { confirm: "Done" });
  checker.addEventListener("update", paint);
  paint();
  if (place) form.reveal(place);
  if (!(await done)) draft.takeBack(stroke);
  checker.removeEventListener("update", paint);
}
