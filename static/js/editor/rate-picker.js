// Searching the failure-rate library, and the fields that take a rate from it.

import { openDialog } from "./dialog.js";
import { button, counted, fill, h, newId } from "./dom.js";
import { pickerButton } from "./form.js";
import { isGroup, setValue, textOf } from "./paths.js";
import { newestOnly } from "./server.js";

// Resolves to the chosen key, or to undefined.
export function pickRate() {
  const found = h("ul", { class: "rates" });
  const state = h("p", { class: "hint", role: "status" });
  const search = newestOnly("rates/", show, (refusal) => fill(state, refusal.message));
  const input = h("input", { id: newId(), type: "search", autocomplete: "off", oninput: () => search({ text: input.value }) });
  const content = h("div", { onkeydown: moveFocus },
    h("div", { class: "field" }, h("label", { for: input.id }, "Component or failure, such as “valve leak”"), input), state, found);
  const { done, close } = openDialog("Failure-rate library", content);
  search({ text: "" });

  function show({ rates, has_more: hasMore }) {
    const none = "No rate matches. Try fewer words, or type your own rate with its basis.";
    fill(state, hasMore ? `The first ${rates.length}. Add a word to narrow them.` : rates.length ? counted(rates.length, "rate") : none);
    fill(found, rates.map((rate) => h("li", {}, button(rateInWords(rate), () => close(rate.key)))));
  }

  function moveFocus(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const stops = [input, ...found.querySelectorAll("button")];
    stops[stops.indexOf(document.activeElement) + step]?.focus();
  }

  return done;
}

export function rateInWords({ title, rate, origin, leak_area: leakArea }) {
  return h("span", { class: "rate" },
    h("span", {}, title), h("strong", { class: "nowrap" }, rate),
    h("span", { class: "hint" }, origin, leakArea && ` · leak size ${leakArea}`));
}

export const libraryButton = (label) => pickerButton("Library…", `Search the library: ${label}`, pickRate);

// Two fields for one value: a probability, or with a test interval a rate per hour.
export function unavailabilityFields(form, path, label, hint, interval) {
  const parts = (value = form.value(path)) => (isGroup(value) ? value : { failure_rate: value });
  const partField = (key) => ({
    read: () => textOf(parts()[key]),
    write(tree, text) {
      const both = { ...parts() };
      setValue(both, [key], text);
      setValue(tree, path, textOf(both.test_interval).trim() ? both : both.failure_rate);
    },
  });
  return [
    form.text(path, label, {
      ...partField("failure_rate"),
      alsoAt: [...path, "failure_rate"],
      beside: libraryButton(label),
      hint,
    }),
    form.text([...path, "test_interval"], interval.prompt, { ...partField("test_interval"), hint: interval.help }),
  ];
}
