// Keeps the server's verdict on the draft: its faults, how it was read, and its result.

import { draft } from "./draft.js";
import { page } from "./page.js";
import { newestOnly } from "./server.js";

const PAUSE_MS = 700;
const RETRY_MS = 3000;

class Checker extends EventTarget {
  // Only with "current" does `result` belong to what is on the screen. Else "waiting", "invalid" or "failed".
  status = "waiting";
  failure = "";
  problems = [];
  echoes = {};
  doubts = [];
  offers = [];
  commaReadings = [];
  result = page.lastResult;
  // Each row's index when `problems` and `echoes` were made, and when `result` was.
  checkedRows = new Map();
  calculatedRows = new Map();
  modeIndex = 0;
  // A value that is half typed is not yet worth an error.
  isTyping = false;
  #pause;
  #retry;
  #ask = newestOnly("check/", (answer) => this.#accept(answer), (refusal) => this.#fail(refusal));

  start() {
    draft.addEventListener("change", () => {
      this.isTyping = true;
      clearTimeout(this.#pause);
      this.#pause = setTimeout(() => {
        this.isTyping = false;
        if (this.status === "invalid") this.#announce();
      }, PAUSE_MS);
      this.check();
    });
    this.check();
  }

  check() {
    this.#send();
    this.status = "waiting";
    this.#announce();
  }

  #send() {
    clearTimeout(this.#retry);
    this.#ask(`{"mode":${this.modeIndex},"tree":${draft.text}}`);
  }

  #accept({ problems, echoes, doubts = [], offers = [], result, comma_readings: commaReadings = [] }) {
    Object.assign(this, { problems, echoes, doubts, offers, commaReadings, status: result ? "current" : "invalid" });
    this.checkedRows = new Map(draft.tree.components.map((row, index) => [row, index]));
    if (result) Object.assign(this, { result, calculatedRows: this.checkedRows, modeIndex: result.mode });
    this.#announce();
  }

  #fail(refusal) {
    Object.assign(this, { status: "failed", failure: refusal.message });
    if (refusal.status !== 400) this.#retry = setTimeout(() => this.#send(), RETRY_MS);
    this.#announce();
  }

  #announce() {
    this.dispatchEvent(new Event("update"));
  }
}

export const checker = new Checker();
