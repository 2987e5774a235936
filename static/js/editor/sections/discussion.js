// The discussion, in Markdown, each part beside its preview.

import { sectionCards } from "../declared/cards.js";
import { keyAt } from "../declared/keys.js";
import { fill, h, serverMarkup } from "../dom.js";
import { card } from "../form.js";
import { textOf } from "../paths.js";
import { newestOnly } from "../server.js";

export function discussionSection(form) {
  const { help, keys } = keyAt("discussion");
  return [card("Discussion", help, keys.map((key) => part(form, key))), sectionCards(form, "discussion", ["discussion"])];
}

function part(form, { name: key, prompt: heading, help }) {
  const path = ["discussion", key];
  const preview = h("div", { class: "preview", role: "group", "aria-label": `Preview of ${heading}` });
  const render = newestOnly("preview/", ({ html }) => fill(preview, serverMarkup(html)), (refusal) => fill(preview, `No preview. ${refusal.message}`));
  const text = textOf(form.value(path));
  if (text) render({ text });
  const field = form.prose(path, heading, { rows: 4, hint: help, onInput: (typed) => render({ text: typed }) });
  return h("div", { class: "with-preview" }, field, preview);
}
