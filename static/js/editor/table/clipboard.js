// Copying cells out, and pasting a block in. The server reads what comes from a spreadsheet.

import { counted, h } from "../dom.js";
import { draft } from "../draft.js";
import { setValue } from "../paths.js";
import { namesIn } from "../references.js";
import { ask } from "../server.js";
import { clearCells, inputColumns, setCells, undoButton } from "./actions.js";
import { cellText, cellValue } from "./columns.js";
import { figureOf } from "./verdicts.js";

// Beside the text goes each cell's whole value, so that a leak calculator's entries are copied too.
const OWN_CELLS = "application/x-odhweb-cells";

export function watchClipboard(table) {
  const hasFocus = () => document.activeElement === table.grid.element;
  document.addEventListener("copy", (event) => hasFocus() && copy(table, event));
  document.addEventListener("cut", (event) => {
    if (!hasFocus()) return;
    copy(table, event);
    clearCells(table);
  });
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const { editor } = table;
    const isBlockInCell = editor && document.activeElement === editor.input && !editor.column.isProse && isBlock(text);
    if (!hasFocus() && !isBlockInCell) return;
    event.preventDefault();
    editor?.close();
    paste(table, text, event.clipboardData.getData(OWN_CELLS));
  });
}

const isBlock = (text) => /[\t\r\n]/.test(text.replace(/[\r\n]+$/, ""));

function copy({ selection }, event) {
  event.preventDefault();
  const textOfCell = (row, column) => (column.isResult ? String(figureOf(row, column.key)[1] ?? "") : forSpreadsheet(cellText(row, column)));
  const lines = selection.rows.map((row) => selection.columns.map((column) => textOfCell(row, column)).join("\t"));
  const keys = inputColumns(selection).map((column) => column.key);
  const rows = selection.rows.map((row) => Object.fromEntries(keys.map((key) => [key, row[key]])));
  event.clipboardData.setData("text/plain", lines.join("\n"));
  event.clipboardData.setData(OWN_CELLS, JSON.stringify({ keys, rows }));
}

// A name such as =1+1 must not become a formula.
function forSpreadsheet(text) {
  const plain = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[\t\r\n]|^"/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
}

async function paste(table, text, ownCells) {
  const { selection, view } = table;
  const { top, left } = selection.block;
  const keys = view.columns.slice(left).filter((column) => !column.isResult).map((column) => column.key);
  if (!keys.length) return table.tell("warning", "These columns are calculated. Paste into one of the columns before them.");
  // The rows are fixed now: the engineer may move on before the server answers.
  const targets = view.rows.slice(top);
  const own = ownCells && JSON.parse(ownCells);
  const isOwn = own && own.keys[0] === keys[0] && own.rows.length > 0;
  if (isOwn && own.rows.length === 1 && own.keys.length === 1 && selection.row) {
    return setCells(table, (row, { key }) => (key === keys[0] ? own.rows[0] : row)[key]);
  }
  if (isOwn) return place(table, targets, { ...own, offsets: [...own.rows.keys()], notes: [] }, { withBlanks: true });
  if (!text.trim()) return table.tell("warning", "The clipboard holds no text.");
  if (!isBlock(text) && selection.row) {
    return setCells(table, (_, column) => cellValue(text.trim(), column));
  }
  table.tell("", "Reading the block…");
  try {
    const block = await ask("paste/", { text, keys, modes: namesIn(draft.tree, "modes") });
    // A table with headings is whole rows. Laid over others, they would inherit a source or a duration.
    return place(table, block.has_header ? targets.filter((row) => !Object.keys(row).length) : targets, block);
  } catch (refusal) {
    return table.tell("error", h("strong", {}, "Nothing was pasted. "), h("span", { class: "as-typed" }, refusal.message));
  }
}

// Lays the block's rows over `targets`, and adds those that find none.
function place(table, targets, { rows, offsets, keys, notes, has_header: hasHeader }, { withBlanks = false } = {}) {
  const index = table.view.indexOf(targets[0]) ?? draft.tree.components.length;
  const tally = { added: 0, changed: 0, kept: 0 };
  draft.change((tree) => {
    const present = new Set(tree.components);
    for (const [at, cells] of rows.entries()) {
      let row = targets[hasHeader ? at : offsets[at]];
      if (present.has(row)) tally.changed += 1;
      else {
        tree.components.push((row = {}));
        tally.added += 1;
      }
      for (const key of keys) {
        if (withBlanks || key in cells) setValue(row, [key], cells[key]);
        else if (key in row) tally.kept += 1;
      }
    }
  }, { place: `components[${index}]`, isBulk: true });
  const done = [tally.added && `added ${counted(tally.added, "row")}`, tally.changed && `wrote over ${counted(tally.changed, "row")}`].filter(Boolean);
  const remarks = [...notes, tally.kept && `Blank cells left ${counted(tally.kept, "value")} unchanged.`].filter(Boolean);
  table.tell(remarks.length ? "warning" : "success",
    done.length ? [`The paste ${done.join(" and ")}. `, undoButton()] : "The block holds no rows.",
    remarks.length > 0 && h("ul", {}, remarks.map((remark) => h("li", {}, remark))));
}
