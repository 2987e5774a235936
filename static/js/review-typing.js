// Keeps what is typed on the review page in the browser, until a later page shows that the server has it.

/** @typedef {Record<string, {text: string, row?: string, isSent?: boolean}>} Typing */

const marker = /** @type {HTMLElement} */ (document.querySelector("[data-typing-key]"));
const storageKey = marker.dataset.typingKey ?? "";
const rowChoice = /** @type {HTMLSelectElement | null} */ (document.getElementById("comment-row"));
const fields = [...document.querySelectorAll("textarea")];

/** @param {string} text */
const plain = (text) => text.replace(/\s+/g, " ").trim();

/** @param {HTMLTextAreaElement} field */
const keyOf = (field) => `${field.name} ${field.closest("[id^=comment-]:not(textarea)")?.id ?? ""}`;

/** @param {(typing: Typing) => void} change */
function update(change) {
  try {
    const typing = JSON.parse(localStorage.getItem(storageKey) ?? "{}");
    change(typing);
    if (Object.keys(typing).length) localStorage.setItem(storageKey, JSON.stringify(typing));
    else localStorage.removeItem(storageKey);
  } catch {
    // With no storage, all that is left is to ask before the page goes.
    window.onbeforeunload = (event) => {
      if (fields.some((field) => field.value !== field.defaultValue)) event.preventDefault();
    };
  }
}

/**
 * @param {HTMLTextAreaElement} field
 * @param {boolean} [isSent]
 */
function keep(field, isSent) {
  const row = field.form && field.form === rowChoice?.form ? rowChoice.selectedOptions[0].text : undefined;
  update((typing) => {
    if (plain(field.value)) typing[keyOf(field)] = { text: field.value, row, isSent };
    else delete typing[keyOf(field)];
  });
}

/**
 * @param {HTMLTextAreaElement} field
 * @param {Typing[string]} typed
 */
function restore(field, { text, row }) {
  if (plain(text) === plain(field.defaultValue)) return;
  field.value = text;
  const option = [...(rowChoice?.options ?? [])].find((each) => each.text === row);
  if (option && !new URLSearchParams(location.search).has("row")) option.selected = true;
  const hint = document.createElement("p");
  hint.className = "hint as-typed";
  const saved = field.defaultValue && ` The saved text is: ${field.defaultValue}`;
  hint.textContent = `Your typing is back, and not saved yet.${saved}`;
  (field.closest(".reply-form") ?? field).after(hint);
}

update((typing) => {
  // A page that refuses a form shows its text too, but the server has not kept it.
  const shown = "refused" in marker.dataset ? "" : plain(document.querySelector("main")?.textContent ?? "");
  for (const [key, { text, isSent }] of Object.entries(typing))
    if (isSent && shown.includes(plain(text))) delete typing[key];
  for (const field of fields) if (Object.hasOwn(typing, keyOf(field))) restore(field, typing[keyOf(field)]);
});

for (const field of fields) {
  field.form?.addEventListener("input", (event) => {
    if (event.target === field || event.target === rowChoice) keep(field);
  });
  field.form?.addEventListener("submit", () => {
    keep(field, true);
    window.onbeforeunload = null;
  });
}
