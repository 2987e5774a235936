// What refers to a zone, fan, source or mode by its name, and how that follows a new name or a deletion.

import { page } from "./page.js";
import { nameOf, setValue, textOf, valueAt } from "./paths.js";

// A row refers to one entry under these keys, and to several under the name of their list.
const ROW_KEYS = { zones: "zone", sources: "source" };
const namedBy = (row, list) => [row[ROW_KEYS[list]], row[list]].flat().filter(Boolean);

export function namesIn(tree, list) {
  if (list === "modes" && !tree.modes) return [page.defaultMode];
  return [...new Set((tree[list] ?? []).map(nameOf).filter(Boolean))];
}

const isNamed = (name) => (reference) => textOf(reference).trim() === name;

export function usersOf(tree, list, name) {
  if (!name) return { rows: [], modes: [] };
  return {
    rows: tree.components.filter((row) => namedBy(row, list).some(isNamed(name))),
    modes: (tree.modes ?? []).filter((mode) => valueAt(mode, [list, name]) !== undefined),
  };
}

function pointRows(rows, list, from, to) {
  for (const row of rows) {
    if (row[list]) row[list] = [...new Set(row[list].map((name) => (isNamed(from)(name) ? to : name)))];
    if (ROW_KEYS[list] in row && (!row[list] || isNamed(from)(row[ROW_KEYS[list]]))) row[ROW_KEYS[list]] = to;
  }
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
  const { rows, modes } = usersOf(tree, list, current);
  return (text) => {
    setValue(entry, ["name"], text);
    const name = nameOf(entry);
    const isTaken = tree[list].some((other) => other !== entry && [nameOf(other), lastOwnName.get(other)].includes(name));
    // Two names in one row's list would become one.
    const wouldJoin = name !== current && rows.some((row) => row[list]?.some(isNamed(name)));
    if (!name || isTaken || wouldJoin) return void lastOwnName.set(entry, current);
    lastOwnName.delete(entry);
    if (name === current) return;
    pointRows(rows, list, current, name);
    for (const mode of modes) {
      setValue(mode, [list, name], valueAt(mode, [list, current]));
      setValue(mode, [list, current], undefined);
    }
    current = name;
  };
}

// The rows that would be left with nothing. A row that has other modes or sources too only loses this one.
export function dependentRows(tree, list, name) {
  return usersOf(tree, list, name).rows.filter((row) => namedBy(row, list).every(isNamed(name)));
}

// The dependent rows move to `moveTo`, or are deleted. With neither they keep the name, which marks them invalid.
export function removeEntry(tree, list, entry, { moveTo, deleteRows } = {}) {
  const name = knownAs(tree, list, entry);
  const { rows, modes } = usersOf(tree, list, name);
  const dependent = new Set(dependentRows(tree, list, name));
  for (const row of rows) if (!dependent.has(row)) setValue(row, [list], row[list].filter((other) => !isNamed(name)(other)));
  for (const mode of modes) setValue(mode, [list, name], undefined);
  if (moveTo) pointRows(dependent, list, name, moveTo);
  if (deleteRows) tree.components = tree.components.filter((row) => !dependent.has(row));
  setValue(tree, [list], tree[list].filter((other) => other !== entry));
}
