// Carries what a signer has typed through the round trip to the sign-on provider.

for (const [index, part] of document.querySelectorAll("[data-keeps-typing]").entries()) {
  const key = `typing ${location.pathname} ${index}`;
  const fields = [...part.closest("form").querySelectorAll("textarea, input[type=text]")];

  const kept = JSON.parse(sessionStorage.getItem(key) ?? "{}");
  sessionStorage.removeItem(key);
  for (const field of fields) field.value = kept[field.name] ?? field.value;

  part.querySelector("a")?.addEventListener("click", () => {
    sessionStorage.setItem(key, JSON.stringify(Object.fromEntries(fields.map((f) => [f.name, f.value]))));
  });
}
