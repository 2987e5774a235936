// Which rows and columns the table shows, and in what order. None of this changes the document.

import { draft } from "../draft.js";
import { ask } from "../server.js";
import { cellText, INPUT_COLUMNS, RESULT_COLUMNS } from "./columns.js";
import { faultsOf, faultyKeys, figureOf, hasCarbonDioxide, rateName } from "./verdicts.js";
import { widthFor } from "./widths.js";

const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

export class View {
  rows = [];
  columns = [];
  showsAllColumns = false;
  // The sorted column's key, and 1 or -1.
  order = null;
  #indexes = new Map();
  #usedKeys = new Set();
  #widths = new Map();
  #isMeasured = false;
  // A filter and a sort are applied once, so that a row never jumps or vanishes while it is edited.
  #hidden = new WeakSet();
  #ranks = new WeakMap();

  indexOf(row) {
    return this.#indexes.get(row);
  }

  refreshRows() {
    const all = draft.tree.components;
    this.#isMeasured = false;
    this.#indexes = new Map(all.map((row, index) => [row, index]));
    this.rows = all.filter((row) => !this.#hidden.has(row));
    const rank = (row) => this.#ranks.get(row) ?? Number.MAX_SAFE_INTEGER;
    if (this.order) this.rows.sort((a, b) => rank(a) - rank(b));
  }

  // A column stays once it has shown, so that emptying its last cell does not move the others.
  refreshColumns(...alsoKeys) {
    const { components, zones, spaces, barriers, modes = [] } = draft.tree;
    for (const row of components) for (const key in row) this.#usedKeys.add(key);
    for (const key of [...alsoKeys, ...faultyKeys(), zones && "zone", spaces && "space", barriers && "barrier", modes[1] && "modes", hasCarbonDioxide() && "co2"]) this.#usedKeys.add(key);
    const isShown = (column) => column.usual || this.showsAllColumns || this.#usedKeys.has(column.key);
    const columns = [...INPUT_COLUMNS, ...RESULT_COLUMNS].filter(isShown);
    if (columns.length !== this.columns.length || columns.some((column, at) => column !== this.columns[at])) this.columns = columns;
    if (!this.#isMeasured) this.#measure();
  }

  widthOf(column) {
    return this.#widths.get(column) ?? column.width;
  }

  // A column never narrows, so that a deletion does not move the others.
  #measure() {
    this.#isMeasured = true;
    for (const column of INPUT_COLUMNS.filter(({ key, usual }) => usual || this.#usedKeys.has(key))) {
      let [longest, isRateName] = ["", false];
      for (const row of draft.tree.components) {
        const text = column.key in row ? cellText(row, column) : "";
        const name = column.key === "failure_rate" && rateName(text);
        if ((name || text).length > longest.length) longest = name || text;
        isRateName ||= Boolean(name);
      }
      this.#widths.set(column, Math.max(this.#widths.get(column) ?? 0, widthFor(column, longest, isRateName)));
    }
  }

  filter(text, onlyFaulty) {
    const words = text.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (row) => {
      if (onlyFaulty && !INPUT_COLUMNS.some(({ key }) => faultsOf(row, key).length)) return false;
      const all = INPUT_COLUMNS.map((column) => cellText(row, column)).concat(rateName(row.failure_rate) ?? []).join(" ").toLowerCase();
      return words.every((word) => all.includes(word));
    };
    this.#hidden = new WeakSet(draft.tree.components.filter((row) => !matches(row)));
  }

  // Each call goes on: one way, the other, and back to the document's order. Results start with the largest.
  async sortBy(column) {
    const first = column.isResult ? -1 : 1;
    const direction = this.order?.key !== column.key ? first : this.order.direction === first ? -first : 0;
    if (!direction) return void (this.order = null);
    const rows = [...draft.tree.components];
    const values = await sortValues(rows, column);
    const compare = (a, b) => {
      if (a === null || b === null) return (a === null) - (b === null);
      return direction * (typeof a === "number" ? a - b : collator.compare(a, b));
    };
    const sorted = [...rows.keys()].sort((a, b) => compare(values[a], values[b]));
    this.#ranks = new WeakMap(sorted.map((index, rank) => [rows[index], rank]));
    this.order = { key: column.key, direction };
  }

  // Puts a new row beside another in a sorted table.
  rankWith(row, neighbour) {
    if (this.#ranks.has(neighbour)) this.#ranks.set(row, this.#ranks.get(neighbour));
  }
}

async function sortValues(rows, column) {
  if (column.isResult || column.key === "leak") return rows.map((row) => figureOf(row, column.isResult ? column.key : "flow")[1]);
  if (!column.isNumber && !column.isQuantity) return rows.map((row) => cellText(row, column) || null);
  const { sizes } = await ask("sizes/", `{"key":"${column.key}","tree":${draft.text}}`);
  return rows.map((row, index) => sizes[index] ?? (column.standard && !(column.key in row) ? Number(column.standard) : null));
}
