// Small behaviours that any page may ask for with a data attribute.

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

// The server counts a double tap once, but only the first tap's answer can show a new secret.
const sentAt = new WeakMap();
document.addEventListener("submit", (event) => {
  if (event.defaultPrevented || event.target.getAttribute("method") !== "post") return;
  const pressed = event.submitter ?? event.target;
  if (event.timeStamp - sentAt.get(pressed) < 1000) event.preventDefault();
  else sentAt.set(pressed, event.timeStamp);
});

// An open menu closes on a click elsewhere, or on Escape.
function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(except)) menu.open = false;
  }
}
document.addEventListener("click", (event) => closeMenus(event.target));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeMenus(null);
});
