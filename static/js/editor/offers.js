// What the server proposes for the area, each proposal with its buttons.

import { checker } from "./checker.js";
import { button, fill, h } from "./dom.js";
import { draft } from "./draft.js";
import { redraw } from "./entries.js";
import { isWithin, placeOf, setValue } from "./paths.js";

/**
 * @typedef {object} Offer
 * @property {string} place
 * @property {string} text
 * @property {string} button
 * @property {[[string, ...(string | number)[]], unknown][]} changes
 */

/** @param {Offer} offer */
function accept({ changes }) {
  const place = placeOf(changes.at(-1)?.[0] ?? []);
  const change = (/** @type {object} */ tree) => {
    for (const [path, value] of changes) setValue(tree, path, structuredClone(value));
  };
  draft.change(change, { place, isBulk: true });
  redraw(place);
}

/** @param {Offer[]} alike Those about one place. */
function notice(alike) {
  const buttons = alike.filter((offer) => offer.button).map((offer) => button(offer.button, () => accept(offer)));
  return h(
    "div",
    { class: buttons.length ? "notice warning" : "notice" },
    h("p", {}, alike[0].text),
    buttons.length > 0 && h("div", { class: "actions" }, buttons),
  );
}

/**
 * An element that shows the offers within `outer` for as long as it is on the page.
 * @param {string} outer
 */
export function offersWithin(outer) {
  const element = h("div", { "aria-live": "polite" });
  let drawn = "[]";
  const draw = () => {
    const offers = /** @type {Offer[]} */ (checker.offers).filter(({ place }) => isWithin(place, outer));
    const places = [...new Set(offers.map(({ place }) => place))];
    const notices = () => places.map((place) => notice(offers.filter((offer) => offer.place === place)));
    if (JSON.stringify(offers) !== drawn) fill(element, notices());
    drawn = JSON.stringify(offers);
    // Until the server has read the newest typing, a press would write over it.
    for (const each of element.querySelectorAll("button"))
      each.disabled = ["waiting", "failed"].includes(checker.status);
  };
  const follow = () => (element.isConnected ? draw() : checker.removeEventListener("update", follow));
  checker.addEventListener("update", follow);
  draw();
  return element;
}
