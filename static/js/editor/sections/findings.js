// What must be corrected, the findings with their causes, and each mode on the class scale.

import { checker } from "../checker.js";
import { fill, h, serverMarkup } from "../dom.js";
import { card } from "../form.js";
import { offersWithin } from "../offers.js";
import { page } from "../page.js";
import { isWithin } from "../paths.js";
import { linkTo } from "../places.js";
import { classBadge, NO_EVENT } from "../result-bar.js";

const MOST_PROBLEMS = 100;
const MOST_ROWS = 12;
const SEVERITIES = { blocking: "Blocking", warning: "Warning", note: "Note" };
// Where the offers are that answer a finding.
const OFFERED = { "long-area": "area", "unused-zone": "zones" };

export function findingsSection() {
  const element = h("div");
  const update = () => fill(element, content());
  return { element, update, reveal() {} };
}

function content() {
  const { status, problems, result } = checker;
  if (status === "invalid") return problemList(problems);
  if (status !== "current") return h("p", { class: "card empty" }, status === "waiting" ? "Calculating…" : checker.failure);
  return h("div", { class: "columns" }, findingList(result.findings), h("div", {}, result.modes.map(modeCard)));
}

function problemList(problems) {
  const item = ({ place, message }) => h("li", {}, linkTo(place), h("div", {}, message));
  const unlisted = problems.length - MOST_PROBLEMS;
  return card("To correct", "Your typing is saved as it is. The result and its findings return once these are corrected.",
    h("ul", { class: "entries" }, problems.slice(0, MOST_PROBLEMS).map(item), unlisted > 0 && h("li", {}, `And ${unlisted} more.`)));
}

function findingList(findings) {
  const ordered = Object.keys(SEVERITIES).flatMap((severity) => findings.filter((finding) => finding.severity === severity));
  const introduction = ["A blocking finding stops a submission. Each warning needs your written answer, under ", h("a", { href: page.urls.review }, "Review and submit"), "."];
  return card("Findings", introduction,
    h("ul", { class: "entries findings" }, ordered.map(findingItem), !findings.length && h("li", { class: "muted" }, "There are none.")));
}

function findingItem({ code, severity, message, path, rows = [] }) {
  // The first row is the finding's own place. The others have the same cause in the same column.
  const column = path.match(/^components\[\d+\](\.\w+)?/)?.[1] ?? "";
  const others = rows.filter((row) => !path.startsWith(`components[${row}]`));
  const links = others.slice(0, MOST_ROWS).map((row) => [" ", linkTo(`components[${row}]${column}`, String(row + 1))]);
  return h("li", {},
    h("p", {}, h("span", { class: `tag ${severity}` }, SEVERITIES[severity]), ` ${message}`),
    code in OFFERED && offersWithin(isWithin(path, "zones") ? path : OFFERED[code]),
    path && h("p", { class: "hint" }, "Go to ", linkTo(path), links.length > 0 && [". See also rows", links, others.length > MOST_ROWS && " …"]));
}

function modeCard({ name, is_empty: isEmpty, with_ventilation: vented, summary, scale }) {
  const head = h("div", { class: "card-head" }, h("h2", {}, name), !isEmpty && classBadge(vented.class));
  return h("section", { class: "card" }, head, isEmpty ? h("p", {}, NO_EVENT) : [serverMarkup(scale), h("p", {}, summary)]);
}
