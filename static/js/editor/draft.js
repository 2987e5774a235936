// The document as typed, and the steps to undo. Every change goes through here.

import { page } from "./page.js";

const MOST_STEPS = 100;

class Draft extends EventTarget {
  #undo = [];
  #redo = [];

  constructor(tree) {
    super();
    this.tree = tree;
    this.text = JSON.stringify(tree);
  }

  get canUndo() { return this.#undo.length > 0; }
  get canRedo() { return this.#redo.length > 0; }

  // Changes with the same `stroke`, such as the keys typed into one field, are undone together.
  // One that `isBulk` has any fall in class confirmed.
  change(mutate, { place = "", stroke = {}, isBulk = false } = {}) {
    const before = this.text;
    mutate(this.tree);
    this.tree.components ??= [];
    const text = JSON.stringify(this.tree);
    if (text === this.text) return;
    if (this.#undo.at(-1)?.stroke !== stroke) this.#undo.push({ text: this.text, place, stroke });
    if (this.#undo.length > MOST_STEPS) this.#undo.shift();
    this.#redo = [];
    this.text = text;
    this.dispatchEvent(new Event("change"));
    if (isBulk) this.dispatchEvent(new CustomEvent("bulk", { detail: before }));
  }

  // For what follows from the last change, and so is undone with it.
  amend(mutate) {
    mutate(this.tree);
    const text = JSON.stringify(this.tree);
    if (text === this.text) return;
    this.text = text;
    this.dispatchEvent(new Event("change"));
  }

  replace(tree, { isBulk = false } = {}) {
    const before = this.text;
    this.#undo.push({ text: this.text, place: "" });
    this.#redo = [];
    this.#restore(JSON.stringify(tree), "");
    if (isBulk) this.dispatchEvent(new CustomEvent("bulk", { detail: before }));
  }

  undo() { this.#step(this.#undo, this.#redo); }
  redo() { this.#step(this.#redo, this.#undo); }

  // Cancels a stroke. Redo brings it back.
  takeBack(stroke) {
    if (this.#undo.at(-1)?.stroke !== stroke) return;
    const { text, place } = this.#undo.pop();
    this.#redo.push({ text: this.text, place });
    this.#restore(text, "");
  }

  #step(from, to) {
    const step = from.pop();
    if (!step) return;
    to.push({ text: this.text, place: step.place });
    this.#restore(step.text, step.place);
  }

  #restore(text, place) {
    const tree = JSON.parse(text);
    tree.components = withSameRows(this.tree.components, tree.components);
    this.tree = tree;
    this.text = JSON.stringify(tree);
    this.dispatchEvent(new Event("change"));
    this.dispatchEvent(new CustomEvent("restore", { detail: place }));
  }
}

// The table knows a row by its object, so keeping the objects keeps its order and its filter.
function withSameRows(before, after) {
  if (before.length === after.length) {
    return before.map((row, index) => {
      for (const key of Object.keys(row)) delete row[key];
      return Object.assign(row, after[index]);
    });
  }
  const alike = Map.groupBy(before, (row) => JSON.stringify(row));
  return after.map((row) => alike.get(JSON.stringify(row))?.shift() ?? row);
}

export const draft = new Draft(page.tree);
