// Carries what was typed in a form through the round trip to the sign-on provider.

for (const part of document.querySelectorAll("[data-keeps-typing]")) {
  const form = part.closest("form");
  const key = `typing ${form.action}`;
  const fields = [...form.querySelectorAll("textarea, input:not([type=hidden], [type=password])")];
  const content = (field) => (field.type === "checkbox" ? "checked" : "value");

  const kept = JSON.parse(sessionStorage.getItem(key) ?? "{}");
  sessionStorage.removeItem(key);
  for (const field of fields) {
    if (Object.hasOwn(kept, field.name)) field[content(field)] = kept[field.name];
  }

  part.querySelector("a")?.addEventListener("click", () => {
    const typed = fields.map((field) => [field.name, field[content(field)]]);
    sessionStorage.setItem(key, JSON.stringify(Object.fromEntries(typed)));
  });
}
