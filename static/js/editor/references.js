// What refers to a zone, fan, source or mode by its name, and how that follows a new name or a deletion.

import { mentionsOf, namesAt, repoint } from "./declared/mentions.js";
import { page } from "./page.js";
import { isGroup, nameOf, setValue, textOf, valueAt } from "./paths.js";

export function namesIn(tree, list) {
  if (list === "modes" && !tree.modes) return [page.defaultMode];
  return [...new Set((tree[list] ?? []).map(nameOf).filter(Boolean))];
}

export const NO_FANS = "none";

export function noFanRuns(tree, { fans }) {
  return isGroup(fans) ? namesIn(tree, "fans").every((name) => textOf(valueAt(fans, [name])).trim() === "0") : fans === NO_FANS;
}

const isInRow = ({ top }) => top === "components";

// `others` are the mentions outside the rows.
export function usersOf(tree, list, name) {
  const mentions = name ? mentionsOf(tree, list).filter((mention) => namesAt(mention).includes(name)) : [];
  return { mentions, rows: [...new Set(mentions.filter(isInRow).map(({ owner }) => owner))], others: mentions.filter((mention) => !isInRow(mention)) };
}

// While an entry's name is empty or another's, its references keep the last name that was its own.
const lastOwnName = new WeakMap();

export function knownAs(tree, list, entry) {
  if (lastOwnName.has(entry)) return lastOwnName.get(entry);
  const isShared = tree[list].some((other) => other !== entry && !lastOwnName.has(other) && nameOf(other) === nameOf(entry));
  return isShared ? "" : nameOf(entry);
}

// Returns the function that renames the entry, key by key. Its users are fixed now, since on the way
// from "Dewar" to "Dewar 12" the name passes through "Dewar 1", whose users are not its own.
export function renamer(tree, list, entry) {
  let current = knownAs(tree, list, entry);
  const { mentions } = usersOf(tree, list, current);
  return (text) => {
    setValue(entry, ["name"], text);
    const name = nameOf(entry);
    const isTaken = tree[list].some((other) => other !== entry && [nameOf(other), lastOwnName.get(other)].includes(name));
    // Two names in one list would become one.
    const wouldJoin = name !== current && mentions.some((mention) => mention.key.kind === "list" && namesAt(mention).includes(name));
    if (!name || isTaken || wouldJoin) return void lastOwnName.set(entry, current);
    lastOwnName.delete(entry);
    if (name === current) return;
    for (const mention of mentions) repoint(mention, current, name);
    current = name;
  };
}

// The rows that would be left with nothing. A row that has other modes or sources too only loses this one.
export function dependentRows(tree, list, name) {
  const haveOthers = new Set(mentionsOf(tree, list).filter((mention) => namesAt(mention).some((other) => other && other !== name)).map(({ owner }) => owner));
  return usersOf(tree, list, name).rows.filter((row) => !haveOthers.has(row));
}

// The dependent rows move to `moveTo`, or are deleted. With neither they keep the name, which marks them invalid.
export function removeEntry(tree, list, entry, { moveTo, deleteRows } = {}) {
  const name = knownAs(tree, list, entry);
  const stopped = (tree.modes ?? []).filter((mode) => noFanRuns(tree, mode));
  const dependent = new Set(dependentRows(tree, list, name));
  for (const mention of usersOf(tree, list, name).mentions) {
    if (dependent.has(mention.owner)) {
      if (moveTo) repoint(mention, name, moveTo);
    } else if (mention.key.entry) repoint(mention, name);
  }
  for (const mode of stopped) mode.fans ??= NO_FANS;
  if (deleteRows) tree.components = tree.components.filter((row) => !dependent.has(row));
  setValue(tree, [list], tree[list].filter((other) => other !== entry));
}
