// Warnings about the draft as a whole, which would go unseen in the section that holds their cause.

import { checker } from "./checker.js";
import { clearNotice, showNotice } from "./notices.js";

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
  return checker.result.findings.find((finding) => finding.code === "starter-figures")?.message ?? "";
}

function commaReadings() {
  const readings = checker.commaReadings.slice(0, MOST_READINGS).join(" ");
  return readings && `This draft uses decimal commas, so a comma does not mark thousands. ${readings}`;
}
