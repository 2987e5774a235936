// The places that hold the name of a zone, fan, source or mode, found by the keys that are declared to refer to one.

import { isGroup, setValue, textOf, valueAt } from "../paths.js";
import { keysIn, TOP_KEYS } from "./keys.js";

/** @typedef {import("./keys.js").Key} Key */
/** @typedef {Record<string, any>} Values */

/**
 * @typedef {object} Mention
 * @property {Values} holder The group that has the key.
 * @property {Key} key
 * @property {string} top The top-level key that it is under.
 * @property {Values} owner The row, mode or other top-level entry that it is in.
 */

/** @type {(name: string) => (reference: unknown) => boolean} */
const isNamed = (name) => (reference) => textOf(reference).trim() === name;

/** @type {(key: Key, list: string) => boolean} */
const leadsTo = (key, list) => key.refers_to === list || keysIn(key).some((inner) => leadsTo(inner, list));

/** @type {(key: Key, value: any) => Values[]} */
const groupsIn = (key, value) => (isGroup(value) ? (key.entry ? Object.values(value) : [value]).filter(isGroup) : []);

/**
 * @param {Values} tree
 * @param {string} list
 */
export function mentionsOf(tree, list) {
  /** @type {Mention[]} */
  const found = [];
  /** @type {(holder: Values, keys: Key[], top?: string, owner?: Values) => void} */
  const search = (holder, keys, top, owner) => {
    for (const key of keys) {
      const value = valueAt(holder, [key.name]);
      if (value && key.refers_to === list) found.push({ holder, key, top: top ?? key.name, owner: owner ?? holder });
      const inner = keysIn(key).filter((each) => leadsTo(each, list));
      if (inner.length) for (const group of groupsIn(key, value)) search(group, inner, top ?? key.name, owner ?? group);
    }
  };
  search(tree, TOP_KEYS);
  return found;
}

/**
 * @param {Mention} mention
 * @returns {string[]}
 */
export function namesAt({ holder, key }) {
  const value = holder[key.name] ?? [];
  if (key.kind === "by_name" && !isGroup(value)) return [];
  return (key.kind === "by_name" ? Object.keys(value) : [value].flat()).map((name) => textOf(name).trim());
}

/**
 * Puts `to` in the place of `from`, or with no `to` takes `from` out.
 * @param {Mention} mention
 * @param {string} from
 * @param {string} [to]
 */
export function repoint({ holder, key }, from, to) {
  const value = holder[key.name];
  if (key.kind === "by_name") {
    const written = Object.keys(value ?? {}).find(isNamed(from)) ?? from;
    if (to) setValue(holder, [key.name, to], valueAt(value, [written]));
    setValue(holder, [key.name, written], undefined);
  } else if (Array.isArray(value)) {
    const names = value.map((name) => (isNamed(from)(name) ? to : name)).filter((name) => name !== undefined);
    setValue(holder, [key.name], [...new Set(names)]);
  } else if (isNamed(from)(value)) {
    setValue(holder, [key.name], to);
  }
}
