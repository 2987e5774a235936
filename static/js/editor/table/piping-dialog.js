// "Add a piping run": its sizes and counts, and the rows that the server makes of them.

import { drawKey } from "../declared/fields.js";
import { keyAt } from "../declared/keys.js";
import { openDialog } from "../dialog.js";
import { counted, fill, h } from "../dom.js";
import { draft } from "../draft.js";
import { fields, Form } from "../form.js";
import { page } from "../page.js";
import { namesIn } from "../references.js";
import { ask, newestOnly } from "../server.js";
import { cellText, INPUT_COLUMNS } from "./columns.js";
import { keepRun, unfinishedRun } from "./unfinished-run.js";

const PREVIEWED = ["name", "failure_mode", "count", "leak"];
const [LARGE_BORE, BORE, WALL] = page.units === "si" ? ["50.8 mm", "26.6 mm", "3.4 mm"] : ["2 in", "1.049 in", "0.133 in"];

// Resolves to the rows to add, if any. After Escape, the typing is back when the dialog next opens.
export function askForPipingRun() {
  const sources = namesIn(draft.tree, "sources");
  const unfinished = unfinishedRun();
  const run = unfinished ?? (sources.length === 1 ? { source: sources[0] } : {});
  const preview = h("div");
  const outcome = h("span", { class: "outcome", role: "status" });
  let wasRefused = false;
  const show = ({ rows, problems }) => {
    // A field that has not been reached yet is no fault until the engineer asks for the rows.
    form.paint({ problems: problems.filter(({ place }) => wasRefused || place in run) });
    fill(preview, rows.length > 0 && previewTable(rows));
    fill(outcome, rows.length > 0 && `This makes ${counted(rows.length, "row")}.`);
  };
  const fail = (refusal) => fill(outcome, h("span", { class: "field-error" }, refusal.message));
  const check = newestOnly("piping/", show, fail);
  const change = (mutate) => {
    mutate(run);
    keepRun(run);
    check({ run });
  };
  const form = new Form({ model: { tree: run, change } });
  const onConfirm = () => ask("piping/", { run }).then((answer) => {
    if (answer.rows.length) return close(answer.rows);
    wasRefused = true;
    show(answer);
    return form.reveal(answer.problems[0].place);
  }, fail);
  const { done, close } = openDialog("Add a piping run", [runFields(form, sources), preview], { confirm: "Add the rows", onConfirm, outcome });
  if (unfinished) check({ run });
  return done.then((answer) => {
    if (answer !== undefined) keepRun(null);
    return answer;
  });
}

function runFields(form, sources) {
  const choices = (names) => names.map((name) => [name, name]);
  const count = (key, label, hint) => form.text([key], label, { standard: "0", hint });
  const noSize = "The table gives no size. Give an area, or “full bore”.";
  return [
    h("p", { class: "hint" }, `Each way that the FESHM 4240 leak table lets these parts fail becomes a row. No hole is larger than the bore, and large leaks apply only above a bore of ${LARGE_BORE}.`),
    fields(
      form.text(["name"], "Name of the run", { hint: "Such as LN2 supply." }),
      form.choice(["source"], "Source", choices(sources), { hint: sources.length ? "It needs a pressure and a temperature." : "Add one first, under Sources." }),
      form.text(["length"], "Length", { hint: "Such as 30 m." }),
      form.text(["bore"], "Bore", { hint: `The inner diameter, such as ${BORE}, or a size: DN25, NPS 1 sch 10.` }),
      form.text(["wall"], "Wall", { hint: `For welds: such as ${WALL}.` }),
      count("welds", "Welds", "How many."),
      count("reinforced_flanges", "Flanges, reinforced gasket", "Metal or spiral-wound."),
      count("soft_flanges", "Flanges, soft gasket", "Its gasket can blow out."),
      form.text(["blowout_area"], "Hole of a gasket blowout", { hint: noSize }),
      count("valves", "Valves", "Of any kind but relief."),
      form.text(["valve_leak_area"], "Hole of a valve leak", { hint: noSize }),
      form.text(["feed_length"], "Pipe before the run", { hint: "From the source to the nearest point of this run in the room; count only pipe no wider than the bore. A rupture then flows along it, from that end alone. Empty: an orifice of the full bore." }),
      form.flag(["isolated"], "Isolated", { hint: "All of it is downstream of the source's valve." })),
    form.more("Discharge coefficient, model and zone", ["discharge_coefficient", "model", "zone"].map((key) => [key]), () => fields(
      ["discharge_coefficient", "model"].map((name) => drawKey(form, keyAt("components", "leak", "orifice", name), [name])),
      form.choice(["zone"], "Zone", [["", "The whole room"], ...choices(namesIn(draft.tree, "zones"))]))),
  ];
}

function previewTable(rows) {
  const columns = INPUT_COLUMNS.filter(({ key }) => PREVIEWED.includes(key));
  const text = (row, column) => cellText(row, column) || row.length;
  return h("table", {},
    h("caption", {}, "The rows to be added"),
    h("thead", {}, h("tr", {}, columns.map(({ key, label }) => h("th", { scope: "col" }, key === "count" ? "Amount" : label)))),
    h("tbody", {}, rows.map((row) => h("tr", {}, columns.map((column) => h("td", {}, text(row, column)))))));
}
