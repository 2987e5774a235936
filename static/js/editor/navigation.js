// Shows one section at a time, and takes the engineer to any place in the document.

import { checker } from "./checker.js";
import { fill, h, setAttribute } from "./dom.js";
import { draft } from "./draft.js";
import { Form } from "./form.js";
import { sectionOf } from "./places.js";
import { areaSection } from "./sections/area.js";
import { attachmentsSection } from "./sections/attachments.js";
import { componentsSection } from "./sections/components.js";
import { discussionSection } from "./sections/discussion.js";
import { equipmentSection } from "./sections/equipment.js";
import { findingsSection } from "./sections/findings.js";
import { modesSection } from "./sections/modes.js";
import { sourcesSection } from "./sections/sources.js";
import { ventilationSection } from "./sections/ventilation.js";

// A section is its `element`, an `update` for each new verdict, and a `reveal` for a place.
const formSection = (build, options) => () => {
  const form = new Form(options);
  return { element: h("div", {}, build(form)), update: () => form.paint(checker), reveal: (place) => form.reveal(place) };
};

const SECTIONS = {
  area: { title: "Area", build: formSection(areaSection) },
  ventilation: { title: "Ventilation and safeguards", build: formSection(ventilationSection, { hasDigests: true }) },
  equipment: { title: "Equipment", build: formSection(equipmentSection) },
  sources: { title: "Sources", build: formSection(sourcesSection) },
  modes: { title: "Modes", build: formSection(modesSection) },
  components: { title: "Components", build: componentsSection },
  discussion: { title: "Discussion", build: formSection(discussionSection) },
  attachments: { title: "Attachments", build: formSection(attachmentsSection) },
  findings: { title: "Findings", build: findingsSection },
};

const tabs = new Map();
let shownKey;
let shown;

export function startNavigation() {
  for (const [key, { title }] of Object.entries(SECTIONS)) {
    tabs.set(key, h("a", { href: `#${key}` }, title, h("span", { class: "tag bad", hidden: true })));
  }
  fill(document.getElementById("sections"), [...tabs.values()]);
  checker.addEventListener("update", update);
  // An undone change to a leak leads to its cell, and does not open the calculator.
  draft.addEventListener("restore", ({ detail: place }) => show(place.replace(/(?<=\]\.leak)\..*/, ""), { redraw: true }));
  document.addEventListener("editor:redraw", ({ detail: place }) => show(place, { redraw: true }));
  window.addEventListener("hashchange", () => show(placeIn(location.hash)));
  // A link to the place that the address already names would do nothing by itself.
  document.querySelector("main").addEventListener("click", ({ target }) => {
    if (location.hash && target.closest("a")?.getAttribute("href") === location.hash) show(placeIn(location.hash));
  });
  show(placeIn(location.hash));
}

function placeIn(hash) {
  try {
    return decodeURIComponent(hash.slice(1));
  } catch {
    return hash.slice(1);
  }
}

function show(place, { redraw = false } = {}) {
  const key = sectionOf(place) ?? shownKey ?? "area";
  if (key !== shownKey || redraw) {
    const holder = document.getElementById("section");
    shown = SECTIONS[key].build();
    if (holder.firstChild !== shown.element) fill(holder, shown.element);
    if (key !== shownKey) window.scrollTo(0, 0);
    shownKey = key;
    for (const [name, tab] of tabs) setAttribute(tab, "aria-current", name === key && "page");
    const tab = tabs.get(key);
    tab.parentElement.scrollLeft = tab.offsetLeft - tab.parentElement.clientWidth / 3;
  }
  if (redraw) history.replaceState(null, "", `#${key}`);
  if (place && (place !== key || redraw)) shown.reveal(place);
  update();
}

function update() {
  shown.update();
  if (checker.status === "invalid" && checker.isTyping) return;
  const bySection = Map.groupBy(checker.problems, ({ place }) => sectionOf(place));
  for (const [key, { lastChild: count }] of tabs) {
    const problems = bySection.get(key) ?? [];
    count.hidden = !problems.length;
    fill(count, String(problems.length), h("span", { class: "visually-hidden" }, " to correct"));
  }
}
