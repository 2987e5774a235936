// A source's gas: a name, or a mixture's shares, which one line of text shows and edits.

import { isGroup, setValue, textOf } from "./paths.js";

// A comma separates two parts only before the next name, since a share may have a decimal comma.
const BETWEEN_PARTS = /[,;](?=[^,;:]+:)/;
const PART = /^\s*([^:\s][^:]*?)\s*:\s*([\d.][^:]*?)\s*$/;

/** @param {any} gas */
export function gasInWords(gas) {
  if (!isGroup(gas)) return textOf(gas);
  return Object.entries(gas)
    .map(([name, share]) => `${name}: ${share}`)
    .join(", ");
}

/** @param {string} text */
function gasFrom(text) {
  const parts = text.split(BETWEEN_PARTS).map((part) => part.match(PART)?.slice(1) ?? []);
  const shares = Object.fromEntries(parts.filter((part) => part.length));
  return Object.keys(shares).length === parts.length ? shares : text;
}

/**
 * @param {any} form
 * @param {import("./declared/keys.js").Key} key
 * @param {import("./declared/keys.js").Path} path
 * @param {unknown} unchanged The gas that an empty field stands for, in a mode's changes.
 */
export function gasField(form, key, path, unchanged) {
  return form.text(path, key.prompt, {
    standard: gasInWords(unchanged) || undefined,
    suggestions: key.suggestions,
    hint: key.help,
    read: () => gasInWords(form.value(path)),
    write: (/** @type {object} */ tree, /** @type {string} */ text) => setValue(tree, path, gasFrom(text)),
  });
}
