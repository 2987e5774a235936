// The operating modes, and what each changes.

import { sectionCards } from "../declared/cards.js";
import { drawKeys, namesFor } from "../declared/fields.js";
import { keyAt, keysIn, placed } from "../declared/keys.js";
import { button, h } from "../dom.js";
import { draft } from "../draft.js";
import { entryList, redraw } from "../entries.js";
import { card, fields } from "../form.js";
import { addMode, drawLeftOut, duplicateMode, noFansBox } from "../mode-contents.js";
import { page } from "../page.js";
import { nameOf, textOf } from "../paths.js";
import { NO_FANS } from "../references.js";

export function modesSection(form) {
  const usual = { name: page.defaultMode };
  const describeUsual = () => {
    draft.change((tree) => (tree.modes = [usual]), { place: "modes" });
    redraw("modes[0].name");
  };
  const empty = h("p", {}, `The area has one mode, “${usual.name}”. `, button("Rename or describe it", describeUsual, { class: "link" }));
  const modes = card("Modes", keyAt("modes").help,
    entryList(form, "modes", (path, nameField) => withLeftOut(form.value(path), modeFields(form, path, nameField)), {
      empty,
      actionsOf: (mode) => button("Duplicate this mode", () => duplicateMode(mode), { class: "small" }),
      onAdd: addMode,
    }));
  return [modes, sectionCards(form, "modes", ["modes"])];
}

function withLeftOut(mode, [first, ...others]) {
  const leftOut = h("div");
  drawLeftOut(leftOut, mode);
  return h("div", { oninput: () => drawLeftOut(leftOut, mode) }, first, leftOut, others);
}

function modeFields(form, path, nameField) {
  const entryOf = (list, name) => draft.tree[list]?.findLast((entry) => nameOf(entry) === name) ?? {};
  const fans = (at, key) => fields(noFansBox(form, at), form.value(at) !== NO_FANS && namesFor(form, key, at).map((name) =>
    form.text([...at, name], name, { standard: `all (${textOf(entryOf("fans", name).count) || 1})`, hint: "How many are in service. 0 is none." })));
  const sources = (at, key) => namesFor(form, key, at).map((name) =>
    form.more(`Changes to “${name}”`, [[...at, name]], () => form.group([...at, name], h("div", { class: "inset" },
      drawKeys(form, placed(keysIn(key), [...at, name]), { unchanged: entryOf("sources", name) })))));
  const keys = placed(keysIn(keyAt("modes")), path).filter(({ key, path: at }) => key.kind !== "by_name" || key.name === "fans" || namesFor(form, key, at).length);
  return drawKeys(form, keys, { special: { name: () => nameField, fans, sources } });
}
