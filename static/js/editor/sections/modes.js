// The operating modes, and what each changes.

import { button, h } from "../dom.js";
import { draft } from "../draft.js";
import { addEntry, entryList, redraw } from "../entries.js";
import { card, fields } from "../form.js";
import { drawLeftOut, duplicateMode } from "../mode-contents.js";
import { page } from "../page.js";
import { nameOf, placeOf, setValue, textOf } from "../paths.js";
import { sourceFields } from "./sources.js";

export function modesSection(form) {
  const usual = { name: page.defaultMode };
  const describeUsual = () => {
    draft.change((tree) => (tree.modes = [usual]), { place: "modes" });
    redraw("modes[0].name");
  };
  const empty = h("p", {}, `The area has one mode, “${usual.name}”. `, button("Rename or describe it", describeUsual, { class: "link" }));
  return card("Modes", "Each way of operating, such as cooldown or filling, gets its own φ and class. A component counts in every mode unless its row names some.",
    entryList(form, "modes", (path, nameField) => withLeftOut(form.value(path), modeFields(form, path, nameField)), {
      empty,
      actionsOf: (mode) => button("Duplicate this mode", () => duplicateMode(mode), { class: "small" }),
      onAdd: () => addEntry("modes", draft.tree.modes ? [] : [usual]),
    }));
}

function withLeftOut(mode, [first, ...others]) {
  const leftOut = h("div");
  drawLeftOut(leftOut, mode);
  return h("div", { oninput: () => drawLeftOut(leftOut, mode) }, first, leftOut, others);
}

// Each entry by name, and also any name in the mode that no entry has, so that it can be cleared.
function named(form, path, list) {
  const entries = new Map((draft.tree[list] ?? []).filter(nameOf).map((entry) => [nameOf(entry), entry]));
  for (const name of Object.keys(form.value([...path, list]) ?? {})) if (!entries.has(name)) entries.set(name, {});
  return [...entries];
}

function modeFields(form, path, nameField) {
  const at = (...keys) => [...path, ...keys];
  const fans = named(form, path, "fans");
  return [
    fields(nameField, form.prose(at("description"), "Description", { rows: 2, hint: "When the area is in this mode, and for how long." })),
    fans.length > 0 && form.more("Fans in service", [at("fans")], () => fields(fans.map(([name, fan]) =>
      form.text(at("fans", name), name, { standard: `all (${textOf(fan.count) || 1})`, hint: "How many are in service in this mode. 0 is none." })))),
    named(form, path, "sources").map(([name, original]) =>
      form.more(`Changes to “${name}”`, [at("sources", name)], () =>
        form.group(at("sources", name), h("div", { class: "inset" }, sourceFields(form, at("sources", name), { original }))))),
    form.more("External contributions", [at("external")], () => externalFields(form, at("external"))),
  ];
}

function externalFields(form, path) {
  const others = () => form.value(path) ?? [];
  const set = (entries, focus) => {
    draft.change((tree) => setValue(tree, path, entries), { place: placeOf(path) });
    redraw(placeOf(focus));
  };
  const entryFields = (_, index) => form.group([...path, index], h("div", {}, fields(
    form.text([...path, index, "name"], "Name of the contribution", { hint: "Such as the neighbouring test stand." }),
    form.text([...path, index, "phi"], "Its φ", { hint: "From its own assessment, such as 4.57e-9 /h." }),
    form.text([...path, index, "phi_without_ventilation"], "Its φ without ventilation", { standard: "the same", hint: "If that assessment gives one." }),
    h("div", { class: "beside-fields" }, button("Delete this contribution", () => set(others().toSpliced(index, 1), path), { class: "small" })))));
  return form.group(path, h("div", { class: "inset" },
    h("p", { class: "hint" }, "The φ of another system in the same room, which is added to this mode's."),
    others().map(entryFields),
    button("Add a contribution", () => set([...others(), {}], [...path, others().length, "name"]))));
}
