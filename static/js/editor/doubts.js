// Questions about an entry that can be read in two ways, each reading with its button.

import { checker } from "./checker.js";
import { button, fill, h } from "./dom.js";
import { draft } from "./draft.js";
import { setValue } from "./paths.js";

/**
 * @typedef {object} Doubt
 * @property {string} place
 * @property {[string, ...(string | number)[]]} path
 * @property {string} question
 * @property {{label: string, typed: string}[]} choices
 */

/** @type {WeakMap<HTMLElement, string>} */
const drawn = new WeakMap();

/**
 * @param {HTMLElement} element
 * @param {Doubt[]} doubts
 * @param {object} options
 * @param {(doubt: Doubt, typed: string) => void} options.onChosen
 * @param {(place: string) => Node} [options.heading]
 * @param {object} [options.stroke]
 */
export function drawDoubts(element, doubts, { onChosen, heading, stroke }) {
  /** @param {Doubt} doubt */
  const question = (doubt) => {
    /** @param {string} typed */
    const choose = (typed) => {
      draft.change(() => setValue(draft.tree, doubt.path, typed), { place: doubt.place, stroke });
      onChosen(doubt, typed);
    };
    return h(
      "div",
      { class: "doubt notice warning", role: "group", "aria-label": "Which is meant?" },
      h("p", {}, heading && [heading(doubt.place), ": "], doubt.question),
      h(
        "div",
        { class: "actions" },
        doubt.choices.map(({ label, typed }) => button(label, () => choose(typed), { class: "small" })),
      ),
    );
  };
  const signature = JSON.stringify(doubts);
  if (signature !== (drawn.get(element) ?? "[]")) fill(element, doubts.map(question));
  drawn.set(element, signature);
  // Until the server has read the newest typing, a choice would write over it, or into another row.
  for (const choice of element.querySelectorAll("button"))
    choice.disabled = ["waiting", "failed"].includes(checker.status);
}
