// The form fields of declared keys. A section passes its own drawing only for a key that is special.

import { button, fill, h } from "../dom.js";
import { draft } from "../draft.js";
import { redraw } from "../entries.js";
import { fields } from "../form.js";
import { gasField } from "../gas-field.js";
import { isGroup, placeOf, setValue, textOf } from "../paths.js";
import { unavailabilityFields } from "../rate-picker.js";
import { namesIn } from "../references.js";
import { digestOf } from "./digest.js";
import { choicesOf, keysIn, placed } from "./keys.js";

/** @typedef {import("./keys.js").Key} Key */
/** @typedef {import("./keys.js").Path} Path */
/** @typedef {import("./keys.js").Placed} Placed */

/**
 * @typedef {object} Options
 * @property {Record<string, (path: Path, key: Key) => unknown>} [special] By a key's name.
 * @property {Record<string, unknown>} [unchanged] The values that empty fields stand for, in a mode's changes.
 */

// As in `1.5 m, 9 m`. With two units, `5 ft, 6 in` may be one value.
const COMMA_BETWEEN_LIKE_UNITS = /(?<=[\d ])([a-z]+),(?= *[\d.,]+ *\1\b)/g;

/** @param {Key} key */
const isBlock = ({ kind, entry }) => ["group", "by_name"].includes(kind) || Boolean(entry?.keys ?? entry?.entry);

/**
 * The open fields in one grid, then each larger part and each fold.
 * @param {any} form
 * @param {Placed[]} keys
 * @param {Options} [options]
 * @returns {unknown[]}
 */
export function drawKeys(form, keys, options = {}) {
  /** @param {Placed} each */
  const draw = ({ key, path }) =>
    options.special?.[key.name] ? options.special[key.name](path, key) : drawKey(form, key, path, options.unchanged);
  /** @param {Placed[]} some */
  const grid = (some) => {
    const small = some.filter(({ key }) => !isBlock(key));
    const lines = small.map((each) => [each.key.starts_line && h("div", { class: "new-line" }), draw(each)]);
    return small.length > 0 && fields(lines);
  };
  /** @param {string} fold */
  const drawFold = (fold) => {
    const inside = keys.filter(({ key }) => key.fold === fold);
    const content = () => h("div", {}, grid(inside), inside.filter(({ key }) => isBlock(key)).map(draw));
    return form.more(
      fold,
      inside.map(({ path }) => path),
      content,
      () => digestOf(form, inside),
    );
  };
  const later = keys.map((each) => {
    const { fold } = each.key;
    if (!fold) return isBlock(each.key) && draw(each);
    return each === keys.find(({ key }) => key.fold === fold) && drawFold(fold);
  });
  return [grid(keys.filter(({ key }) => !key.fold)), ...later];
}

/**
 * @param {any} form
 * @param {Key} key
 * @param {Path} path
 * @param {Record<string, unknown>} [unchanged]
 * @returns {unknown}
 */
export function drawKey(form, key, path, unchanged = {}) {
  const { kind, prompt, help: hint, suggestions } = key;
  if (kind === "group") {
    return form.group(path, h("div", {}, introduction(key), drawKeys(form, placed(keysIn(key), path))));
  }
  if (kind === "by_name") return valuesByName(form, key, path);
  if (kind === "list" && isBlock(key)) return innerList(form, key, path);
  if (kind === "list") return key.refers_to ? nameBoxes(form, key, path) : valuesInALine(form, key, path);
  if (key.refers_to) {
    const names = namesIn(draft.tree, key.refers_to).map((/** @type {string} */ name) => [name, name]);
    return form.choice(path, prompt, [["", "None"], ...names], { hint });
  }
  if (kind === "choice") return form.choice(path, prompt, choicesOf(key), { hint });
  if (kind === "flag") return form.flag(path, prompt, { hint });
  if (kind === "prose") return form.prose(path, prompt, { hint, rows: 2 });
  if (kind === "gas") return gasField(form, key, path, unchanged[key.name]);
  if (kind === "unavailability") return unavailabilityFields(form, path, prompt, hint, keysIn(key)[1]);
  const standard = textOf(unchanged[key.name]) || key.empty;
  return form.text(path, prompt, { hint, standard, suggestions, readOnly: key.is_fixed });
}

/** @param {Key} key */
const introduction = ({ help }) => help && h("p", { class: "hint" }, help);

