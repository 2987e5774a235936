// The document's keys, as the server declares them in assessments/documents/schema/.

import { page } from "../page.js";

/** @typedef {[string, ...(string | number)[]]} Path */

/**
 * @typedef {object} Type
 * @property {string} kind
 * @property {Key[]} [keys] Of a group.
 * @property {Type} [entry] Of a list, or of values by name.
 */

/**
 * @typedef {object} Declaration
 * @property {string} name
 * @property {string} label
 * @property {string} prompt
 * @property {string} [help]
 * @property {string} [empty]
 * @property {[string, string][]} [choices]
 * @property {string[]} [suggestions]
 * @property {string} [refers_to]
 * @property {string} [noun]
 * @property {string} [fold]
 * @property {boolean} [starts_line]
 * @property {boolean} [is_fixed]
 * @property {string} [section] Of a top-level key.
 * @property {number} [width_px] Of a row's key.
 * @property {boolean} [usual] Of a row's key.
 * @property {string} [title] Of a leak model.
 * @property {string} [meaning] Of a leak model.
 * @property {boolean} [needs_state] Of a leak model.
 */

/** @typedef {Declaration & Type} Key */
/** @typedef {{key: Key, path: Path}} Placed */

/** @type {Key[]} */
export const TOP_KEYS = page.keys.filter((/** @type {Key} */ key) => key.name !== "format");

/**
 * The keys of a group, or of each entry of a list.
 * @param {Type} type
 */
export const keysIn = (type) => (type.entry ?? type).keys ?? [];

/**
 * @param {string} top
 * @param {string[]} deeper
 * @returns {Key}
 */
export function keyAt(top, ...deeper) {
  return deeper.reduce((outer, name) => named(keysIn(outer), name), named(TOP_KEYS, top));
}

/**
 * @param {Key[]} keys
 * @param {string} name
 */
function named(keys, name) {
  const found = keys.find((key) => key.name === name);
  if (!found) throw new Error(`No key is declared as ${name}.`);
  return found;
}

/**
 * @param {Key[]} keys
 * @param {Path | []} path Of the group that holds them.
 * @returns {Placed[]}
 */
export const placed = (keys, path) => keys.map((key) => ({ key, path: [...path, key.name] }));

/** @param {string} words */
export const capitalised = (words) => words.charAt(0).toUpperCase() + words.slice(1);

/** @param {string} list */
export const nounOf = (list) => TOP_KEYS.find((key) => key.name === list)?.noun ?? "entry";

/** @param {Key} key */
export const choicesOf = ({ choices = [], empty }) => (empty ? [["", `Default (${empty})`], ...choices] : choices);
