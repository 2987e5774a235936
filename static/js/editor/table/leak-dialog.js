// The leak calculators. The server works out the flow as the fields are typed.

import { checker } from "../checker.js";
import { drawKey } from "../declared/fields.js";
import { keyAt, placed } from "../declared/keys.js";
import { editInDialog } from "../dialog.js";
import { fill, h, newId } from "../dom.js";
import { draft } from "../draft.js";
import { fields } from "../form.js";
import { page } from "../page.js";
import { isGroup, isWithin, nameOf, placeOf, setValue, textOf } from "../paths.js";
import { namesIn } from "../references.js";

const FLOW_HINT = page.units === "si" ? "Such as 1100 Nm^3/h, 57 g/s or 1400 L/h liquid." : "Such as 729 scfm, 57 g/s or 357 gal/h liquid.";
const drawEach = (form, keys, path) => placed(keys, path).map(({ key, path: at }) => drawKey(form, key, at));
const modelKind = (model) => ({
  label: model.title,
  meaning: model.meaning ?? model.help,
  needsState: model.needs_state,
  fields: (form, path) => (model.keys ? drawEach(form, model.keys, [...path, model.name]) : drawEach(form, [model], path)),
});

const KINDS = {
  flow: {
    label: "A known flow",
    meaning: "A constant flow, until the source is empty or the release is stopped.",
    fields: (form, path) => form.text(path, "Flow", { hint: FLOW_HINT }),
  },
  ...Object.fromEntries(keyAt("components", "leak").keys.map((model) => [model.name, modelKind(model)])),
  sudden: { label: "Sudden: everything at once", meaning: "The source's whole inventory displaces air at once. No safeguard reduces it." },
  flash: {
    label: "Flash: what boils as the pressure drops",
    meaning: "The part of the liquid that boils at once on dropping to 1 atm. The liquid that stays behind needs a row of its own.",
    needsState: true,
  },
};

function kindOf(leak, place) {
  const kinds = isGroup(leak) ? Object.keys(leak) : leak ? [textOf(leak).trim().toLowerCase(), "flow"] : [];
  return [...kinds, place.split(".")[2], "orifice"].find((kind) => Object.hasOwn(KINDS, kind ?? ""));
}

export async function openLeakCalculator(index, place = "") {
  const rowPath = ["components", index];
  const path = [...rowPath, "leak"];
  const outcome = h("span", { class: "outcome", role: "status" });
  const showOutcome = () => {
    const flow = checker.echoes[placeOf(path)];
    const isFaulty = checker.problems.some((problem) => problem.place === placeOf(path));
    outcome.hidden = !flow || isFaulty || !isGroup(draft.tree.components[index].leak);
    fill(outcome, ["waiting", "failed"].includes(checker.status) ? "Calculating…" : ["The leak is ", h("strong", {}, flow), ", before any limit on the source's flow."]);
  };
  checker.addEventListener("update", showOutcome);
  showOutcome();
  await editInDialog(`Leak of row ${index + 1}`, (form) => {
    const select = h("select", { id: newId() }, Object.entries(KINDS).map(([value, { label }]) => h("option", { value }, label)));
    const details = h("div");
    // What was typed for another kind comes back when that kind is chosen again.
    const typed = { sudden: "sudden", flash: "flash" };
    let kind = (select.value = kindOf(form.value(path), place));
    const draw = () => fill(details, kindFields(form, rowPath, KINDS[kind]));
    select.addEventListener("input", () => {
      typed[kind] = form.value(path);
      kind = select.value;
      draft.change((tree) => setValue(tree, path, typed[kind]), { place: placeOf(path), stroke: form.stroke });
      draw();
    });
    draw();
    const sources = [["", "None"], ...namesIn(draft.tree, "sources").map((name) => [name, name])];
    return [
      fields(
        h("div", { class: "field" }, h("label", { for: select.id }, "Kind of leak"), select),
        form.choice([...rowPath, "source"], "Source", sources, { onInput: draw })),
      details,
    ];
  }, { place: isWithin(place, placeOf(path)) && place, outcome });
  checker.removeEventListener("update", showOutcome);
}

function kindFields(form, rowPath, { meaning, needsState, fields: ownFields }) {
  const path = [...rowPath, "leak"];
  const name = textOf(form.value([...rowPath, "source"])).trim();
  const source = (draft.tree.sources ?? []).findIndex((entry) => nameOf(entry) === name);
  // The group comes first, so that a known flow's own field takes its place.
  const group = form.group(path, h("div", {}, h("p", { class: "hint" }, meaning)));
  group.lastChild.before(fields(ownFields?.(form, path)));
  return [
    group,
    needsState && source >= 0 && h("fieldset", {},
      h("legend", { class: "hint" }, `These belong to “${name}”, and hold for all of its rows.`),
      fields(drawEach(form, [keyAt("sources", "pressure"), keyAt("sources", "temperature")], ["sources", source]))),
  ];
}
