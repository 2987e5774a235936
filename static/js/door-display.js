// A tablet by a door: it fits its screen, and stays awake.

import { keepTrue } from "./door-panels.js";

const SMALLEST_PERCENT = 50;

const fullScreen = /** @type {HTMLElement} */ (document.getElementById("full-screen"));

let fitted = "";
/** @type {WakeLockSentinel | undefined} */
let wakeLock;

/**
 * Nobody scrolls a display, so a warning below its edge would be no warning.
 * @param {string} shown
 */
function fitToScreen(shown) {
  const layout = [shown, innerWidth, innerHeight].join();
  if (layout === fitted) return;
  fitted = layout;
  const page = document.documentElement;
  for (let percent = 100; percent >= SMALLEST_PERCENT; percent -= 5) {
    page.style.setProperty("--scale", String(percent / 100));
    if (page.scrollHeight <= innerHeight) return;
  }
}

async function stayAwake() {
  if (document.hidden || (wakeLock && !wakeLock.released)) return;
  // It needs HTTPS, and WebKit gives it only after a tap. Until then the tablet's own settings decide.
  wakeLock = await navigator.wakeLock?.request("screen").catch(() => undefined);
}

function offerFullScreen() {
  fullScreen.hidden = !document.fullscreenEnabled || document.fullscreenElement !== null;
}

keepTrue(fitToScreen);
document.addEventListener("visibilitychange", stayAwake);
// Safari on iOS sends no click for a tap on plain text.
document.addEventListener("pointerup", stayAwake);
document.addEventListener("fullscreenchange", offerFullScreen);
fullScreen.addEventListener("click", () => document.documentElement.requestFullscreen());
stayAwake();
offerFullScreen();
