// The table's keys, as a spreadsheet has them.

import * as actions from "./actions.js";

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export const KEYS = [
  ["Arrows, Tab, Home, End, Page Up and Down", "Move. With Shift they select, and with Ctrl they go to the edge."],
  ["Any character", "Replace the cell's text"],
  ["Enter or F2", "Edit the cell. Enter again goes to the next row, and Escape takes the typing back."],
  ["Alt+↓", "Open the library, the leak calculator or the whole row"],
  ["Space", "Switch Isolated or Planned"],
  ["Delete", "Empty the selected cells"],
  ["Ctrl+C, Ctrl+X, Ctrl+V", "Copy, cut and paste, to and from Excel too"],
  ["Ctrl+D", "Fill the selection down from its first row"],
  ["Ctrl+Enter, Ctrl+Shift+Enter", "Add a row below; duplicate the selected rows"],
  ["Ctrl+Delete", "Delete the selected rows"],
  ["Ctrl+Z, Ctrl+Y", "Undo and redo"],
  ["Escape, then Tab", "Leave the table"],
];

export class Keyboard {
  // The column in which a run of Tabs began, to which Enter returns.
  #runStart = null;
  #mayLeave = false;

  constructor(table) {
    this.table = table;
    table.grid.element.addEventListener("keydown", (event) => this.#onKey(event));
    table.grid.element.addEventListener("mousedown", () => (this.#runStart = null));
  }

  #onKey(event) {
    if (event.isComposing || event.key === "Shift") return;
    const mayLeave = this.#mayLeave;
    this.#mayLeave = event.key === "Escape" && !this.table.editor;
    if (event.key === "Tab" && mayLeave) return;
    const action = this.table.editor ? this.#whileEditing(event) : this.#whileMoving(event);
    if (!action) return;
    event.preventDefault();
    action();
  }

  #whileEditing(event) {
    const { editor } = this.table;
    const thenMove = (move) => () => {
      editor.accept();
      move();
    };
    const [down] = STEPS[event.key] ?? [];
    if (event.key === "Escape") return () => editor.cancel();
    if (event.key === "Tab") return thenMove(() => this.#tab(event.shiftKey ? -1 : 1));
    if (event.key === "Enter" && editor.column.isProse && event.shiftKey) return null;
    if (event.key === "Enter") return thenMove(() => this.#enter(event.shiftKey ? -1 : 1));
    if (event.key === "ArrowDown" && event.altKey) return thenMove(() => this.table.openTool());
    if (down && editor.suggestions.isOpen) return () => editor.suggestions.step(down);
    const leavesCell = event.key in STEPS && !event.shiftKey && (editor.overtype || (down && !editor.column.isProse));
    return leavesCell ? thenMove(() => this.#move(event)) : null;
  }

  #whileMoving(event) {
    const { table } = this;
    const { key } = event;
    // AltGr, which types characters, reports itself as Ctrl with Alt.
    if ((event.ctrlKey && !event.altKey) || event.metaKey) return this.#withControl(event);
    if (key === "ArrowDown" && event.altKey) return () => table.openTool();
    if (this.#target(event)) return event.altKey ? null : () => this.#move(event);
    if (key === "Tab") return this.#isAtEnd(event.shiftKey) ? null : () => this.#tab(event.shiftKey ? -1 : 1);
    if (key === "Enter" && (this.#runStart || event.shiftKey)) return () => this.#enter(event.shiftKey ? -1 : 1);
    if (key === "Enter" || key === "F2") return () => table.edit();
    if (key === "Delete" || key === "Backspace") return () => actions.clearCells(table);
    if (key.length > 1 && !["Dead", "Process"].includes(key)) return null;
    const { column } = table.selection;
    if (column.isFlag) return [" ", "y", "x"].includes(key) ? () => table.edit() : null;
    if (column.isList) return () => table.edit();
    // The editor takes the focus before the key lands, and so receives its character.
    table.edit({ overtype: true });
    return null;
  }

  #withControl(event) {
    const { table } = this;
    if (["Home", "End", ...Object.keys(STEPS)].includes(event.key)) return () => this.#move(event);
    const action = {
      a: actions.selectAll,
      d: actions.fillDown,
      enter: event.shiftKey ? actions.duplicateRows : actions.addRow,
      delete: actions.deleteRows,
      backspace: actions.deleteRows,
    }[event.key.toLowerCase()];
    return action && (() => action(table));
  }

  #target({ key, shiftKey, ctrlKey, metaKey }) {
    const { selection, view, grid } = this.table;
    const [position, column] = shiftKey ? selection.farCorner : [selection.position, selection.columnIndex];
    const [lastRow, toEdge] = [view.rows.length - 1, ctrlKey || metaKey];
    if (key in STEPS) {
      const [down, right] = STEPS[key];
      const along = (at, step, last) => (!toEdge || !step ? at + step : step > 0 ? last : 0);
      return [along(position, down, lastRow), along(column, right, view.columns.length - 1)];
    }
    if (key === "Home") return [toEdge ? 0 : position, 0];
    if (key === "End") return [toEdge ? lastRow : position, this.#lastInput];
    const pages = { PageUp: -1, PageDown: 1 }[key];
    return pages && [position + pages * grid.rowsInView, column];
  }

  #move(event) {
    this.#runStart = null;
    this.table.select(...this.#target(event), { extend: event.shiftKey });
  }

  get #lastInput() {
    return this.table.view.columns.findLastIndex((column) => !column.isResult);
  }

  #isAtEnd(backwards) {
    const { position, columnIndex, row } = this.table.selection;
    return backwards ? position === 0 && columnIndex === 0 : !row && columnIndex >= this.#lastInput;
  }

  #tab(step) {
    const { position, columnIndex, column } = this.table.selection;
    const wraps = step > 0 ? columnIndex >= this.#lastInput : columnIndex === 0;
    this.#runStart = wraps ? null : (this.#runStart ?? column);
    if (wraps) this.table.select(position + step, step > 0 ? 0 : this.#lastInput);
    else this.table.select(position, columnIndex + step);
  }

  #enter(step) {
    const { selection, view } = this.table;
    this.table.select(selection.position + step, view.columns.indexOf(this.#runStart ?? selection.column));
    this.#runStart = null;
  }
}
