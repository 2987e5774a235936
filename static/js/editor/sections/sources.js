// The sources of gas. A mode may replace any of a source's fields, so both sections draw them.

import { h } from "../dom.js";
import { entryList } from "../entries.js";
import { card, fields } from "../form.js";
import { gasField } from "../gas-field.js";
import { textOf } from "../paths.js";
import { unavailabilityFields } from "../rate-picker.js";

export function sourcesSection(form) {
  const empty = h("p", { class: "muted" }, "None yet. A leak that is given as a plain gas flow needs none, but then it never runs out.");
  return card("Sources", "What can escape: a dewar, a bank of cylinders, a supply line. Vessels that empty together are one source.",
    entryList(form, "sources", (path, nameField) => sourceFields(form, path, { nameField }), { empty }));
}

// With `original`, the fields are a mode's changes to that source.
export function sourceFields(form, path, { nameField, original }) {
  const at = (key) => [...path, key];
  const otherwise = (key, standard) => textOf(original?.[key]) || standard;
  return [
    fields(
      nameField,
      gasField(form, at("gas"), original?.gas),
      form.text(at("inventory"), "Inventory", {
        standard: otherwise("inventory", "unlimited"),
        hint: "All that can escape: 160 L liquid, 20 kg, 250 scf as on a cylinder's label, or its water volume: 50 L at 200 bar.",
      })),
    form.more("Pressure, temperature and greatest flow", ["pressure", "temperature", "max_flow"].map(at), () => fields(
      stateFields(form, path, otherwise),
      form.text(at("max_flow"), "Greatest flow", {
        standard: otherwise("max_flow", "unlimited"),
        hint: "No leak exceeds it, such as the 514 scfm that a restrictor passes.",
      }))),
    form.more("Isolation valve", [at("isolation")], () => valveFields(form, at("isolation"), original)),
  ];
}

export function stateFields(form, path, otherwise = () => undefined) {
  return [
    form.text([...path, "pressure"], "Pressure of the source", {
      standard: otherwise("pressure"),
      hint: "For an orifice or a flash. psig and barg are gauge; psia and bar are absolute.",
    }),
    form.text([...path, "temperature"], "Temperature of the source", {
      standard: otherwise("temperature"),
      suggestions: ["saturated liquid", "saturated vapor", "294 K"],
      hint: "For an orifice: saturated liquid, saturated vapor, or such as 4.8 K.",
    }),
  ];
}

function valveFields(form, path, original) {
  const triggers = [["", "Default (the oxygen alarm)"], ["alarm", "The oxygen alarm"], ["process", "A flow or pressure switch"]];
  const meaning = original
    ? "Filled in, this takes the place of the source's whole valve. If the valve is out of service, let it fail with a probability of 1."
    : "It stops only the rows that are marked Isolated: those downstream of it.";
  return form.group(path, h("div", {},
    h("p", { class: "hint" }, meaning),
    fields(
      unavailabilityFields(form, [...path, "unavailability"], "Valve fails when needed"),
      form.choice([...path, "trigger"], "Closed by", triggers, { hint: "A switch needs no oxygen detection." }),
      form.text([...path, "delay"], "Time to close", { standard: "none", hint: "From the signal until the flow ends, such as 5 s." }))));
}
