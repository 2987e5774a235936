// The list under a cell that is being typed: names from the document, or rates from the library.

import { fill, h, newId, setAttribute } from "../dom.js";
import { draft } from "../draft.js";
import { rateInWords } from "../rate-picker.js";
import { namesIn } from "../references.js";
import { newestOnly } from "../server.js";

const MOST_SHOWN = 8;

export class Suggestions {
  #list = h("ul", { id: newId(), role: "listbox", class: "suggestions", "aria-label": "Suggestions", hidden: true });
  #values = [];
  #chosen = -1;
  #isSearching = false;
  #search = newestOnly("rates/", ({ rates }) => this.#showRates(rates), () => this.#showRates([]));

  constructor(input, column, onPick) {
    Object.assign(this, { input, column, onPick });
    if (!column.names && !["failure_rate", "leak"].includes(column.key)) return;
    Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
    input.setAttribute("aria-controls", this.#list.id);
    // The press would take the focus from the cell, and end its editing before the click.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
    document.querySelector("main").append(this.#list);
  }

  get isOpen() { return this.#values.length > 0; }
  get chosen() { return this.#values[this.#chosen]; }

  update() {
    const text = this.input.value.trim();
    if (this.column.key === "failure_rate") {
      this.#isSearching = /^\p{L}/u.test(text);
      // The rates on show are for other words, so none of them may stay chosen.
      if (this.#isSearching) this.#choose(-1);
      return this.#isSearching ? this.#search({ text }) : this.#show([]);
    }
    const isLeak = this.column.key === "leak";
    const words = this.column.names ? namesIn(draft.tree, this.column.names) : isLeak && text ? ["sudden", "flash"] : [];
    const matches = words.includes(text) ? [] : words.filter((word) => word.toLowerCase().includes(text.toLowerCase()));
    const starting = matches.filter((word) => word.toLowerCase().startsWith(text.toLowerCase()));
    // Only a start that fits one name completes itself.
    return this.#show(matches.map((word) => [word, word]), text && starting.length === 1 ? starting[0] : undefined);
  }

  step(by) {
    this.#choose(Math.max(-1, Math.min(this.#chosen + by, this.#values.length - 1)));
  }

  remove() {
    this.#isSearching = false;
    this.#list.remove();
  }

  #showRates(rates) {
    const isKey = rates.some((rate) => rate.key === this.input.value.trim());
    if (this.#isSearching) this.#show(isKey ? [] : rates.map((rate) => [rate.key, rateInWords(rate)]));
  }

  #show(options, chosen) {
    const shown = options.slice(0, MOST_SHOWN);
    this.#values = shown.map(([value]) => value);
    fill(this.#list, shown.map(([value, label]) => h("li", { id: newId(), role: "option", onclick: () => this.onPick(value) }, label)));
    this.#list.hidden = !this.isOpen;
    if (this.input.role) this.input.ariaExpanded = String(this.isOpen);
    this.#choose(this.#values.indexOf(chosen));
    const cell = this.input.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = this.#list;
    const fitsBelow = cell.bottom + height <= window.innerHeight || cell.top < height;
    this.#list.style.top = `${fitsBelow ? cell.bottom : cell.top - height}px`;
    this.#list.style.left = `${Math.max(0, Math.min(cell.left, document.documentElement.clientWidth - width))}px`;
  }

  #choose(index) {
    this.#chosen = index;
    for (const [at, option] of [...this.#list.children].entries()) option.ariaSelected = String(at === index);
    setAttribute(this.input, "aria-activedescendant", this.#list.children[index]?.id);
  }
}
