// What the server last said about each cell: its faults, its reading, its findings and its figures.

import { checker } from "../checker.js";
import { page } from "../page.js";

const CELL = /^components\[(\d+)\](?:\.(\w+))?/;
const indexes = new WeakMap();

// The entries of one list of the verdict, by row and column. A fault of a whole row goes to its name.
function byCell(entries, placeOfEntry) {
  if (!indexes.has(entries)) {
    indexes.set(entries, Map.groupBy(entries, (entry) => {
      const [, index, key = "name"] = placeOfEntry(entry).match(CELL) ?? [];
      return index && `${index} ${key}`;
    }));
  }
  return indexes.get(entries);
}

export function faultsOf(row, key) {
  const problems = byCell(checker.problems, (problem) => problem.place).get(`${checker.checkedRows.get(row)} ${key}`);
  return (problems ?? []).map((problem) => problem.message);
}

export const isInDoubt = (row, key) => byCell(checker.doubts, (doubt) => doubt.place).has(`${checker.checkedRows.get(row)} ${key}`);

export const faultyKeys = () => checker.problems.map((problem) => problem.place.match(CELL)?.[2]);

export function findingsOf(row, key) {
  if (checker.status === "invalid") return [];
  const findings = byCell(checker.result.findings, (finding) => finding.path).get(`${checker.calculatedRows.get(row)} ${key}`);
  return (findings ?? []).filter((finding) => finding.severity !== "note");
}

export const echoOf = (row, key) => checker.echoes[`components[${checker.checkedRows.get(row)}].${key}`] ?? "";

export const rateName = (text) => (Object.hasOwn(page.rateNames, text) ? page.rateNames[text] : undefined);

// A library key as its rate and its name. The figure is first, so that it is never cut off.
export function withRate(row, text) {
  const echo = echoOf(row, "failure_rate");
  const figure = /^\p{L}/u.test(text) && echo.startsWith(`${text} = `) && echo.slice(text.length + 3);
  return [figure, rateName(text) ?? text].filter(Boolean).join(" · ");
}

export const hasCarbonDioxide = () => checker.result.modes.some((mode) => mode.without_ventilation.max_co2);

// A figure as text and as a number.
export function figureOf(row, key) {
  if (!checker.calculatedRows.has(row)) return ["", null];
  const [text, number] = checker.result.columns[key].map((figures) => figures[checker.calculatedRows.get(row)]);
  return [text ?? (key === "phi" ? "not in mode" : ""), number];
}
