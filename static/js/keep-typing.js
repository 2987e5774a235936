// Carries what a signer has typed through the round trip to the sign-on provider.

for (const part of document.querySelectorAll("[data-keeps-typing]")) {
  const form = part.closest("form");
  const key = `typing ${form.action}`;
  const fields = [...form.querySelectorAll("textarea, input[type=text]")];

  const kept = JSON.parse(sessionStorage.getItem(key) ?? "{}");
  sessionStorage.removeItem(key);
  for (const field of fields) field.value = kept[field.name] ?? field.value;

  part.querySelector("a")?.addEventListener("click", () => {
    sessionStorage.setItem(key, JSON.stringify(Object.fromEntries(fields.map((f) => [f.name, f.value]))));
  });
}
