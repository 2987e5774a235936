// The columns of the component table, and the text of a cell.

import { isSet } from "../form.js";
import { isGroup, textOf } from "../paths.js";

// `width` is in pixels. `standard` is what an empty cell stands for. `names` is the list that it refers to.
// A column that is not `usual` shows once a row uses it.
export const INPUT_COLUMNS = [
  { key: "name", label: "Name", width: 170, usual: true, hint: "What fails, such as Fill valves. Names may repeat." },
  { key: "failure_mode", label: "Failure mode", width: 122, usual: true, hint: "How it fails, such as external leak. Each way takes its own row." },
  { key: "count", label: "Count", width: 64, usual: true, isNumber: true, standard: "1", hint: "How many such items there are." },
  {
    key: "failure_rate", label: "Failure rate", width: 238, usual: true, isQuantity: true,
    hint: "Of one item. Type words to search the library, or a rate such as 1e-8 /h, 2 /yr or 3e-2 /demand, with its basis.",
  },
  {
    key: "leak", label: "Leak", width: 135, usual: true,
    hint: "A flow such as 729 scfm, 57 g/s or 357 gal/h liquid; sudden; flash; or use the calculator for an orifice, boil-off or flange gap.",
  },
  { key: "source", label: "Source", width: 115, usual: true, names: "sources", hint: "What escapes. With none, a plain gas flow never runs out." },
  { key: "sources", label: "Several sources", width: 150, isList: true, hint: "In place of one source: all that are released at once, as by an earthquake." },
  { key: "amount", label: "Amount", width: 105, hint: "The most that this row releases, such as 10 L liquid between two valves, or 10 % of the inventory." },
  { key: "demands", label: "Demands", width: 105, isQuantity: true, hint: "With a rate per demand: how often each item is used, such as 20 /yr. On a planned row: how often it happens." },
  { key: "length", label: "Length", width: 80, isQuantity: true, hint: "With a rate per length: the length of each item, such as 30 m." },
  { key: "diameter_to_wall", label: "Diameter / wall", width: 86, isNumber: true, hint: "With a weld rate that asks for it: the pipe's diameter over its wall thickness." },
  {
    key: "conditional_probability", label: "Conditional probability", width: 102, isNumber: true, standard: "1",
    hint: "The chance, from 0 to 1, that the failure leads to this leak. Give its basis.",
  },
  { key: "duration", label: "Duration", width: 84, isQuantity: true, hint: "The release ends after this, such as 30 min. Take no credit for what people do after an alarm." },
  { key: "zone", label: "Zone", width: 125, names: "zones", hint: "The pocket that the gas fills. With none, it mixes with the whole room." },
  { key: "modes", label: "Modes", width: 150, isList: true, standard: "all", hint: "The modes in which this can happen." },
  { key: "isolated", label: "Isolated", width: 74, isFlag: true, hint: "It is downstream of the source's isolation valve, which stops it." },
  { key: "planned", label: "Planned", width: 74, isFlag: true, hint: "A certain release, such as a purge or normal boil-off. It has no failure rate. For a fill, give its demands." },
  { key: "fatality_factor", label: "Fixed F", width: 72, isNumber: true, hint: "A fatality factor, from 0 to 1, in place of the calculated one. Give its basis." },
  { key: "basis", label: "Basis", width: 260, isProse: true, hint: "Where the count, the rate and the leak come from, such as a drawing's number." },
];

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

function leakInWords({ orifice, boil_off: boilOff, flange_gap: gap }) {
  const given = (...parts) => parts.filter(Boolean).join(", ");
  return given(
    orifice && `orifice ${given(orifice.area, orifice.diameter && `⌀ ${orifice.diameter}`, orifice.discharge_coefficient && `Cd ${orifice.discharge_coefficient}`, orifice.model)}`,
    boilOff && `boil-off ${boilOff}`,
    gap && `flange gap ${given(gap.gap, gap.inner_diameter && `${gap.inner_diameter} to ${gap.outer_diameter ?? "?"}`, gap.pressure_drop)}`,
  );
}
