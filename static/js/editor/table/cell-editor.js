// Typing in one cell. Each key counts at once, so that φ follows; Escape takes it all back.

import { h } from "../dom.js";
import { draft } from "../draft.js";
import { placeOf, setValue } from "../paths.js";
import { cellText, cellValue } from "./columns.js";
import { Suggestions } from "./suggestions.js";

export class CellEditor {
  #stroke = {};
  #isClosed = false;

  // With `overtype` the first key replaces the text, and the arrow keys leave the cell, as in a spreadsheet.
  constructor(table, { overtype }) {
    const { row, column, position, columnIndex } = table.selection;
    Object.assign(this, { table, row, column, overtype });
    const label = `${column.label}, ${row ? `row ${table.view.indexOf(row) + 1}` : "new row"}`;
    this.input = h(column.isProse ? "textarea" : "input", {
      class: "cell-editor", type: !column.isProse && "text", autocomplete: "off", spellcheck: String(Boolean(column.isProse)),
      "aria-label": label, "aria-describedby": "cell-bar",
      oninput: () => this.#onInput(),
      // Going to another window, to look something up, does not end the editing.
      onblur: () => document.activeElement !== this.input && this.close(),
    });
    this.input.value = overtype || !row ? "" : cellText(row, column);
    table.grid.cellAt(position, columnIndex).append(this.input);
    this.input.focus();
    this.input.setSelectionRange(this.input.value.length, this.input.value.length);
    this.suggestions = new Suggestions(this.input, column, (value) => this.accept(value));
    if (column.names) this.suggestions.update();
  }

  accept(value = this.suggestions.chosen) {
    if (value !== undefined) this.#write(value);
    this.close();
  }

  cancel() {
    this.close();
    draft.takeBack(this.#stroke);
  }

  close() {
    if (this.#isClosed) return;
    this.#isClosed = true;
    if (document.activeElement === this.input) this.table.grid.element.focus({ preventScroll: true });
    this.suggestions.remove();
    this.input.remove();
    this.table.editor = null;
    this.table.refresh();
  }

  #onInput() {
    this.#write(this.input.value);
    this.suggestions.update();
  }

  #write(text) {
    const index = this.row ? this.table.view.indexOf(this.row) : draft.tree.components.length;
    draft.change((tree) => {
      if (!this.row) tree.components.push((this.row = {}));
      setValue(this.row, [this.column.key], cellValue(text, this.column));
    }, { place: placeOf(["components", index, this.column.key]), stroke: this.#stroke });
  }
}
