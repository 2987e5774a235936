// The columns of the component table, and the text of a cell.

import { keyAt, keysIn } from "../declared/keys.js";
import { isSet } from "../form.js";
import { isGroup, textOf } from "../paths.js";

// `width` is in pixels. `standard` is what an empty cell stands for. `names` is the list that it refers to.
// A column that is not `usual` shows once a row uses it.
export const INPUT_COLUMNS = keysIn(keyAt("components")).map(({ name, prompt, help, empty, kind, width_px, usual, refers_to }) => ({
  key: name, label: prompt, hint: help, standard: empty, width: width_px, usual, names: kind === "list" ? undefined : refers_to,
  isNumber: kind === "number", isQuantity: ["quantity", "rate"].includes(kind), isList: kind === "list" && Boolean(refers_to), isTypedList: kind === "list" && !refers_to, isFlag: kind === "flag", isProse: kind === "prose",
}));

export const RESULT_COLUMNS = [
  { key: "rate", label: "Events /h", width: 112, hint: "Count × failure rate, and × demands, length or conditional probability where given. For a planned flow: its share of their flow." },
  { key: "flow", label: "Flow", width: 100, hint: "The leak as standard gas, limited to the source's greatest flow." },
  { key: "oxygen", label: "Lowest O₂, all working", width: 100, hint: "The lowest oxygen with every safeguard working." },
  { key: "co2", label: "Highest CO₂, all working", width: 100, usual: false, hint: "The highest carbon dioxide with every safeguard working." },
  { key: "share", label: "Share of φ", width: 68, hint: "This row's part of the mode's φ. Planned flows are one release, whose part stands at the largest." },
  { key: "phi", label: "φ /h", width: 120, hint: "This row's fatality rate with ventilation, over all of its branches. Planned flows are one release, whose φ stands at the largest." },
].map((column) => ({ isResult: true, isNumber: true, usual: true, ...column }));

export function cellText(row, { key, isFlag }) {
  const value = row[key];
  if (isFlag && typeof value !== "string") return isSet(value) ? "yes" : "";
  if (Array.isArray(value)) return value.join("; ");
  return isGroup(value) ? leakInWords(value) : textOf(value);
}

function leakInWords({ orifice, boil_off: boilOff, flange_gap: gap, ...others }) {
  const given = (...parts) => parts.filter(Boolean).join(", ");
  return given(
    orifice && `orifice ${given(orifice.area, orifice.diameter && `⌀ ${orifice.diameter}`, orifice.discharge_coefficient && `Cd ${orifice.discharge_coefficient}`, orifice.model)}`,
    boilOff && `boil-off ${boilOff}`,
    gap && `flange gap ${given(gap.gap, gap.inner_diameter && `${gap.inner_diameter} to ${gap.outer_diameter ?? "?"}`, gap.pressure_drop)}`,
    ...Object.entries(others).map(([model, values]) => `${keyAt("components", "leak", model).label} ${isGroup(values) ? given(...Object.values(values)) : values}`),
  );
}

// What a cell holds once `text` is typed or pasted into it.
export const cellValue = (text, { isList, isTypedList }) => (isList || isTypedList ? text.split(";").map((name) => name.trim()).filter(Boolean) : text);
