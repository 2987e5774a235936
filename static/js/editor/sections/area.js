// The area, and the zones within it.

import { sectionCards } from "../declared/cards.js";
import { drawKeys } from "../declared/fields.js";
import { keyAt, keysIn, placed } from "../declared/keys.js";
import { card } from "../form.js";
import { offersWithin } from "../offers.js";

export function areaSection(form) {
  const own = placed(keysIn(keyAt("area")), ["area"]);
  const keys = [...own.filter(({ key }) => !key.is_fixed), ...placed([keyAt("title"), keyAt("standard")], []), ...own.filter(({ key }) => key.is_fixed)];
  const area = card("Area", "Type each quantity with its unit, in any usual spelling. How it was read appears below it.", drawKeys(form, keys).toSpliced(1, 0, offersWithin("area")));
  area.append(document.getElementById("standard-differences").content.cloneNode(true));
  return [form.group(["area"], area), offersWithin("zones"), sectionCards(form, "area", ["area", "title", "standard"])];
}
