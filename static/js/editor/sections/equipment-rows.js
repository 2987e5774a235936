// Takes the rows that the server writes for the equipment into the draft, each time a field is left.

import { button, h } from "../dom.js";
import { draft } from "../draft.js";
import { redraw } from "../entries.js";
import { clearNotice, showNotice } from "../notices.js";
import { nameOf } from "../paths.js";
import { ask } from "../server.js";

/** @typedef {{tree: any, differing: number[], unused: string[], conditions: string[]}} Written */

const WRITTEN_LISTS = ["sources", "barriers", "modes", "components"];

class RowWriter {
  /** @type {Written} */
  #last = { tree: {}, differing: [], unused: [], conditions: [] };
  #askedAbout = "";
  /** @type {Map<HTMLElement, (written: Written) => void>} */
  #watchers = new Map();

  start() {
    const soon = () => setTimeout(() => this.update());
    document.addEventListener("focusout", soon);
    document.addEventListener("change", soon);
    draft.addEventListener("restore", soon);
    soon();
  }

  /** @type {(element: HTMLElement, draw: (written: Written) => void) => void} */
  watch(element, draw) {
    this.#watchers.set(element, draw);
    draw(this.#last);
  }

  async update() {
    const { text, tree } = draft;
    if (text === this.#askedAbout) return;
    this.#askedAbout = text;
    if (!tree.equipment) return this.#tell({ tree, differing: [], unused: [], conditions: [] });
    // The checker reports whatever keeps the server from answering.
    const written = await ask("equipment/", { tree, action: "", index: 0 }).catch(() => null);
    if (!written || draft.text !== text) return;
    draft.amend((/** @type {any} */ own) => takeIn(own, written.tree));
    this.#askedAbout = draft.text;
    this.#tell(written);
    const isOutdated = draft.text !== text && !location.hash.startsWith("#equipment");
    if (isOutdated && !document.activeElement?.matches("input, select, textarea")) redraw("");
  }

  /** @param {Written} written */
  #tell(written) {
    this.#last = written;
    for (const [element, draw] of this.#watchers) {
      if (element.isConnected) draw(written);
      else this.#watchers.delete(element);
    }
    if (written.differing.length) showNotice("equipment", "warning", written.differing.map(offerOfRows));
    else clearNotice("equipment");
  }
}

// Whatever did not change stays the same object, since the table and the fields know it by that.
/** @type {(tree: any, written: any) => void} */
function takeIn(tree, written) {
  for (const [index, entry] of tree.equipment.entries()) Object.assign(entry, written.equipment[index]);
  for (const list of WRITTEN_LISTS) {
    const own = Map.groupBy(tree[list] ?? [], (/** @type {object} */ part) => JSON.stringify(part));
    const parts = written[list]?.map((/** @type {object} */ part) => own.get(JSON.stringify(part))?.shift() ?? part);
    if (parts) tree[list] = parts;
    else delete tree[list];
  }
}

/** @param {number} index */
function offerOfRows(index) {
  const name = nameOf(draft.tree.equipment[index]);
  return h(
    "p",
    {},
    `The rows of “${name}” are not those that the catalogue now writes. Changing an answer will replace them. `,
    button("Write them again", () => actOn(index, "renew"), { class: "small" }),
    " ",
    button("Keep them as my own", () => actOn(index, "take-over"), { class: "small" }),
  );
}

/** @type {(index: number, action: "delete" | "take-over" | "renew") => Promise<void>} */
export async function actOn(index, action) {
  const { text, tree } = draft;
  try {
    /** @type {Written} */
    const written = await ask("equipment/", { tree, action, index });
    if (draft.text === text) draft.replace(written.tree, { isBulk: true });
    clearNotice("equipment-refusal");
  } catch (refusal) {
    showNotice("equipment-refusal", "error", /** @type {Error} */ (refusal).message);
  }
}

export const rowWriter = new RowWriter();
