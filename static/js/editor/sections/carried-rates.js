// The document's own library: rates from another site, under keys that this site does not have.

import { keyAt } from "../declared/keys.js";
import { button, h, newId } from "../dom.js";
import { draft } from "../draft.js";
import { redraw } from "../entries.js";
import { fields } from "../form.js";
import { placeOf, setValue } from "../paths.js";

// It outlasts a visit to another section.
let typedKey = "";

export function carriedRates(form) {
  return form.more(keyAt("library").fold, [["library"]], () => {
    const key = h("input", { id: newId(), type: "text", autocomplete: "off", value: typedKey, oninput: () => (typedKey = key.value) });
    const rateField = (name) => form.text(["library", name], name, { hint: "With its unit, such as 4e-7 /h. Empty it to remove the key." });
    const add = () => {
      const path = ["library", key.value.trim()];
      if (!path[1]) return key.focus();
      typedKey = "";
      // A space holds the key in place until its rate is typed. The server takes it as not given.
      draft.change((tree) => setValue(tree, path, form.value(path) ?? " "), { place: "library" });
      redraw(placeOf(path));
      return document.activeElement.select();
    };
    return form.group(["library"], h("div", { class: "card" },
      h("p", { class: "hint" }, keyAt("library").help),
      fields(Object.keys(draft.tree.library ?? {}).map(rateField)),
      h("div", { class: "filters" }, h("div", { class: "field" }, h("label", { for: key.id }, "New key"), key), button("Add the key", add))));
  });
}
