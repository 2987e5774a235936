// The component table: joins its view, selection, drawing, keys, pointer and dialogs.

import { button, fill, h } from "../dom.js";
import { draft } from "../draft.js";
import { isGroup, placeOf, setValue } from "../paths.js";
import { pickRate } from "../rate-picker.js";
import { switchFlag } from "./actions.js";
import { drawCellBar } from "./cell-bar.js";
import { CellEditor } from "./cell-editor.js";
import { watchClipboard } from "./clipboard.js";
import { Grid } from "./grid.js";
import { Keyboard } from "./keyboard.js";
import { openLeakCalculator } from "./leak-dialog.js";
import { watchPointer } from "./pointer.js";
import { LISTS, openList, openRow } from "./row-dialogs.js";
import { Selection } from "./selection.js";
import { View } from "./view.js";

const TOOLS = { failure_rate: "Search the library", leak: "Open the leak calculator", modes: "Choose the modes", sources: "Choose the sources" };

export class Table extends EventTarget {
  view = new View();
  selection = new Selection(this.view);
  grid = new Grid(this.view, this.selection);
  editor = null;
  cellBar = h("div", { id: "cell-bar", class: "cell-bar", tabindex: 0, role: "group", "aria-label": "The active cell" });
  message = h("div", { class: "table-message", role: "status" });
  #toolButton = button("…", () => this.openTool(), { class: "cell-tool", tabindex: -1 });

  constructor() {
    super();
    new Keyboard(this);
    watchPointer(this);
    watchClipboard(this);
    draft.addEventListener("change", () => {
      fill(this.message);
      this.view.refreshRows();
    });
    this.view.refreshRows();
    this.view.refreshColumns();
  }

  get activePlace() {
    const { row, column } = this.selection;
    return placeOf(["components", this.view.indexOf(row) ?? draft.tree.components.length, column.key]);
  }

  refresh() {
    // New columns would draw the rows again, and take the cell away from under its editor.
    if (!this.editor) this.view.refreshColumns();
    this.selection.keepInTable();
    this.grid.draw();
    const { position, columnIndex, column } = this.selection;
    const cell = this.grid.cellAt(position, columnIndex);
    this.#toolButton.title = this.#toolButton.ariaLabel = TOOLS[column.key] ?? "";
    if (!(column.key in TOOLS) || this.editor) this.#toolButton.remove();
    else if (this.#toolButton.parentElement !== cell) cell.append(this.#toolButton);
    drawCellBar(this.cellBar, this);
    this.dispatchEvent(new Event("refresh"));
  }

  select(position, columnIndex, { extend = false } = {}) {
    this.editor?.close();
    if (extend) this.selection.extendTo(position, columnIndex);
    else this.selection.moveTo(position, columnIndex);
    this.refresh();
    this.grid.element.focus({ preventScroll: true });
    this.grid.scrollToSelection();
  }

  // Applies a new filter or order. The active cell stays with its row, if that still shows.
  rearrange() {
    const { row, columnIndex } = this.selection;
    this.editor?.close();
    this.view.refreshRows();
    this.selection.moveTo(Math.max(0, this.view.rows.indexOf(row)), columnIndex);
    this.refresh();
  }

  async sortBy(column) {
    try {
      await this.view.sortBy(column);
    } catch (refusal) {
      return this.tell("error", `The table was not sorted. ${refusal.message}`);
    }
    this.rearrange();
    return this.select(0, this.view.columns.indexOf(column));
  }

  edit({ overtype = false } = {}) {
    const { row, column, position, columnIndex } = this.selection;
    if (column.isResult || this.editor) return;
    if (column.isFlag) return void (row && switchFlag(this));
    if (column.isList || (isGroup(row?.[column.key]) && !column.isTypedList && !overtype)) return void this.openTool();
    this.select(position, columnIndex);
    this.editor = new CellEditor(this, { overtype });
    this.refresh();
  }

  // The active cell's own dialog, or else the whole row's. Either starts a row if the cell has none.
  async openTool({ wholeRow = false, place } = {}) {
    const { key } = this.selection.column;
    this.editor?.close();
    const isNew = !this.selection.row;
    const stroke = {};
    if (isNew) draft.change((tree) => tree.components.push({}), { place: this.activePlace, stroke });
    const { row } = this.selection;
    const index = this.view.indexOf(row);
    if (wholeRow || !(key in TOOLS)) await openRow(index, key);
    else if (key === "leak") await openLeakCalculator(index, place);
    else if (key in LISTS) await openList(index, key);
    else {
      const rate = await pickRate();
      if (rate) draft.change(() => setValue(row, [key], rate), { place: this.activePlace });
    }
    if (isNew && !Object.keys(row).length) draft.takeBack(stroke);
    if (this.grid.element.isConnected) this.select(this.selection.position, this.selection.columnIndex);
  }

  tell(kind, ...children) {
    const dismiss = button("Dismiss", () => fill(this.message), { class: "link dismiss" });
    fill(this.message, h("div", { class: `notice ${kind}` }, dismiss, children));
  }
}
