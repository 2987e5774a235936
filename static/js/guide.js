// Comforts of the guided path. Every step also works without them.

const PAUSE_MS = 250;

/** @param {HTMLFormElement} form */
function hideIdleQuestions(form) {
  const answers = new FormData(form);
  for (const question of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-needs]"))) {
    const [name = "", ...idleAfter] = (question.dataset.needs ?? "").split(" ");
    const isIdle = idleAfter.includes(String(answers.get(name) ?? "").trim());
    question.hidden = isIdle && !question.classList.contains("faulty");
  }
}

/** To pick a usual answer clears what was typed, and to pick the last one leads to its box. @param {Event} event */
function followChoice({ target, type }) {
  if (!(target instanceof HTMLInputElement) || target.type !== "radio") return;
  const box = target.form?.elements.namedItem(`${target.name}-typed`);
  if (!(box instanceof HTMLInputElement)) return;
  if (target.value !== "typed") box.value = "";
  // The arrow keys also pick, and must be able to go on to the next answer.
  else if (type === "click" && !target.matches(":focus-visible")) box.focus();
}

/** @type {(form: HTMLFormElement, place: HTMLElement) => void} */
function showClassWhileChoosing(form, place) {
  let pause = 0;
  let newest = 0;
  const ask = async () => {
    const own = newest;
    const answers = [...new FormData(form)].filter(([name]) => !form.querySelector(`[type=hidden][name="${name}"]`));
    const query = new URLSearchParams([["preview", ""], ...answers.map(([name, value]) => [name, String(value)])]);
    const response = await fetch(`?${query}`, { redirect: "manual" }).catch(() => null);
    const markup = response?.ok ? await response.text() : "";
    if (own !== newest) return;
    const { body } = new DOMParser().parseFromString(markup, "text/html");
    for (const terms of form.querySelectorAll(".terms")) {
      const told = body.querySelector(`#${terms.id}`);
      terms.textContent = told?.textContent ?? "";
      told?.remove();
    }
    place.replaceChildren(...body.childNodes);
  };
  form.addEventListener("input", ({ target }) => {
    newest += 1;
    // The others stay until the answer comes, so that the page does not move under a finger.
    /** @type {Element} */ (target).closest(".ask")?.querySelector(".terms")?.replaceChildren();
    place.replaceChildren();
    clearTimeout(pause);
    pause = setTimeout(ask, PAUSE_MS);
  });
}

for (const form of /** @type {NodeListOf<HTMLFormElement>} */ (document.querySelectorAll("main form"))) {
  form.addEventListener("click", followChoice);
  form.addEventListener("change", followChoice);
  form.addEventListener("input", () => hideIdleQuestions(form));
  hideIdleQuestions(form);
  const place = form.querySelector("#preview");
  if (place instanceof HTMLElement) showClassWhileChoosing(form, place);
}
document.getElementById("faults")?.focus();
