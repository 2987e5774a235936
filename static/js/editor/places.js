// Where a place of the document is in the editor, and what an engineer would call it.

import { capitalised, nounOf, TOP_KEYS } from "./declared/keys.js";
import { h } from "./dom.js";
import { draft } from "./draft.js";
import { nameOf } from "./paths.js";

const SECTION_OF_KEY = new Map([
  ...TOP_KEYS.map(({ name, section }) => [name, section]),
  ...["ventilation", "attachments", "findings"].map((key) => [key, key]),
]);

export const sectionOf = (place) => SECTION_OF_KEY.get(place.match(/^\w*/)[0]);

export function placeInWords(place) {
  const [, list, index, rest] = place.match(/^(\w*)(?:\[(\d+)\])?(.*)$/s);
  const steps = rest.replace(/\[\d+\]/g, "").split(".").filter(Boolean).map((step) => step.replaceAll("_", " "));
  let first = list.charAt(0).toUpperCase() + list.slice(1).replaceAll("_", " ");
  if (index) {
    const name = nameOf(draft.tree[list]?.[index] ?? {});
    first = `${capitalised(nounOf(list))} ${Number(index) + 1}`;
    if (name && name !== first) first += ` (${name})`;
  }
  return [first, ...steps].join(" › ");
}

export function linkTo(place, label = placeInWords(place)) {
  return sectionOf(place) ? h("a", { href: `#${encodeURI(place.toWellFormed())}` }, label) : h("span", {}, label || "The assessment");
}
