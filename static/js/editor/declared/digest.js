// What a closed fold holds, in one line.

import { isSet } from "../form.js";
import { page } from "../page.js";
import { isGroup, nameOf, textOf } from "../paths.js";
import { keysIn } from "./keys.js";

/** @typedef {import("./keys.js").Key} Key */

/**
 * @param {any} form
 * @param {import("./keys.js").Placed[]} keys
 */
export const digestOf = (form, keys) => keys.flatMap(({ key, path }) => inWords(key, form.value(path))).join(" · ");

/** @type {(key: Key, value: any) => string[]} */
function inWords(key, value) {
  if (value === undefined) return [];
  if (key.kind === "group") return keysIn(key).flatMap((inner) => inWords(inner, value?.[inner.name]));
  if (key.kind === "flag") return isSet(value) ? [key.prompt] : [];
  return [`${key.prompt}: ${valueInWords(key, value)}`];
}

/** @type {(key: Key, value: any) => string} */
function valueInWords(key, value) {
  if (Array.isArray(value)) return value.map((each) => (isGroup(each) ? nameOf(each) : textOf(each))).join(", ");
  if (key.kind !== "unavailability") return key.choices?.find(([word]) => word === value)?.[1] ?? textOf(value);
  const rate = textOf(isGroup(value) ? value.failure_rate : value);
  const tested = value?.test_interval ? `, tested every ${value.test_interval}` : "";
  return (Object.hasOwn(page.rateNames, rate) ? page.rateNames[rate] : rate) + tested;
}
