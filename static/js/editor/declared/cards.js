// The top-level keys of a section: its lists of named entries, and whatever it does not draw by itself.

import { h } from "../dom.js";
import { entryList } from "../entries.js";
import { card } from "../form.js";
import { digestOf } from "./digest.js";
import { drawKeys } from "./fields.js";
import { capitalised, keyAt, keysIn, placed, TOP_KEYS } from "./keys.js";

/** @typedef {import("./keys.js").Key} Key */

/** @param {Key} key */
const isNamedList = (key) => key.kind === "list" && keysIn(key).some(({ name }) => name === "name");

/**
 * @param {any} form
 * @param {string} list
 * @param {object} [options] Those of `entryList`.
 */
export function namedEntries(form, list, options = {}) {
  const key = keyAt(list);
  /** @type {(path: import("./keys.js").Path, nameField: HTMLElement) => unknown} */
  const fieldsOf = (path, nameField) => {
    const keys = placed(keysIn(key), path);
    const draw = () => h("div", {}, drawKeys(form, keys, { special: { name: () => nameField } }));
    if (!form.hasDigests || key.fold) return [...draw().childNodes];
    const unnamed = keys.filter((each) => each.key.name !== "name");
    return form.more(`Edit this ${key.noun}`, [path], draw, () => digestOf(form, unnamed));
  };
  const empty = h("p", { class: "muted" }, key.empty ?? "None.");
  return entryList(form, list, fieldsOf, /** @type {any} */ ({ empty, ...options }));
}

/**
 * A card for each list that is not folded, and one for all of the section's other keys.
 * @param {any} form
 * @param {string} section
 * @param {string[]} [drawn] The keys that the section draws by itself.
 * @param {string[]} [heading] The title and introduction of the last card.
 */
export function sectionCards(form, section, drawn = [], [title, introduction] = ["More options"]) {
  const keys = TOP_KEYS.filter((key) => key.section === section && !drawn.includes(key.name));
  const lists = keys.filter(isNamedList);
  const others = keys.filter((key) => key.fold || !lists.includes(key));
  const folded = lists.map(({ name, help }) => [
    name,
    () => [h("p", { class: "hint" }, help), namedEntries(form, name)],
  ]);
  const special = Object.fromEntries(folded);
  return [
    lists.map((key) => !key.fold && card(capitalised(key.label), key.help, namedEntries(form, key.name))),
    others.length > 0 && card(title, introduction, drawKeys(form, placed(others, []), { special })),
  ];
}
