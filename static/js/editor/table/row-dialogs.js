// Dialogs for one row: its failure rate, its modes or sources, or all of it as a form.

import { drawKey, nameBoxes } from "../declared/fields.js";
import { keyAt } from "../declared/keys.js";
import { editInDialog } from "../dialog.js";
import { h } from "../dom.js";
import { draft } from "../draft.js";
import { fields } from "../form.js";
import { isGroup, placeOf } from "../paths.js";
import { libraryButton } from "../rate-picker.js";
import { namesIn } from "../references.js";
import { commentsOn, threadInWords } from "../review-remarks.js";
import { cellText, INPUT_COLUMNS } from "./columns.js";

export const LISTS = {
  modes: { title: "Modes", legend: "Only in these modes", hint: "With none ticked, the row counts in every mode, and in any that is added later." },
  sources: { title: "Sources", legend: "Several sources at once", hint: "In place of one source: all that are released together, as by an earthquake." },
};

export function openList(index, key) {
  return editInDialog(`${LISTS[key].title} of row ${index + 1}`, (form) => rowNames(form, ["components", index, key]));
}

export function openRow(index, key) {
  const fieldOf = (form) => (column) => rowField(form, ["components", index, column.key], column);
  const comments = commentsOn(draft.tree.components[index]).map((thread) => h("p", { class: "notice warning" }, threadInWords(thread)));
  return editInDialog(`Row ${index + 1}`, (form) => [comments, fields(INPUT_COLUMNS.map(fieldOf(form)))], { place: placeOf(["components", index, key]) });
}

function rowField(form, path, column) {
  const { key, label, hint } = column;
  if (key === "sources" && !form.value(path) && namesIn(draft.tree, key).length < 2) return null;
  if (column.isList) return rowNames(form, path);
  if (column.isProse) return form.prose(path, label, { hint });
  if (key === "failure_rate") {
    return form.text(path, label, { beside: libraryButton(label), hint: "Of one item: a library key, or a rate such as 1e-8 /h with its basis below." });
  }
  if (isGroup(form.value(path)) && !column.isTypedList) {
    const read = () => cellText(draft.tree.components[path[1]], column);
    return form.text(path, label, { read, readOnly: true, hint: "Change it in the leak calculator, from its cell." });
  }
  return drawKey(form, keyAt("components", key), path);
}

function rowNames(form, path) {
  const { legend, hint } = LISTS[path.at(-1)];
  return nameBoxes(form, { ...keyAt("components", path.at(-1)), prompt: legend, help: hint }, path);
}
