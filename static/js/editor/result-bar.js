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
  const modes = h("div", { class: "modes", role: "group", "aria-label": "Class of each mode" });
  const state = h("p", { class: "state" });
  const spoken = h("p", { class: "visually-hidden", role: "status" });
  bar.prepend(modes, state, spoken);
  let drawn = null;
  const show = () => {
    bar.dataset.status = checker.status;
    if (drawn !== checker.result) fill(modes, highestFirst(checker.result));
    drawn = checker.result;
    fill(state, stateInWords());
    if (checker.status === "waiting" || (checker.status === "invalid" && checker.isTyping)) return;
    const words = checker.status === "current" ? modes.innerText : state.textContent;
    if (spoken.textContent !== words) spoken.textContent = words;
  };
  checker.addEventListener("update", show);
  show();
}

// The other modes may scroll out of view, but never the highest.
function highestFirst({ modes, highest }) {
  if (modes.length === 1) return modeResult(modes[0]);
  const [worst, worstUnvented] = [modes[highest.with_ventilation], modes[highest.without_ventilation]];
  const unventedClass = worstUnvented.without_ventilation.class;
  const elsewhere = unventedClass > worst.without_ventilation.class && `; class ${unventedClass} in ${worstUnvented.name}`;
  const others = modes.filter((mode) => mode !== worst).map((mode) => modeResult(mode, { isBrief: true }));
  return [
    h("div", { class: "highest" }, modeResult(worst, { rank: "Highest: ", elsewhere })),
    h("div", { class: "others", tabindex: 0, role: "group", "aria-label": "The other modes" }, others),
  ];
}

function modeResult({ name, is_empty: isEmpty, worst_place: place, with_ventilation: vented, without_ventilation: unvented }, { rank, elsewhere, isBrief } = {}) {
  const where = place ? `, at ${place}` : "";
  const title = h("div", { class: "name", title: name + where }, rank, name, where);
  const co2 = ({ max_co2: most }) => most && `, CO₂ up to ${most}`;
  if (isEmpty) return h("div", { class: "mode" }, title, h("div", {}, h("span", { class: "odh-class" }, "No class"), ` ${NO_EVENT}`));
  return h("div", { class: "mode" }, title,
    h("div", { class: "figures" }, classBadge(vented.class), " ", h("span", { class: "phi" }, `φ ${vented.phi} /h`), co2(vented)),
    h("div", { class: "figures hint" }, `Without ventilation: class ${unvented.class}`, !isBrief && [`, ${unvented.phi} /h`, co2(unvented)], elsewhere));
}

function stateInWords() {
  const { status, problems, doubts, result } = checker;
  const outOfDate = h("strong", { class: "tag bad" }, "Out of date");
  if (status === "waiting") return "Calculating…";
  if (status === "failed") return [outOfDate, ` ${checker.failure}`];
  if (status === "invalid") {
    const all = linkTo("findings", `${problems.length.toLocaleString("en")} to correct`);
    return [outOfDate, " ", all, problems[0].place && [": ", linkTo(problems[0].place)]];
  }
  const count = (severity) => result.findings.filter((finding) => finding.severity === severity).length;
  const tag = (severity, noun) => count(severity) > 0 && [h("a", { class: `tag ${severity}`, href: "#findings" }, counted(count(severity), noun)), " "];
  const questions = doubts.length > 0 && [h("strong", {}, linkTo(doubts[0].place, `${counted(doubts.length, "question")} to settle`)), " "];
  return [questions, tag("blocking", "blocking finding"), tag("warning", "warning")];
}
