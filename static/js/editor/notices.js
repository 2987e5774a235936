// Messages above the editor, at most one on each subject.

import { fill, h } from "./dom.js";

const shown = new Map();

export function showNotice(subject, kind, ...children) {
  if (!shown.has(subject)) {
    const role = kind === "error" ? "alert" : "status";
    shown.set(subject, document.getElementById("notices").appendChild(h("div", { role, "data-subject": subject })));
  }
  const notice = shown.get(subject);
  notice.className = `notice ${kind}`;
  fill(notice, children);
}

export function clearNotice(subject) {
  shown.get(subject)?.remove();
  shown.delete(subject);
}
