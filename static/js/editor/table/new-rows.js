// Asks in which modes new rows belong, however they came. It is no dialog, so typing can go on.

import { button, counted, fill, h } from "../dom.js";
import { draft } from "../draft.js";
import { setValue } from "../paths.js";
import { namesIn } from "../references.js";

/** @typedef {Record<string, any>} Row */

/** @returns {Row[]} */
const allRows = () => draft.tree.components;

export class NewRowsQuestion {
  element = h("div", { class: "new-rows" });
  #known = new WeakSet(allRows());
  /** @type {Row[]} */
  #waiting = [];
  /** @type {Row[]} */
  #latest = [];
  #drawn = "";

  /** @param {() => void} onAnswered */
  constructor(onAnswered) {
    this.onAnswered = onAnswered;
    draft.addEventListener("change", () => this.#noteNewRows());
    // A row that an undo brings back is not new.
    draft.addEventListener("restore", () => {
      const restored = new Set(this.#latest);
      this.#waiting = this.#waiting.filter((row) => !restored.has(row));
      this.#draw();
    });
  }

  #noteNewRows() {
    const present = new Set(allRows());
    this.#latest = allRows().filter((row) => !this.#known.has(row));
    for (const row of this.#latest) this.#known.add(row);
    const isAsked = namesIn(draft.tree, "modes").length > 1 && allRows().some((row) => row.modes);
    this.#waiting = isAsked ? [...this.#waiting, ...this.#latest].filter((row) => present.has(row) && !row.modes) : [];
    this.#draw();
  }

  #draw() {
    /** @type {string[]} */
    const names = namesIn(draft.tree, "modes");
    const count = this.#waiting.length;
    const subject =
      count === 1
        ? `does the new row ${allRows().indexOf(this.#waiting[0]) + 1}`
        : `do the ${counted(count, "new row")}`;
    const signature = count ? JSON.stringify([subject, names]) : "";
    if (signature === this.#drawn) return;
    this.#drawn = signature;
    fill(this.element, count > 0 && this.#question(`In which modes ${subject} belong?`, names));
  }

  /**
   * @param {string} words
   * @param {string[]} names
   */
  #question(words, names) {
    const boxes = names.map(() => h("input", { type: "checkbox", checked: true }));
    const ticked = () => names.filter((_, at) => boxes[at].checked);
    const confirm = button("Set the modes", () => this.#answer(ticked().length < names.length ? ticked() : []), {
      class: "small",
    });
    const oninput = () => {
      confirm.disabled = !ticked().length;
    };
    return h(
      "div",
      { class: "notice actions", role: "group", "aria-label": "Modes of new rows", oninput },
      h("strong", { role: "status" }, words),
      names.map((name, at) => h("label", {}, boxes[at], ` ${name}`)),
      confirm,
      h("span", { class: "hint" }, "Until then, in all."),
    );
  }

  /** @param {string[]} modes None stands for all, and for any that is added later. */
  #answer(modes) {
    const rows = this.#waiting.splice(0);
    const setModes = () => {
      for (const row of rows) setValue(row, ["modes"], [...modes]);
    };
    draft.change(setModes, { place: `components[${allRows().indexOf(rows[0])}].modes` });
    this.#draw();
    this.onAnswered();
  }
}
