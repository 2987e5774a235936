// The section of the components: the table, with its buttons, its filter and its help.

import { checker } from "../checker.js";
import { sectionCards } from "../declared/cards.js";
import { button, counted, fill, h, newId } from "../dom.js";
import { drawDoubts } from "../doubts.js";
import { draft } from "../draft.js";
import { Form } from "../form.js";
import { page } from "../page.js";
import { linkTo } from "../places.js";
import { addRow, deleteRows, duplicateRows, insertRows, undoButton } from "../table/actions.js";
import { KEYS } from "../table/keyboard.js";
import { NewRowsQuestion } from "../table/new-rows.js";
import { askForPipingRun } from "../table/piping-dialog.js";
import { Table } from "../table/table.js";
import { carriedRates } from "./carried-rates.js";

const MOST_DOUBTS = 2;

// There is only one, so that its order, filter and selection outlast a visit to another section.
let section;

export function componentsSection() {
  section ??= new ComponentsSection();
  section.drawCarriedRates();
  return section;
}

class ComponentsSection {
  #table = new Table();
  #search = h("input", { type: "search", placeholder: "Filter rows", "aria-label": "Filter rows", oninput: () => this.#filter() });
  #onlyFaulty = h("input", { type: "checkbox", oninput: () => this.#filter() });
  #mode = h("select", { id: newId(), oninput: () => this.#showMode() });
  #modeChoice = h("span", {}, h("label", { for: this.#mode.id }, "Figures for "), this.#mode);
  #count = h("span", { class: "row-count" });
  #newRows = new NewRowsQuestion(() => this.#table.grid.element.focus());
  #doubts = h("div", { "aria-live": "polite" });
  #carried = h("div");
  #carriedForm;

  constructor() {
    const table = this.#table;
    const small = (label, action, title) => button(label, action, { class: "small", title });
    const showAll = ({ target }) => {
      table.view.showsAllColumns = target.checked;
      table.refresh();
    };
    this.element = h("section", { class: "components" },
      h("h2", { class: "visually-hidden" }, "Components"),
      h("div", { class: "toolbar" },
        small("Add a row", () => addRow(table), "Ctrl+Enter"),
        small("Add a piping run", () => this.#addPipingRun()),
        small("Duplicate", () => duplicateRows(table), "Ctrl+Shift+Enter"),
        small("Delete", () => deleteRows(table), "Ctrl+Delete"),
        small("Open the row", () => table.openTool({ wholeRow: true }), "All of its fields as a form"),
        small("Sort", () => table.sortBy(table.selection.column), "By the active column. The document keeps its order."),
        this.#search,
        h("label", {}, this.#onlyFaulty, " Only rows to correct"),
        h("label", {}, h("input", { type: "checkbox", oninput: showAll }), " All columns"),
        this.#modeChoice),
      this.#newRows.element,
      this.#doubts,
      table.grid.element,
      table.cellBar,
      table.message,
      h("p", { class: "hint" }, this.#count, " Paste from Excel, with or without its headings, or ", h("a", { href: page.urls.importTable }, "import a file"), " or ", h("a", { href: page.urls.importParts }, "a valve list"), "."),
      h("details", { class: "more" }, h("summary", {}, "Keys"),
        h("dl", { class: "facts" }, KEYS.map(([keys, effect]) => [h("dt", {}, keys), h("dd", {}, effect)]))),
      this.#carried);
    table.addEventListener("refresh", () => this.#drawCount());
    table.addEventListener("refresh", () => this.#drawDoubts());
  }

  drawCarriedRates() {
    this.#carriedForm = new Form();
    fill(this.#carried, carriedRates(this.#carriedForm), sectionCards(this.#carriedForm, "components", ["components", "library"]));
  }

  update() {
    const names = checker.result.modes.map((mode) => mode.name);
    if (String(names) !== String([...this.#mode.options].map((option) => option.text))) fill(this.#mode, names.map((name) => h("option", {}, name)));
    this.#mode.selectedIndex = checker.modeIndex;
    this.#modeChoice.hidden = names.length < 2;
    this.#table.grid.element.dataset.status = checker.status;
    this.#table.refresh();
    this.#carriedForm.paint(checker);
  }

  reveal(place) {
    if (!place.startsWith("components")) return this.#carriedForm.reveal(place);
    const table = this.#table;
    const { view } = table;
    const [, index, key, deeper] = place.match(/^components\[(\d+)\](?:\.(\w+)(\..+)?)?/) ?? [];
    const row = draft.tree.components[index];
    if (row && !view.rows.includes(row)) {
      [this.#search.value, this.#onlyFaulty.checked] = ["", false];
      this.#filter();
    }
    view.refreshColumns(key);
    table.select(row ? view.rows.indexOf(row) : view.rows.length, view.columns.findIndex((column) => column.key === key));
    return row && key === "leak" && deeper ? table.openTool({ place }) : undefined;
  }

  #filter() {
    this.#table.view.filter(this.#search.value, this.#onlyFaulty.checked);
    this.#table.rearrange();
  }

  #showMode() {
    checker.modeIndex = this.#mode.selectedIndex;
    checker.check();
  }

  // The active cell's comes first. The others stay in view, since Enter has already left the cell that was typed.
  #drawDoubts() {
    const isActive = ({ place }) => place === this.#table.activePlace;
    const doubts = checker.doubts.filter(({ path }) => path[0] === "components").sort((a, b) => isActive(b) - isActive(a));
    drawDoubts(this.#doubts, doubts.slice(0, MOST_DOUBTS), { heading: linkTo, onChosen: ({ place }) => this.reveal(place) });
  }

  #drawCount() {
    const [shown, all] = [this.#table.view.rows.length, draft.tree.components.length];
    const words = shown === all ? `${counted(all, "row")}.` : `The filter shows ${shown.toLocaleString("en")} of ${counted(all, "row")}. φ counts them all.`;
    this.#count.textContent = words;
  }

  async #addPipingRun() {
    const rows = await askForPipingRun();
    if (!rows) return;
    insertRows(this.#table, rows);
    this.#table.tell("success", `Added ${counted(rows.length, "row")}. `, undoButton());
  }
}
