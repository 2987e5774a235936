// How wide a column must be for its cells to be read whole.

const MOST_PX = { name: 280, failure_rate: 440 };
const USUAL_MOST_PX = 300;
const PADDING_PX = 18;
// A library's figure stands before its name once the server has read it.
const FIGURE_PX = 130;

const pen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/**
 * @param {{key: string, label: string, width: number}} column
 * @param {string} longest The longest text of its cells.
 * @param {boolean} isRateName
 */
export function widthFor({ key, label, width }, longest, isRateName) {
  if (!longest) return width;
  pen.font = `14.1px ${getComputedStyle(document.body).fontFamily}`;
  const widths = label.split(" ").map((word) => pen.measureText(word).width);
  const needed = Math.max(...widths, pen.measureText(longest).width * 1.04 + (isRateName ? FIGURE_PX : 0));
  const most = /** @type {Record<string, number>} */ (MOST_PX)[key] ?? USUAL_MOST_PX;
  return Math.max(Math.min(width, key === "name" ? 145 : 90), Math.min(most, Math.ceil(needed) + PADDING_PX));
}
