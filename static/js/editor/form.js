// Fields that write to a document as they are typed, and show the server's reading or refusal in place.

import { button, h, newId, setAttribute } from "./dom.js";
import { drawDoubts } from "./doubts.js";
import { draft } from "./draft.js";
import { isWithin, placeOf, setValue, textOf, valueAt } from "./paths.js";

export class Form {
  #holders = new Map();
  #unopened = new Map();
  #digests = new Map();
  #verdict;

  // `model` is the draft, or anything with its `tree` and `change`. One `stroke` makes all edits one step.
  // With `hasDigests`, a fold that has values stays closed, and says them in a line.
  constructor({ model = draft, stroke, hasDigests = false } = {}) {
    this.model = model;
    this.hasDigests = hasDigests;
    this.stroke = stroke;
  }

  value(path) {
    return valueAt(this.model.tree, path);
  }

  // `options` are a `hint`, the `standard` value that an empty field stands for, and those of `field`.
  text(path, label, { standard, suggestions, readOnly, read = () => textOf(this.value(path)), ...options } = {}) {
    const list = suggestions && h("datalist", { id: newId() }, suggestions.map((value) => h("option", { value })));
    const input = h("input", { type: "text", autocomplete: "off", spellcheck: "false", placeholder: standard, list: list?.id, readonly: readOnly });
    input.value = read();
    return this.field(path, label, input, { ...options, beside: [options.beside, list] });
  }

  prose(path, label, { rows = 3, ...options } = {}) {
    const area = h("textarea", { rows });
    area.value = textOf(this.value(path));
    return this.field(path, label, area, { ...options, isWide: true });
  }

  // `choices` are [value, label]. A value in another spelling, or one that no longer exists, is kept as it is.
  choice(path, label, choices, options = {}) {
    const value = textOf(this.value(path));
    const others = choices.some(([key]) => key === value) ? [] : [[value, value || "Choose…"]];
    const select = h("select", {}, [...others, ...choices].map(([key, words]) => h("option", { value: key }, words)));
    select.value = value;
    return this.field(path, label, select, options);
  }

  flag(path, label, options = {}) {
    const box = h("input", { type: "checkbox", checked: isSet(this.value(path)) });
    return this.field(path, label, box, { ...options, write: (tree) => setValue(tree, path, box.checked || undefined) });
  }

  // `write(tree, text)` replaces the plain write; `alsoAt` is another path whose faults belong here.
  field(path, label, control, { hint, beside, isWide, alsoAt, onInput, write = (tree, text) => setValue(tree, path, text) }) {
    const id = (control.id = newId());
    let stroke = {};
    control.setAttribute("aria-describedby", `${hint ? `${id}-hint ` : ""}${id}-feedback`);
    control.addEventListener("focus", () => (stroke = {}));
    control.addEventListener("input", () => {
      this.model.change((tree) => write(tree, control.value), { place: placeOf(path), stroke: this.stroke ?? stroke });
      onInput?.(control.value);
    });
    const feedback = h("div", { id: `${id}-feedback`, class: "feedback" });
    const questions = h("div", { "aria-live": "polite" });
    const element = h("div", { class: isWide ? "field across" : "field" },
      control.type === "checkbox"
        ? h("label", { class: "choice" }, control, ` ${label}`)
        : [h("label", { for: id }, label), h("div", { class: "control" }, control, beside)],
      hint && h("div", { id: `${id}-hint`, class: "hint" }, hint),
      feedback, questions);
    const holder = { element, control, feedback, questions };
    for (const at of alsoAt ? [path, alsoAt] : [path]) this.#holders.set(placeOf(at), holder);
    return element;
  }

  // Makes `element` the place for the faults of `path` that no field of it takes.
  group(path, element) {
    const feedback = element.appendChild(h("div", { class: "feedback of-group" }));
    this.#holders.set(placeOf(path), { element, feedback });
    return element;
  }

