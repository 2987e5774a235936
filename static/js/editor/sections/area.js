// The area, and the zones within it.

import { h } from "../dom.js";
import { entryList } from "../entries.js";
import { card, fields } from "../form.js";
import { page } from "../page.js";

export function areaSection(form) {
  const at = (key) => ["area", key];
  const [[, usualStandard]] = page.standards;
  const seldomUsed = ["equipment_volume", "ambient_oxygen", "expand_to_room_pressure", "underground"];
  const area = card("Area", "Type each quantity with its unit, in any usual spelling. How it was read appears below it.",
    fields(
      form.text(at("name"), "Name of the area", { hint: "As it stands on the door." }),
      form.text(at("volume"), "Volume", { hint: "Of the whole room, such as 14000 ft^3, 400 m^3 or 4 x 3 x 3 m." }),
      form.text(at("elevation"), "Elevation", { hint: "Such as 737 ft. With neither this nor a pressure, sea level is assumed." }),
      form.text(at("pressure"), "Air pressure", { hint: "In place of the elevation: the true pressure in the room, such as 740 mmHg." }),
      form.text(["title"], "Title of the assessment", { hint: "It heads the note. If empty, the area's name does." }),
      form.choice(["standard"], "Standard", [["", `Default (${usualStandard})`], ...page.standards], { hint: "It sets the fatality curve and the control measures." }),
      form.text(at("code"), "Code", { readOnly: true, hint: "Fixed once the draft exists." }),
      form.text(at("division"), "Division", { readOnly: true, hint: "Fixed once the draft exists." })),
    form.more("Equipment volume, ambient oxygen, altitude and depth", seldomUsed.map(at), () => fields(
      form.text(at("equipment_volume"), "Equipment volume", { standard: "none", hint: "The space that equipment takes from the air, such as 900 ft^3 or 10 %." }),
      form.text(at("ambient_oxygen"), "Ambient oxygen", { standard: "21 %", hint: "In the fresh air, and in the room before a release." }),
      form.flag(at("expand_to_room_pressure"), "Expand gas to room pressure", { hint: "At altitude a standard cubic foot fills more than a cubic foot." }),
      form.flag(at("underground"), "Underground", { hint: "A tunnel or cavern, where the way out is long." }))));
  const zones = card("Zones", "A pocket where gas may collect instead of mixing with the whole room, such as a pit or the bottom two feet.",
    entryList(form, "zones", (path, nameField) => fields(
      nameField,
      form.text([...path, "volume"], "Volume of the zone", { hint: "Such as 800 ft^3." }),
      form.text([...path, "ventilation_share"], "Share of the ventilation", {
        standard: "0",
        hint: "From 0 to 1: the part of all air flow that reaches it. At 0 it has no detection either.",
      })), { empty: h("p", { class: "muted" }, "None: every release mixes with the whole room.") }));
  return [form.group(["area"], area), zones];
}
