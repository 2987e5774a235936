// Keeps a door display true. It shows the class in force only while the site has confirmed it within a minute.

const POLL_MS = 10_000;
const ANSWER_MS = 8_000;
const CONFIRMED_MS = 60_000;
const SMALLEST_PERCENT = 50;

const panels = /** @type {HTMLElement} */ (document.getElementById("panels"));
const linkState = /** @type {HTMLElement} */ (document.getElementById("link-state"));
const fullScreen = /** @type {HTMLElement} */ (document.getElementById("full-screen"));

/** @typedef {{ wall: number, steady: number }} Moment */

/** @type {Moment | null} When the last request that was answered was sent. */
let confirmed = null;
let keyIsRefused = false;
// That of the page's own panels, so that a site which all displays load at once draws each only once.
let tag = panels.dataset.tag ?? "";
let fitted = "";

/** @returns {Moment} */
function now() {
  return { wall: Date.now(), steady: performance.now() };
}

/**
 * By both clocks: the steady one stops while a tablet sleeps, and the other can be set back.
 * @param {Moment} moment
 */
function ageMs(moment) {
  return Math.max(Date.now() - moment.wall, performance.now() - moment.steady);
}

/** @param {boolean} isConfirmed */
function linkText(isConfirmed) {
  if (keyIsRefused) return "This display's key was replaced or turned off. Tell the safety officer.";
  if (!confirmed) return "This display has not reached the site yet.";
  const last = new Date(confirmed.wall);
  if (isConfirmed) return `Confirmed at ${last.toLocaleTimeString()}.`;
  return `This display cannot reach the site. It last did on ${last.toLocaleString()}.`;
}

function show() {
  const isConfirmed = !keyIsRefused && confirmed !== null && ageMs(confirmed) < CONFIRMED_MS;
  for (const panel of panels.querySelectorAll("[data-when]")) {
    panel.toggleAttribute("hidden", (panel.getAttribute("data-when") === "confirmed") !== isConfirmed);
  }
  linkState.textContent = linkText(isConfirmed);
  const layout = [isConfirmed, keyIsRefused, tag, innerWidth, innerHeight].join();
  if (layout !== fitted) fitToScreen();
  fitted = layout;
}

// Nobody scrolls a display, so a warning below its edge would be no warning.
function fitToScreen() {
  const page = document.documentElement;
  for (let percent = 100; percent >= SMALLEST_PERCENT; percent -= 5) {
    page.style.setProperty("--scale", String(percent / 100));
    if (page.scrollHeight <= innerHeight) return;
  }
}

/** @param {AbortSignal} signal */
async function ask(signal) {
  const sent = now();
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
  } else if (response.status !== 304) {
    keyIsRefused ||= response.status === 404;
    return;
  }
  confirmed = sent;
  keyIsRefused = false;
}

async function poll() {
  // Unevenly, so that displays which started together after a power cut drift apart.
  setTimeout(poll, POLL_MS * (0.9 + 0.2 * Math.random()));
  const request = new AbortController();
  const limit = setTimeout(() => request.abort(), ANSWER_MS);
  try {
    await ask(request.signal);
  } catch {
    // No answer is no confirmation, and `show` keeps the time.
  }
  clearTimeout(limit);
  show();
}

function stayAwake() {
  // It needs HTTPS, and a browser may refuse. The tablet's own settings then decide.
  if (!document.hidden) navigator.wakeLock?.request("screen").catch(() => {});
}

function offerFullScreen() {
  fullScreen.hidden = !document.fullscreenEnabled || document.fullscreenElement !== null;
}

setInterval(show, 1000);
poll();
document.addEventListener("visibilitychange", show);
document.addEventListener("visibilitychange", stayAwake);
document.addEventListener("fullscreenchange", offerFullScreen);
fullScreen.addEventListener("click", () => document.documentElement.requestFullscreen());
stayAwake();
offerFullScreen();
