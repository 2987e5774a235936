// φ and the class of each mode, always in view, and never shown as current unless they are.

import { checker } from "./checker.js";
import { counted, fill, h } from "./dom.js";
import { linkTo } from "./places.js";

export function classBadge(odhClass) {
  return h("span", { class: `odh-class class-${odhClass}` }, `Class ${odhClass}`);
}

// With no event φ is 0, which says nothing about the area.
export const NO_EVENT = "Nothing is assessed yet: add a component.";

export function watchResult(bar) {
  const modes = h("div", { class: "modes", tabindex: 0, role: "group", "aria-label": "Class of each mode" });
  const state = h("p", { class: "state" });
  const spoken = h("p", { class: "visually-hidden", role: "status" });
  bar.prepend(modes, state, spoken);
  let drawn = null;
  const show = () => {
    bar.dataset.status = checker.status;
    if (drawn !== checker.result) fill(modes, checker.result.modes.map(modeResult));
    drawn = checker.result;
    fill(state, stateInWords());
    if (checker.status === "waiting" || (checker.status === "invalid" && checker.isTyping)) return;
    const words = checker.status === "current" ? modes.innerText : state.textContent;
    if (spoken.textContent !== words) spoken.textContent = words;
  };
  checker.addEventListener("update", show);
  show();
}

function modeResult({ name, is_empty: isEmpty, with_ventilation: vented, without_ventilation: unvented }) {
  const title = h("div", { class: "name", title: name }, name);
  if (isEmpty) return h("div", { class: "mode" }, title, h("div", {}, h("span", { class: "odh-class" }, "No class"), ` ${NO_EVENT}`));
  return h("div", { class: "mode" }, title,
    h("div", { class: "figures" }, classBadge(vented.class), " ", h("span", { class: "phi" }, `φ ${vented.phi} /h`)),
    h("div", { class: "figures hint" }, `Without ventilation: class ${unvented.class}, ${unvented.phi} /h`));
}

function stateInWords() {
  const { status, problems, result } = checker;
  const outOfDate = h("strong", { class: "tag bad" }, "Out of date");
  if (status === "waiting") return "Calculating…";
  if (status === "failed") return [outOfDate, ` ${checker.failure}`];
  if (status === "invalid") {
    const all = linkTo("findings", `${problems.length.toLocaleString("en")} to correct`);
    return [outOfDate, " ", all, problems[0].place && [": ", linkTo(problems[0].place)]];
  }
  const count = (severity) => result.findings.filter((finding) => finding.severity === severity).length;
  const tag = (severity, noun) => count(severity) > 0 && [h("a", { class: `tag ${severity}`, href: "#findings" }, counted(count(severity), noun)), " "];
  return [tag("blocking", "blocking finding"), tag("warning", "warning")];
}
