// The equipment list: each entry's questions, by its kind.

import { sectionCards } from "../declared/cards.js";
import { keyAt } from "../declared/keys.js";
import { button, fill, h } from "../dom.js";
import { draft } from "../draft.js";
import { redraw } from "../entries.js";
import { card, fields } from "../form.js";
import { page } from "../page.js";
import { nameOf, textOf } from "../paths.js";
import { namesIn, renamer } from "../references.js";
import { actOn, rowWriter } from "./equipment-rows.js";

/**
 * @typedef {object} Question
 * @property {string} name
 * @property {string} text
 * @property {string} hint
 * @property {string[]} usual
 * @property {string} standard
 * @property {boolean} is_flag
 * @property {boolean} is_for_everyone
 */
/** @typedef {{name: string, title: string, picture: string, questions: Question[]}} Kind */

/** @type {Kind[]} */
const KINDS = page.catalogue;
const YES_OR_NO = [
  ["", "Not given"],
  ["true", "Yes"],
  ["false", "No"],
  ["unknown", "I do not know"],
];

/** @param {any} form */
export function equipmentSection(form) {
  const { help, empty } = keyAt("equipment");
  /** @type {object[]} */
  const entries = draft.tree.equipment ?? [];
  const blocks = entries.map((entry, index) => entryBlock(form, entry, index));
  const adding = h("div", { class: "actions", role: "group", "aria-label": "Add equipment" }, KINDS.map(addButton));
  const list = h("div", {}, blocks.length ? blocks : h("p", { class: "muted" }, empty), h("h3", {}, "Add"), adding);
  const rules = h("div");
  rowWriter.watch(rules, ({ conditions }) => fill(rules, conditions.length > 0 && rulesThatFollow(conditions)));
  return [
    card("Equipment", help, form.group(["equipment"], list)),
    sectionCards(form, "equipment", ["equipment"], ["Conditions"]),
    rules,
  ];
}

/** @param {string[]} conditions */
function rulesThatFollow(conditions) {
  const items = conditions.map((text) => h("li", {}, text));
  return card("Conditions that follow from the answers", "", h("ul", {}, items));
}

/** @param {Kind} kind */
function addButton(kind) {
  const add = () => {
    const taken = namesIn(draft.tree, "equipment");
    let name = kind.title;
    for (let number = 2; taken.includes(name); number += 1) name = `${kind.title} ${number}`;
    const entries = [...(draft.tree.equipment ?? []), { name, kind: kind.name }];
    draft.change((/** @type {any} */ tree) => Object.assign(tree, { equipment: entries }), { place: "equipment" });
    redraw(`equipment[${entries.length - 1}].name`);
  };
  return button(kind.title, add);
}

/** @type {(form: any, entry: any, index: number) => unknown} */
function entryBlock(form, entry, index) {
  const path = ["equipment", index];
  const spelt = textOf(entry.kind).toLowerCase().replace(/[\s_]/g, "-");
  const kind = KINDS.find(({ name }) => name === spelt);
  const heading = h("h3", {}, nameOf(entry));
  /** @type {((text: string) => void) | null} */
  let rename = null;
  const nameField = form.text([...path, "name"], "Name", {
    write: (/** @type {object} */ tree, /** @type {string} */ text) => {
      rename ??= renamer(tree, "equipment", entry);
      rename(text);
    },
    onInput: () => fill(heading, nameOf(entry)),
  });
  nameField.addEventListener("focusout", () => {
    rename = null;
  });
  const questions = kind?.questions ?? [];
  const further = questions.filter((question) => !question.is_for_everyone);
  /** @param {Question} question */
  const draw = (question) => questionField(form, [...path, question.name], question);
  const actions = [
    button("Take its rows over", () => actOn(index, "take-over"), { class: "small" }),
    button("Delete it", () => actOn(index, "delete"), { class: "small" }),
  ];
  const written = h("p", { class: "hint" });
  rowWriter.watch(written, ({ unused }) => {
    const count = draft.tree.components.filter((/** @type {any} */ row) => row.equipment === nameOf(entry)).length;
    const idle = questions.filter(({ name }) => unused.includes(`equipment[${index}].${name}`));
    const note = idle.map(({ text }) => ` The answer to “${text}” is not used, because of the other answers.`);
    fill(written, `${kind?.title ?? "Equipment"}. Its rows under Components: ${count}.`, note);
  });
  const block = h(
    "div",
    { class: "entry", role: "group", "aria-label": `Equipment ${index + 1}` },
    h("div", { class: "card-head" }, heading, h("div", { class: "actions" }, actions)),
    written,
    fields(nameField, questions.filter((question) => question.is_for_everyone).map(draw)),
    form.more(
      "The maker's figures, in place of assumed ones",
      further.map(({ name }) => [...path, name]),
      () => fields(further.map(draw)),
    ),
  );
  return form.group(path, block);
}

/** @type {(form: any, path: (string | number)[], question: Question) => unknown} */
function questionField(form, path, { name, text, hint, usual, standard, is_flag: isFlag }) {
  if (isFlag) return form.choice(path, text, YES_OR_NO, { hint });
  if (name !== "supply") return form.text(path, text, { hint, standard, suggestions: usual.length ? usual : null });
  const own = nameOf(form.value(path.slice(0, -1)));
  const others = namesIn(draft.tree, "equipment").filter((/** @type {string} */ other) => other !== own);
  return form.choice(path, text, [["", "None"], ...others.map((/** @type {string} */ other) => [other, other])]);
}