/**
 * Each name in the list that the key refers to, and any other that it holds, so that this can be cleared.
 * @param {any} form
 * @param {Key} key
 * @param {Path} path
 * @returns {string[]}
 */
export function namesFor(form, key, path) {
  const listed = key.refers_to ? namesIn(draft.tree, key.refers_to) : [];
  const held = form.value(path);
  return [...new Set([...listed, ...Object.keys(isGroup(held) ? held : {})])];
}

/** @type {(form: any, key: Key, path: Path) => unknown} */
function valuesByName(form, key, path) {
  const each = namesFor(form, key, path).map((name) => ({
    ...key,
    entry: undefined,
    ...key.entry,
    name,
    prompt: name,
  }));
  return drawKeys(
    form,
    placed(
      each.map((one) => ({ ...one, fold: "", refers_to: "" })),
      path,
    ),
  );
}

/** @type {(form: any, key: Key, path: Path) => unknown} */
function valuesInALine(form, key, path) {
  /** @type {(tree: object, text: string) => void} */
  const write = (tree, text) =>
    setValue(
      tree,
      path,
      text
        .replace(COMMA_BETWEEN_LIKE_UNITS, "$1;")
        .split(";")
        .map((part) => part.trim())
        .filter(Boolean),
    );
  const read = () => (form.value(path) ?? []).map(textOf).join("; ");
  const hint = `${key.help ?? ""} Put a semicolon between two.`.trim();
  return form.text(path, key.prompt, { hint, standard: key.empty, read, write });
}

/** @type {(form: any, key: Key, path: Path) => unknown} */
export function nameBoxes(form, key, path) {
  const options = h("div");
  /** @type {Map<string, HTMLInputElement>} */
  let boxes = new Map();
  const draw = () => {
    /** @type {string[]} */
    const chosen = form.value(path) ?? [];
    const names = [...chosen, ...namesIn(draft.tree, key.refers_to)];
    boxes = new Map(names.map((name) => [name, h("input", { type: "checkbox", checked: chosen.includes(name) })]));
    fill(
      options,
      [...boxes].map(([name, box]) => h("label", { class: "option" }, box, ` ${name}`)),
    );
  };
  // The entries may be renamed in the same section.
  const followNames = () => {
    if (!options.isConnected) draft.removeEventListener("change", followNames);
    else if (namesIn(draft.tree, key.refers_to).some((/** @type {string} */ name) => !boxes.has(name))) draw();
  };
  const oninput = () => {
    const ticked = [...boxes].filter(([, box]) => box.checked).map(([name]) => name);
    const tick = (/** @type {object} */ tree) => setValue(tree, path, ticked);
    draft.change(tick, { place: placeOf(path), stroke: form.stroke });
  };
  draw();
  draft.addEventListener("change", followNames);
  const content = [h("legend", {}, key.prompt), options, h("div", { class: "hint" }, key.help)];
  return form.group(path, h("fieldset", { class: "field", oninput }, content));
}

/** @type {(form: any, key: Key, path: Path) => unknown} */
function innerList(form, key, path) {
  const noun = key.noun ?? "line";
  const keys = keysIn(key);
  /** @type {() => unknown[]} */
  const entries = () => form.value(path) ?? [];
  /** @type {(changed: unknown[], focus: Path) => void} */
  const set = (changed, focus) => {
    draft.change((/** @type {object} */ tree) => setValue(tree, path, changed), { place: placeOf(path) });
    redraw(placeOf(focus));
  };
  const drawn = entries().map((_, index) => {
    /** @type {Path} */
    const at = [...path, index];
    const [grid, ...rest] = keys.length
      ? drawKeys(form, placed(keys, at))
      : [fields(drawKey(form, { ...key, ...key.entry, help: "", prompt: `${key.prompt} ${index + 1}` }, at))];
    const remove = button(`Delete this ${noun}`, () => set(entries().toSpliced(index, 1), path), { class: "small" });
    const line = grid instanceof HTMLElement ? grid : fields();
    line.append(h("div", { class: "beside-fields" }, remove));
    return form.group(at, h("div", {}, line, rest));
  });
  const add = () => {
    const first = keys.slice(0, 1).map(({ name }) => name);
    set([...entries(), keys.length ? {} : []], [...path, entries().length, ...first]);
  };
  return form.group(path, h("div", { class: "inset" }, introduction(key), drawn, button(`Add a ${noun}`, add)));
}
