// Draws the table. Only the rows in view exist as elements, so 10,000 are as quick as 50.

import { fill, h, setAttribute } from "../dom.js";
import { commentsOn } from "../review-remarks.js";
import { cellText } from "./columns.js";
import { faultsOf, figureOf, findingsOf, isInDoubt, withRate } from "./verdicts.js";

export const ROW_HEIGHT = 28;
const NUMBER_WIDTH = 48;
const SPARE_ROWS = 6;

export class Grid {
  #head = h("div", { role: "row", class: "head", "aria-rowindex": 1 });
  #body = h("div", { role: "rowgroup", class: "body" });
  #rows = new Map();
  #columns = null;

  constructor(view, selection) {
    Object.assign(this, { view, selection });
    this.element = h("div", {
      class: "grid", role: "grid", tabindex: 0, "aria-label": "Components", "aria-multiselectable": "true", "aria-describedby": "cell-bar",
      onscroll: () => this.draw(),
    }, this.#head, this.#body);
    this.element.style.setProperty("--row-height", `${ROW_HEIGHT}px`);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  get rowsInView() {
    return Math.max(1, Math.floor((this.element.clientHeight - this.#head.offsetHeight) / ROW_HEIGHT));
  }

  cellAt(position, columnIndex) {
    return this.#rows.get(position)?.children[columnIndex + 1];
  }

  // The position and column of the cell that holds `target`. The row's number is column -1.
  locate(target) {
    const cell = target.closest(".body [role=row] > *");
    return cell && [cell.parentElement.ariaRowIndex - 2, [...cell.parentElement.children].indexOf(cell) - 1];
  }

  draw() {
    const { view, selection } = this;
    if (this.#columns !== view.columns) this.#drawHead();
    this.#setWidths();
    for (const [at, { key }] of view.columns.entries()) {
      const sorted = view.order?.key === key && (view.order.direction > 0 ? "ascending" : "descending");
      setAttribute(this.#head.children[at + 1], "aria-sort", sorted);
    }
    this.#body.style.height = `${(view.rows.length + 1) * ROW_HEIGHT}px`;
    this.element.ariaRowCount = view.rows.length + 2;
    const first = Math.floor(this.element.scrollTop / ROW_HEIGHT);
    const last = Math.min(view.rows.length, first + this.rowsInView + SPARE_ROWS);
    // The selection's corners always exist: one holds the focus, and either may have to be scrolled to.
    const wanted = new Set([selection.position, selection.farCorner[0]]);
    for (let position = Math.max(0, first - SPARE_ROWS); position <= last; position++) wanted.add(position);
    for (const [position, element] of this.#rows) {
      if (wanted.has(position)) continue;
      element.remove();
      this.#rows.delete(position);
    }
    const block = selection.block;
    for (const position of wanted) this.#drawRow(position, block);
    this.element.setAttribute("aria-activedescendant", this.cellAt(selection.position, selection.columnIndex).id);
  }

  scrollToSelection() {
    this.cellAt(...this.selection.farCorner).scrollIntoView({ block: "nearest", inline: "nearest" });
    this.draw();
  }

  #setWidths() {
    const widths = [NUMBER_WIDTH, ...this.#columns.map((column) => this.view.widthOf(column))];
    this.element.style.setProperty("--fixed-width", `${widths[0] + widths[1]}px`);
    this.element.style.setProperty("--columns", widths.map((width, at) => (at === 1 ? `minmax(${width}px, 1fr)` : `${width}px`)).join(" "));
    this.element.style.setProperty("--width", `${widths.reduce((sum, width) => sum + width)}px`);
  }

  #drawHead() {
    this.#columns = this.view.columns;
    const heading = (column) => h("div", { role: "columnheader", class: classOf(column), "data-key": column.key, title: `${column.hint} Click to sort.` }, column.label);
    fill(this.#head, h("div", { role: "columnheader", class: "row-number" }, "Row"), this.#columns.map(heading));
    this.#rows.clear();
    fill(this.#body);
  }

  #newRow(position) {
    const cell = (column) => h("div", {
      role: "gridcell", id: `cell-${position}-${column.key}`, class: classOf(column), "aria-readonly": column.isResult && "true",
    }, h("span"));
    const element = h("div", { role: "row", "aria-rowindex": position + 2 }, h("div", { role: "rowheader", class: "row-number" }), this.#columns.map(cell));
    element.style.top = `${position * ROW_HEIGHT}px`;
    this.#body.insertBefore(element, [...this.#body.children].find((other) => other.ariaRowIndex - 2 > position) ?? null);
    this.#rows.set(position, element);
    return element;
  }

  #drawRow(position, { top, bottom, left, right }) {
    const element = this.#rows.get(position) ?? this.#newRow(position);
    const row = this.view.rows[position];
    let hasFault = false;
    for (const [at, column] of this.#columns.entries()) {
      const cell = element.children[at + 1];
      const text = row ? shownText(row, column) : "";
      const isFaulty = faultsOf(row, column.key).length > 0;
      hasFault ||= isFaulty;
      setText(cell.firstChild, text || (row ? (column.standard ?? "") : at === 0 ? "Type or paste a row" : ""));
      setAttribute(cell, "title", text.length > 40 && text);
      cell.classList.toggle("standard", !text);
      cell.classList.toggle("questioned", findingsOf(row, column.key).length > 0);
      cell.classList.toggle("in-doubt", isInDoubt(row, column.key));
      cell.classList.toggle("active", position === this.selection.position && column === this.selection.column);
      setAttribute(cell, "aria-invalid", isFaulty && "true");
      setAttribute(cell, "aria-selected", position >= top && position <= bottom && at >= left && at <= right && "true");
    }
    setText(element.firstChild, row ? String(this.view.indexOf(row) + 1) : "+");
    element.classList.toggle("faulty", hasFault);
    element.classList.toggle("commented", commentsOn(row).length > 0);
  }
}

function shownText(row, column) {
  if (column.isResult) return figureOf(row, column.key)[0];
  return column.key === "failure_rate" ? withRate(row, cellText(row, column)) : cellText(row, column);
}

const classOf = (column) => [`column-${column.key}`, column.isNumber && "number", column.isResult && "result"].filter(Boolean).join(" ");

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
