// The discussion, in Markdown, each part beside its preview.

import { fill, h, serverMarkup } from "../dom.js";
import { card } from "../form.js";
import { page } from "../page.js";
import { textOf } from "../paths.js";
import { newestOnly } from "../server.js";

const HINTS = {
  summary: "What the area is for, and the conclusion.",
  sources: "Every significant source that could lower the oxygen, and why any is left out.",
  mechanisms: "Failures that happen by themselves, and those that people cause by error or accident.",
  operations: "Steady running, and also start-up, repairs, special operations and shutdown.",
  gas_dynamics: "Natural and forced ventilation, layering and mixing, and diffusion.",
  controls: "Ventilation and monitoring, signs and entry, emergency procedures, and any special equipment or procedure.",
  basis: "The drawings, data, measurements and judgements that the conclusions rest on.",
};

export function discussionSection(form) {
  const introduction = "The subjects that FESHM 5064 asks for. Write Markdown: **bold**, *italic*, lists with -, tables with |, and [links](https://…).";
  return card("Discussion", introduction, Object.entries(page.discussionHeadings).map(([key, heading]) => part(form, key, heading)));
}

function part(form, key, heading) {
  const path = ["discussion", key];
  const preview = h("div", { class: "preview", role: "group", "aria-label": `Preview of ${heading}` });
  const render = newestOnly("preview/", ({ html }) => fill(preview, serverMarkup(html)), (refusal) => fill(preview, `No preview. ${refusal.message}`));
  const text = textOf(form.value(path));
  if (text) render({ text });
  const field = form.prose(path, heading, { rows: 4, hint: HINTS[key], onInput: (typed) => render({ text: typed }) });
  return h("div", { class: "with-preview" }, field, preview);
}
