// The leak calculators. The server works out the flow as the fields are typed.

import { checker } from "../checker.js";
import { editInDialog } from "../dialog.js";
import { fill, h, newId } from "../dom.js";
import { draft } from "../draft.js";
import { fields } from "../form.js";
import { isGroup, isWithin, nameOf, placeOf, setValue, textOf } from "../paths.js";
import { namesIn } from "../references.js";
import { stateFields } from "../sections/sources.js";

export const ORIFICE_MODELS = [["", "Default (equilibrium)"], ["equilibrium", "Equilibrium"], ["frozen", "Frozen"]];
export const MODEL_HINT = "Frozen is a liquid that has no time to boil in a thin wall. It gives up to several times more.";
export const COEFFICIENT_HINT = "About 0.62 for a sharp edge, and up to 1 for a smooth nozzle or a clean break.";

const KINDS = {
  flow: {
    label: "A known flow",
    meaning: "A constant flow, until the source is empty or the release is stopped.",
    fields: (form, path) => form.text(path, "Flow", { hint: "Such as 729 scfm, 57 g/s or 357 gal/h liquid." }),
  },
  orifice: {
    label: "Orifice: a hole or a broken line",
    meaning: "The real fluid's flow from the source's pressure and temperature, choked where it chokes. Give the area or the diameter.",
    needsState: true,
    fields: (form, path) => [
      form.text([...path, "orifice", "area"], "Area of the hole", { hint: "Such as 10 mm^2." }),
      form.text([...path, "orifice", "diameter"], "Or its diameter", { hint: "Such as 1/4 in." }),
      form.text([...path, "orifice", "discharge_coefficient"], "Discharge coefficient", { standard: "0.65", hint: COEFFICIENT_HINT }),
      form.choice([...path, "orifice", "model"], "Model", ORIFICE_MODELS, { hint: MODEL_HINT }),
    ],
  },
  boil_off: {
    label: "Boil-off from a heat load",
    meaning: "The heat divided by the liquid's latent heat at 1 atm.",
    fields: (form, path) => form.text([...path, "boil_off"], "Heat load", { hint: "Such as 550 W." }),
  },
  flange_gap: {
    label: "Gap between two flanges",
    meaning: "Cold vapor that escapes through the ring between two flange faces.",
    fields: (form, path, at = (key) => [...path, "flange_gap", key]) => [
      form.text(at("inner_diameter"), "Inner diameter", { hint: "Of the flange face, such as 14 in." }),
      form.text(at("outer_diameter"), "Outer diameter", { hint: "Of the flange face, such as 18 in." }),
      form.text(at("gap"), "Gap", { hint: "Between the faces, such as 0.010 in." }),
      form.text(at("pressure_drop"), "Pressure drop", { hint: "The difference across the gap, such as 5 psi." }),
      form.text(at("friction_factor"), "Friction factor", { standard: "calculated", hint: "Darcy's. If empty, it follows from the flow." }),
    ],
  },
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
      fields(stateFields(form, ["sources", source]))),
  ];
}
