// The lists of named entries (zones, fans, sources and modes): adding, naming and deleting.

import { mentionsOf, namesAt } from "./declared/mentions.js";
import { capitalised, keyAt, nounOf } from "./declared/keys.js";
import { openDialog } from "./dialog.js";
import { button, counted, fill, h } from "./dom.js";
import { draft } from "./draft.js";
import { nameOf, placeOf } from "./paths.js";
import { dependentRows, knownAs, namesIn, removeEntry, renamer, usersOf } from "./references.js";

// Asks for the section to be drawn again, with the focus on `place`.
export function redraw(place) {
  document.dispatchEvent(new CustomEvent("editor:redraw", { detail: place }));
}

// `fieldsOf(path, nameField)` gives one entry's content, and `actionsOf(entry)` its further buttons.
export function entryList(form, list, fieldsOf, { empty, onAdd = () => addEntry(list), actionsOf }) {
  const entries = (draft.tree[list] ?? []).map((entry, index) => entryBlock(form, list, index, fieldsOf, actionsOf));
  const add = button(`Add a ${nounOf(list)}`, onAdd);
  return form.group([list], h("div", {}, entries.length ? entries : empty, add));
}

// `before` are entries to add with it, and `alongside(name)` changes more, all in the same step.
export function addEntry(list, before = [], alongside) {
  const taken = [...namesIn(draft.tree, list), ...mentionsOf(draft.tree, list).flatMap(namesAt)];
  const entries = [...(draft.tree[list] ?? []), ...before];
  let number = entries.length + 1;
  while (taken.includes(`${capitalised(nounOf(list))} ${number}`)) number += 1;
  const name = `${capitalised(nounOf(list))} ${number}`;
  draft.change((tree) => {
    tree[list] = [...entries, { name }];
    alongside?.(name);
  }, { place: list });
  redraw(placeOf([list, entries.length, "name"]));
  document.activeElement.select?.();
}

function entryBlock(form, list, index, fieldsOf, actionsOf) {
  const path = [list, index];
  const entry = draft.tree[list][index];
  const title = () => nameOf(entry) || `${capitalised(nounOf(list))} ${index + 1}`;
  const heading = h("h3", {}, title());
  let rename = null;
  const nameField = form.text([...path, "name"], keyAt(list, "name").prompt, {
    hint: keyAt(list, "name").help,
    write: (tree, text) => (rename ??= renamer(tree, list, entry))(text),
    onInput: () => fill(heading, title()),
  });
  nameField.addEventListener("focusout", () => (rename = null));
  const remove = button(`Delete this ${nounOf(list)}`, () => deleteEntry(list, entry), { class: "small" });
  const head = h("div", { class: "card-head" }, heading, h("div", { class: "actions" }, actionsOf?.(entry), remove));
  return form.group(path, h("div", { class: "entry", role: "group", "aria-label": `${capitalised(nounOf(list))} ${index + 1}` }, head, fieldsOf(path, nameField)));
}

async function deleteEntry(list, entry) {
  const name = knownAs(draft.tree, list, entry);
  const { rows, others } = usersOf(draft.tree, list, name);
  const fate = rows.length || others.length ? await askFateOfUsers(list, name, rows, others) : {};
  if (!fate) return;
  draft.change((tree) => removeEntry(tree, list, entry, fate), { place: list, isBulk: true });
  redraw(list);
}

async function askFateOfUsers(list, name, rows, others) {
  const dependent = dependentRows(draft.tree, list, name).length;
  const fates = [
    ["Keep them, marked as to be corrected", {}],
    ...namesIn(draft.tree, list).filter((other) => other !== name).map((other) => [`Move them to “${other}”`, { moveTo: other }]),
    ["Delete them too", { deleteRows: true }],
  ];
  const radios = fates.map((_, index) => h("input", { type: "radio", name: "fate", checked: index === 0 }));
  const content = [
    [...Map.groupBy(others, ({ top }) => top)].map(([top, mentions]) => h("p", {}, `Its settings in ${counted(mentions.length, nounOf(top))} go with it.`)),
    rows.length > dependent && h("p", {}, `Rows that have other ${list} too keep those: ${rows.length - dependent}.`),
    dependent > 0 && h("fieldset", {},
      h("legend", {}, `Rows that depend on it: ${dependent}`),
      fates.map(([words], index) => h("label", { class: "option" }, radios[index], ` ${words}`))),
  ];
  const isConfirmed = await openDialog(`Delete “${name}”?`, content, { confirm: "Delete", isDanger: true }).done;
  return isConfirmed && fates[radios.findIndex((radio) => radio.checked)][1];
}