  // Fields that a simple case does not need. A value in one of `paths` opens them, or shows in their `digest`.
  more(summary, paths, build, digest) {
    const line = this.hasDigests && digest && h("span", { class: "digest" });
    const details = h("details", { class: "more" }, h("summary", {}, summary, line));
    if (line) this.#digests.set(line, digest);
    const open = () => {
      if (this.#unopened.delete(open)) details.append(build());
      details.open = true;
    };
    this.#unopened.set(open, paths.map(placeOf));
    details.addEventListener("toggle", () => {
      if (!details.open || !this.#unopened.has(open)) return;
      open();
      if (this.#verdict) this.paint(this.#verdict);
    });
    if (!line && paths.some((path) => this.value(path) !== undefined)) open();
    return details;
  }

  #drawDigests() {
    for (const [line, digest] of this.#digests) line.textContent = digest();
  }

  paint(verdict) {
    this.#verdict = verdict;
    const { problems, echoes = {}, doubts = [], isTyping = false } = verdict;
    for (const { place } of [...problems, ...doubts]) this.#unfold(place);
    this.#drawDigests();
    this.#ask(doubts);
    const said = new Map([...this.#holders.values()].map((holder) => [holder, { faults: [], echoes: [] }]));
    for (const { place, message } of problems) said.get(this.#holderOf(place))?.faults.push(message);
    for (const [place, holder] of this.#holders) if (holder.control && echoes[place]) said.get(holder).echoes.push(echoes[place]);
    for (const [{ control, feedback }, { faults, echoes: readings }] of said) {
      const isHalfTyped = isTyping && control === document.activeElement && !control.ariaInvalid;
      const isFaulty = faults.length > 0 && !isHalfTyped;
      const words = isFaulty ? faults.join(" ") : readings.reverse().join("; ");
      if (feedback.textContent !== words) feedback.textContent = words;
      feedback.classList.toggle("field-error", isFaulty);
      if (control) setAttribute(control, "aria-invalid", isFaulty && "true");
    }
  }

  #ask(doubts) {
    const asked = Map.groupBy(doubts, ({ place }) => this.#holders.get(place));
    for (const holder of this.#holders.values()) {
      const onChosen = (_, typed) => {
        holder.control.value = typed;
        holder.control.focus();
      };
      if (holder.control) drawDoubts(holder.questions, asked.get(holder) ?? [], { onChosen, stroke: this.stroke });
    }
  }

  // Focuses the field of `place`, or the nearest one.
  reveal(place) {
    this.#unfold(place);
    const holder = this.#holderOf(place) ?? [...this.#holders].find(([inner]) => isWithin(inner, place))?.[1];
    if (!holder) return;
    const control = holder.control ?? holder.element.querySelector("input, select, textarea") ?? holder.element.querySelector("button");
    for (let details = control?.closest("details"); details; details = details.parentElement.closest("details")) details.open = true;
    control?.focus({ preventScroll: true });
    (control ?? holder.element).scrollIntoView({ block: "center" });
  }

  #unfold(place) {
    for (const [open, places] of this.#unopened) if (places.some((outer) => isWithin(place, outer))) open();
  }

  #holderOf(place) {
    for (let outer = place; outer; outer = outer.slice(0, Math.max(outer.lastIndexOf("."), outer.lastIndexOf("["), 0))) {
      if (this.#holders.has(outer)) return this.#holders.get(outer);
    }
    return undefined;
  }
}

// A pasted flag is text until it is saved.
export const isSet = (flag) => /^(true|yes|y|on|1)$/i.test(textOf(flag).trim());

export const fields = (...children) => h("div", { class: "fields" }, children);

export function card(title, introduction, ...children) {
  return h("section", { class: "card" }, h("h2", {}, title), introduction && h("p", { class: "hint" }, introduction), children);
}

// A button beside a field that fills it with whatever `choose` resolves to.
export function pickerButton(label, name, choose) {
  const pick = async ({ currentTarget }) => {
    const input = currentTarget.parentElement.querySelector("input");
    const value = await choose();
    if (!value) return;
    input.focus();
    input.value = value;
    input.dispatchEvent(new Event("input"));
  };
  return button(label, pick, { "aria-label": name });
}
