// What belongs to each mode: copying one, showing what it leaves out, and asking where a new fan runs.

import { openDialog } from "./dialog.js";
import { button, counted, fill, h } from "./dom.js";
import { draft } from "./draft.js";
import { addEntry, redraw } from "./entries.js";
import { page } from "./page.js";
import { nameOf, placeOf, setValue, textOf, valueAt } from "./paths.js";
import { linkTo } from "./places.js";
import { knownAs, NO_FANS, namesIn, usersOf } from "./references.js";

/** @typedef {Record<string, any>} Entry */

const MOST_ROWS_LISTED = 8;

/** @param {Entry} mode */
export function duplicateMode(mode) {
  const { tree } = draft;
  const index = tree.modes.indexOf(mode) + 1;
  const taken = namesIn(tree, "modes");
  let name = `${nameOf(mode)} (copy)`;
  for (let number = 2; taken.includes(name); number += 1) name = `${nameOf(mode)} (copy ${number})`;
  const copy = () => {
    for (const row of usersOf(tree, "modes", knownAs(tree, "modes", mode)).rows) row.modes.push(name);
    tree.modes.splice(index, 0, { ...structuredClone(mode), name });
  };
  draft.change(copy, { place: "modes" });
  redraw(`modes[${index}].name`);
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.select();
}

// To leave rows out would lower the new mode's class, so that is for the engineer to do.
export function addMode() {
  const countEveryRow = (/** @type {string} */ name) => {
    for (const row of draft.tree.components) if (row.modes?.length) row.modes.push(name);
  };
  addEntry("modes", draft.tree.modes ? [] : [{ name: page.defaultMode }], countEveryRow);
}

/**
 * @param {any} form
 * @param {import("./declared/keys.js").Path} path Of a mode's fans.
 */
export function noFansBox(form, path) {
  const box = h("input", { type: "checkbox", checked: form.value(path) === NO_FANS });
  return form.field(path, "No fan runs, even one that is added later", box, {
    write: (/** @type {Entry} */ tree) => setValue(tree, path, box.checked ? NO_FANS : undefined),
    onInput: () => redraw(placeOf(path)),
  });
}

/**
 * @param {HTMLElement} element
 * @param {Entry} mode
 */
export function drawLeftOut(element, mode) {
  const parts = [rowsLeftOut(mode), fansLeftOut(mode)].filter(Boolean);
  element.className = parts.length ? "left-out notice warning" : "left-out hint";
  fill(element, parts.length ? parts : "This mode leaves out no row and no fan.");
}

/** @param {Entry} mode */
function rowsLeftOut(mode) {
  const name = knownAs(draft.tree, "modes", mode);
  const own = new Set(usersOf(draft.tree, "modes", name).rows);
  /** @type {Entry[]} */
  const all = draft.tree.components;
  const absent = all.filter((row) => row.modes?.length && !own.has(row));
  if (!name || !absent.length) return null;
  const include = () => {
    const place = `modes[${draft.tree.modes.indexOf(mode)}]`;
    const addToEach = () => {
      for (const row of absent) row.modes.push(name);
    };
    draft.change(addToEach, { place });
    redraw(place);
  };
  const links = absent.slice(0, MOST_ROWS_LISTED).map((row, at) => {
    const index = all.indexOf(row);
    return [at > 0 && ", ", linkTo(`components[${index}].modes`, `${index + 1} ${nameOf(row)}`)];
  });
  const unlisted = absent.length - links.length;
  return h(
    "p",
    {},
    h("strong", {}, `Leaves out ${absent.length.toLocaleString("en")} of ${counted(all.length, "row")}: `),
    links,
    unlisted > 0 ? ` and ${unlisted.toLocaleString("en")} more. ` : ". ",
    button("Count them in this mode", include, { class: "small" }),
  );
}

/** @param {Entry} mode */
function fansLeftOut(mode) {
  if (mode.fans === NO_FANS) return h("p", {}, h("strong", {}, "Leaves out every fan."));
  /** @type {Entry[]} */
  const fans = draft.tree.fans ?? [];
  const absent = fans.flatMap((fan) => {
    const installed = Number(textOf(fan.count).trim() || 1);
    const running = Number(textOf(valueAt(mode, ["fans", nameOf(fan)])).trim() || installed);
    if (running === 0) return [nameOf(fan)];
    return running < installed ? [`${installed - running} of ${installed} of ${nameOf(fan)}`] : [];
  });
  return absent.length ? h("p", {}, h("strong", {}, "Leaves out fans: "), `${absent.join(", ")}.`) : null;
}

// A fan runs in every mode that does not name it, which would credit it in a mode such as "Fans off".
export async function addFan() {
  /** @type {Entry[]} */
  const all = draft.tree.modes ?? [];
  const modes = all.filter((mode) => mode.fans !== NO_FANS);
  if (!modes.length || (all.length < 2 && !modes[0].fans)) return addEntry("fans");
  const boxes = modes.map((mode) => h("input", { type: "checkbox", checked: !mode.fans }));
  const content = h(
    "fieldset",
    {},
    h("legend", {}, "It is in service in"),
    modes.map((mode, at) => h("label", { class: "option" }, boxes[at], ` ${nameOf(mode)}`)),
    h("p", { class: "hint" }, "A mode that lists its own fans takes no credit for this one unless you tick it."),
  );
  if (!(await openDialog("In which modes does the new fan run?", content, { confirm: "Add the fan" }).done)) return;
  addEntry("fans", [], (/** @type {string} */ name) => {
    for (const [at, mode] of modes.entries()) if (!boxes[at].checked) setValue(mode, ["fans", name], 0);
  });
}
