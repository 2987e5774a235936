// Changes to the selected rows and cells. Each is one step to undo.

import { button, counted } from "../dom.js";
import { draft } from "../draft.js";
import { isSet } from "../form.js";
import { setValue } from "../paths.js";

export const inputColumns = (selection) => selection.columns.filter((column) => !column.isResult);

// Puts `rows` after `neighbour`, or at the end, and selects them.
export function insertRows(table, rows, neighbour) {
  const { view } = table;
  const index = neighbour ? view.indexOf(neighbour) + 1 : draft.tree.components.length;
  for (const row of rows) view.rankWith(row, neighbour);
  draft.change((tree) => (tree.components = tree.components.toSpliced(index, 0, ...rows)), { place: `components[${index}]` });
  const position = view.rows.indexOf(rows[0]);
  table.select(position, 0);
  table.selection.extendTo(position + rows.length - 1, 0);
  table.refresh();
}

export function addRow(table) {
  insertRows(table, [{}], table.selection.rows.at(-1));
}

export function duplicateRows(table) {
  const { rows } = table.selection;
  if (rows.length) insertRows(table, structuredClone(rows), rows.at(-1));
}

export function deleteRows(table) {
  const { selection } = table;
  const doomed = new Set(selection.rows);
  if (!doomed.size) return;
  const { top } = selection.block;
  const place = `components[${table.view.indexOf(selection.rows[0])}]`;
  draft.change((tree) => (tree.components = tree.components.filter((row) => !doomed.has(row))), { place, isBulk: doomed.size > 1 });
  table.select(top, selection.columnIndex);
  table.tell("", `Deleted ${counted(doomed.size, "row")}. `, undoButton());
}

// The table's message goes at the next change, so this can only undo the step that it stands beside.
export const undoButton = () => button("Undo", () => draft.undo(), { class: "link" });

// `valueOf(row, column)` gives each selected cell its value.
export function setCells(table, valueOf) {
  const { rows } = table.selection;
  const columns = inputColumns(table.selection);
  draft.change(() => {
    for (const row of rows) for (const column of columns) setValue(row, [column.key], structuredClone(valueOf(row, column)));
  }, { place: table.activePlace, isBulk: rows.length * columns.length > 1 });
}

export function clearCells(table) {
  setCells(table, () => undefined);
}

export function fillDown(table) {
  const { rows, block } = table.selection;
  const first = rows.length > 1 ? rows[0] : table.view.rows[block.top - 1];
  if (first) setCells(table, (_, { key }) => first[key]);
}

export function switchFlag(table) {
  const { row, column } = table.selection;
  const value = !isSet(row[column.key]) || undefined;
  setCells(table, (each, { key }) => (key === column.key ? value : each[key]));
}

export function selectAll(table) {
  table.selection.moveTo(0, 0);
  table.selection.extendTo(table.view.rows.length - 1, table.view.columns.length - 1);
  table.refresh();
}
