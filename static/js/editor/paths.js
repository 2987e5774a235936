// Reaching into a document. A path is a list of keys; a place is its text, such as components[3].leak.

export function placeOf(path) {
  return path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("").slice(1);
}

export function isWithin(place, outer) {
  return place === outer || place.startsWith(`${outer}.`) || place.startsWith(`${outer}[`);
}

export const isGroup = (value) => typeof value === "object" && value !== null;

export function valueAt(tree, path) {
  return path.reduce((node, key) => (isGroup(node) && Object.hasOwn(node, key) ? node[key] : undefined), tree);
}

const isEmpty = (value) => value === undefined || value === "" || (isGroup(value) && !Object.keys(value).length);

// An empty value removes its key, and each group that this leaves empty. An entry of a list always stays.
export function setValue(node, [key, ...deeper], value) {
  let child = value;
  if (deeper.length) {
    child = valueAt(node, [key]);
    if (!isGroup(child)) child = {};
    setValue(child, deeper, value);
  }
  if (isEmpty(child) && !Array.isArray(node)) delete node[key];
  // A plain assignment would lose a fan that is named __proto__.
  else Object.defineProperty(node, key, { value: child, enumerable: true, writable: true, configurable: true });
}

export function textOf(value) {
  if (typeof value === "number" && value > 0 && value < 0.01) return value.toExponential();
  return String(value ?? "");
}

export const nameOf = (entry) => textOf(entry.name).trim();
