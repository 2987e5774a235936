// Keeps a door's page or display true. The class in force shows only while the site has confirmed it within a minute.

const POLL_MS = 10_000;
const ANSWER_MS = 8_000;
const CONFIRMED_MS = 60_000;

const panels = /** @type {HTMLElement} */ (document.getElementById("panels"));
const linkState = /** @type {HTMLElement} */ (document.getElementById("link-state"));

/** @typedef {{ wall: number, steady: number }} Moment */

/** @type {Moment} When the request that brought the panels was sent. A timed rise is counted from then. */
let drawn = { wall: Date.now() - performance.now(), steady: 0 };
/** @type {Moment | null} When the last request that was answered was sent. */
let confirmed = panels.querySelector('[data-when="confirmed"]:not([hidden])') ? drawn : null;
let keyIsRefused = false;
// That of the page's own panels, so that a site which all displays load at once draws each only once.
let tag = panels.dataset.tag ?? "";

/**
 * By both clocks: the steady one stops while a tablet sleeps, and the other can be set back.
 * @param {Moment} moment
 */
function ageMs(moment) {
  return Math.max(Date.now() - moment.wall, performance.now() - moment.steady);
}

/** @param {boolean} isConfirmed */
function linkText(isConfirmed) {
  if (keyIsRefused) return "This door's key was replaced or turned off. Tell the safety officer.";
  if (!confirmed) return "This display has not reached the site yet.";
  const last = new Date(confirmed.wall);
  if (isConfirmed) return `Confirmed at ${last.toLocaleTimeString()}.`;
  return `This screen cannot reach the site. It last did on ${last.toLocaleString()}.`;
}

/** Gives a text that differs whenever the layout may. */
function show() {
  const isConfirmed = !keyIsRefused && confirmed !== null && ageMs(confirmed) < CONFIRMED_MS;
  const all = [...panels.querySelectorAll("[data-when]")];
  const begun = all.filter((panel) =>
    isConfirmed
      ? panel.matches('[data-when="confirmed"]') && Number(panel.getAttribute("data-after-ms")) <= ageMs(drawn)
      : panel.matches('[data-when="unconfirmed"]'),
  );
  for (const panel of all) panel.toggleAttribute("hidden", panel !== begun[begun.length - 1]);
  linkState.textContent = linkText(isConfirmed);
  return [isConfirmed, keyIsRefused, tag, begun.length].join();
}

/** @param {AbortSignal} signal */
async function ask(signal) {
  const sent = { wall: Date.now(), steady: performance.now() };
  const response = await fetch(panels.dataset.poll ?? "", {
    headers: { "If-None-Match": `"${tag}"` },
    cache: "no-store",
    redirect: "error",
    signal,
  });
  if (response.status === 200) {
    // A network's own sign-in page answers 200 too, but not with this.
    const answer = await response.json();
    if (typeof answer.panels !== "string") return;
    panels.innerHTML = answer.panels;
    tag = answer.tag;
    drawn = sent;
  } else if (response.status !== 304) {
    keyIsRefused ||= response.status === 404;
    return;
  }
  confirmed = sent;
  keyIsRefused = false;
}

/** @param {(layout: string) => void} [onShown] Called each second. */
export function keepTrue(onShown = () => {}) {
  const update = () => onShown(show());

  async function refresh() {
    const request = new AbortController();
    const limit = setTimeout(() => request.abort(), ANSWER_MS);
    try {
      await ask(request.signal);
    } catch {
      // No answer is no confirmation, and `show` keeps the time.
    }
    clearTimeout(limit);
    update();
  }

  function poll() {
    // Unevenly, so that displays which started together after a power cut drift apart.
    setTimeout(poll, POLL_MS * (0.9 + 0.2 * Math.random()));
    refresh();
  }

  setInterval(update, 1000);
  poll();
  document.addEventListener("visibilitychange", () => {
    update();
    if (!document.hidden) refresh();
  });
}
