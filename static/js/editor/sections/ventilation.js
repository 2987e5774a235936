// Ventilation, and the power and detection that safeguards depend on.

import { h } from "../dom.js";
import { entryList } from "../entries.js";
import { card, fields } from "../form.js";
import { addFan } from "../mode-contents.js";
import { unavailabilityFields } from "../rate-picker.js";

export function ventilationSection(form) {
  return [
    card("Ventilation", "Count fresh air only. Air that is recirculated brings no oxygen.",
      fields(form.text(["natural_ventilation"], "Natural ventilation", {
        standard: "none",
        hint: "Fresh air that comes with every fan off, such as 50 cfm or 0.5 ACH.",
      })),
      entryList(form, "fans", (path, nameField) => fanFields(form, path, nameField), { empty: h("p", { class: "muted" }, "There is no fan."), onAdd: addFan })),
    card("What safeguards depend on", "Leave empty what the area does not have.",
      form.more("Electrical power", [["power"]], () => powerFields(form)),
      form.more("Oxygen detection", [["detection"]], () => detectionFields(form))),
  ];
}

function fanFields(form, path, nameField) {
  const at = (key) => [...path, key];
  const starts = [["", "Default (it always runs)"], ["always", "It always runs"], ["on-alarm", "On the oxygen alarm"]];
  return [
    fields(
      nameField,
      form.choice(at("direction"), "Direction", [["exhaust", "Exhaust"], ["supply", "Supply"]], { hint: "Exhaust draws room air out. Supply blows fresh air in." }),
      form.text(at("flow"), "Flow of each fan", { hint: "Fresh air only, not recirculation: 1800 cfm, 3000 m^3/h or 6 ACH." }),
      h("div", { class: "new-line" }),
      unavailabilityFields(form, at("unavailability"), "Fan fails when needed")),
    form.more("Several fans, derating, start on the alarm", ["count", "derating", "start", "delay", "ramp"].map(at), () => fields(
      form.text(at("count"), "Number of fans", { standard: "1", hint: "All alike. Each fails independently." }),
      form.text(at("derating"), "Derating", { standard: "1", hint: "It multiplies the flow, such as 0.8 for worn belts or filters." }),
      form.choice(at("start"), "Start", starts, { hint: "A start on the alarm needs oxygen detection, below." }),
      form.text(at("delay"), "Delay after the alarm", { standard: "none", hint: "Until it begins to turn, such as 10 s." }),
      form.text(at("ramp"), "Ramp", { standard: "none", hint: "From then until full flow, such as 3 min." }))),
  ];
}

function powerFields(form) {
  const at = (key) => ["power", key];
  return form.group(["power"], h("div", {},
    h("p", { class: "hint" }, "Without power no fan, alarm or valve acts. Left empty, power never fails."),
    fields(
      unavailabilityFields(form, at("unavailability"), "Power is off when needed"),
      form.text(at("outage_duration"), "Length of an outage", { standard: "endless", hint: "After it the safeguards work again, such as 1 h." }),
      h("div", { class: "new-line" }),
      unavailabilityFields(form, at("backup_unavailability"), "Backup power fails", "Empty if there is none."))));
}

function detectionFields(form) {
  return form.group(["detection"], h("div", {},
    h("p", { class: "hint" }, "It starts the fans and closes the valves that wait for the alarm. No credit is taken for what people do."),
    fields(
      form.text(["detection", "threshold"], "Alarm threshold", { hint: "The oxygen level that sets it off, usually 19.5 %." }),
      unavailabilityFields(form, ["detection", "unavailability"], "Detection fails when needed")),
    form.more("Carbon dioxide sensor", [["detection", "co2_threshold"]], () => fields(
      form.text(["detection", "co2_threshold"], "CO₂ threshold", { standard: "none", hint: "The level that sets off the same alarm, such as 1.5 %." })))));
}
