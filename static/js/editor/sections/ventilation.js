// Ventilation, and the power and detection that safeguards depend on.

import { namedEntries, sectionCards } from "../declared/cards.js";
import { drawKeys } from "../declared/fields.js";
import { keyAt, placed } from "../declared/keys.js";
import { card } from "../form.js";
import { addFan } from "../mode-contents.js";

export function ventilationSection(form) {
  return [
    card("Ventilation", keyAt("fans").help,
      drawKeys(form, placed([keyAt("natural_ventilation")], [])),
      namedEntries(form, "fans", { onAdd: addFan })),
    sectionCards(form, "ventilation", ["natural_ventilation", "fans"], ["What safeguards depend on", "Leave empty what the area does not have."]),
  ];
}
