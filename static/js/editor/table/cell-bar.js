// The line under the table: what the active cell means, how it was read, and what is wrong with it.

import { checker } from "../checker.js";
import { fill, h } from "../dom.js";
import { commentsOn, threadInWords } from "../review-remarks.js";
import { cellText } from "./columns.js";
import { echoOf, faultsOf, findingsOf, rateName } from "./verdicts.js";

export function drawCellBar(bar, { selection, view, editor }) {
  const { row, column } = selection;
  const isHalfTyped = editor && checker.isTyping;
  const faults = isHalfTyped ? [] : faultsOf(row, column.key);
  const findings = findingsOf(row, column.key).map((finding) => finding.message);
  const text = row && !column.isResult ? cellText(row, column) : "";
  const echo = column.isResult ? "" : echoOf(row, column.key);
  // A calculator's echo is the flow alone. Any other starts with the text that it is a reading of.
  const reading = echo.startsWith(text) ? echo : typeof row?.[column.key] === "object" && echo ? `${text} = ${echo}` : text;
  const name = column.key === "failure_rate" && rateName(text);
  const remark = faults.length ? ["field-error", faults] : findings.length ? ["questioned", findings] : ["hint", [column.hint]];
  fill(bar,
    h("div", {}, h("strong", {}, `${row ? `Row ${view.indexOf(row) + 1}` : "New row"} › ${column.label}`), " ", h("span", { class: "reading" }, text && reading, name && ` · ${name}`)),
    h("div", { class: remark[0] }, remark[1].join(" ")),
    commentsOn(row).map((thread) => h("div", { class: "comment" }, threadInWords(thread))));
}
