// Why the draft was returned, and the reviewers' comments, each of which stays with its row.

import { counted, fill, h } from "./dom.js";
import { draft } from "./draft.js";
import { showNotice } from "./notices.js";
import { page } from "./page.js";
import { linkTo } from "./places.js";

/**
 * @typedef {object} Thread
 * @property {number} id
 * @property {number | null} row
 * @property {string} rowLabel
 * @property {{author: string, text: string}[]} remarks
 */
/** @typedef {Record<string, any>} Row */

/** @type {Thread[]} */
const threads = page.comments;
/** @type {Map<Thread, Row>} */
const rowOf = new Map(threads.map((thread) => [thread, draft.tree.components[thread.row ?? -1]]));

/** @param {Row | undefined} row */
export const commentsOn = (row) => (row ? threads.filter((thread) => rowOf.get(thread) === row) : []);

/** @param {Thread} thread */
export function threadInWords({ remarks }) {
  return remarks.map(({ author, text }) =>
    h("span", { class: "as-typed" }, h("strong", {}, `${author}: `), `${text} `),
  );
}

// Undoing a deletion brings a row back as a new object with the same content.
function findRowsAgain() {
  /** @type {Row[]} */
  const rows = draft.tree.components;
  for (const [thread, row] of rowOf) {
    if (!row || rows.includes(row)) continue;
    const text = JSON.stringify(row);
    rowOf.set(thread, rows.find((other) => JSON.stringify(other) === text) ?? row);
  }
}

/** @param {Thread} thread */
function threadItem(thread) {
  const index = draft.tree.components.indexOf(rowOf.get(thread));
  const gone = thread.rowLabel ? `On a row that is gone (${thread.rowLabel})` : "On the whole assessment";
  const answer = h("a", { href: `${page.urls.review}#comment-${thread.id}` }, "Answer");
  return h("li", {}, index < 0 ? gone : linkTo(`components[${index}]`), " · ", threadInWords(thread), answer);
}

export function showReviewRemarks() {
  const { returned } = page;
  if (!returned && !threads.length) return;
  const list = h("ul", { class: "remarks" });
  const draw = () => fill(list, threads.map(threadItem));
  draft.addEventListener("change", draw);
  draft.addEventListener("restore", () => {
    findRowsAgain();
    draw();
  });
  draw();
  showNotice(
    "review",
    "warning",
    returned &&
      h("p", { class: "as-typed" }, h("strong", {}, `Returned by ${returned.by} on ${returned.on}: `), returned.reason),
    threads.length > 0 && h("details", { open: true }, h("summary", {}, counted(threads.length, "open comment")), list),
  );
  // The notice is drawn again at each key, which a screen reader should not read out.
  list.ariaLive = "off";
}
