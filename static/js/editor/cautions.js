// Warnings about the draft as a whole, which would go unseen in the section that holds their cause.

import { checker } from "./checker.js";
import { counted } from "./dom.js";
import { draft } from "./draft.js";
import { clearNotice, showNotice } from "./notices.js";
import { page } from "./page.js";
import { textOf } from "./paths.js";

const MOST_READINGS = 5;

export function watchForCautions() {
  const told = new Map();
  const warn = () => {
    for (const [subject, words] of Object.entries({ examples: examplesLeft(), commas: commaReadings() })) {
      if (words === told.get(subject)) continue;
      told.set(subject, words);
      if (words) showNotice(subject, "warning", words);
      else clearNotice(subject);
    }
  };
  checker.addEventListener("update", warn);
  warn();
}

function examplesLeft() {
  const isExample = (text) => textOf(text).startsWith(page.exampleMark);
  const rows = draft.tree.components.filter((row) => isExample(row.basis)).length;
  const parts = [rows && `the basis of ${counted(rows, "row")}`, isExample(draft.tree.discussion?.summary) && "the summary"];
  const where = parts.filter(Boolean).join(" and ");
  const advice = `Replace the ventilation, the sources and the rows with this area's own, then rewrite ${where}.`;
  return where && `This draft still has a starter's example figures. ${advice}`;
}

function commaReadings() {
  const readings = checker.commaReadings.slice(0, MOST_READINGS).join(" ");
  return readings && `This draft uses decimal commas, so a comma does not mark thousands. ${readings}`;
}
