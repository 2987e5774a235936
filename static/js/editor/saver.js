// Saves the draft after each pause in typing, and keeps trying until the server has it.

import { dropBackup, findBackup, keepBackup } from "./backup.js";
import { draft } from "./draft.js";
import { isAccepted } from "./falls.js";
import { page } from "./page.js";
import { ask, Refusal } from "./server.js";

const PAUSE_MS = 1200;
const LONGEST_WAIT_MS = 15_000;
const RETRY_MS = 3000;
const BACKUP_MS = 300;
const STALE = 412;

class Saver extends EventTarget {
  // At most one is set: why the last save failed, or what another editor has changed.
  refusal = null;
  conflict = null;
  hasBackup = true;
  // Nothing is sent until this has resolved.
  #hold = Promise.resolve();
  #version = page.version;
  // The text of that version, and one that was sent with no reply and so may have been saved.
  #base = draft.text;
  #unconfirmed = null;
  #saving = null;
  #timer;
  #backupTimer = null;
  #unsavedSince = null;

  get isSaved() {
    return draft.text === this.#base && !this.#unconfirmed && !this.conflict;
  }

  // Returns the time of any typing that it brought back.
  start() {
    draft.addEventListener("change", () => this.#schedule());
    draft.addEventListener("bulk", ({ detail: before }) => {
      const after = draft.text;
      this.#hold = this.#hold.then(async () => {
        if (!(await isAccepted(before, after, () => draft.text === before))) draft.replace(JSON.parse(before));
      });
    });
    const backup = findBackup();
    if (!backup) return null;
    dropBackup(backup.key);
    if (backup.text === draft.text) return null;
    [this.#version, this.#base, this.#unconfirmed] = [backup.version, backup.base, backup.unconfirmed];
    draft.replace(JSON.parse(backup.text));
    return new Date(backup.at);
  }

  // Resolves to whether the server has all of the typing.
  async saveNow({ evenIfUnchanged = false } = {}) {
    clearTimeout(this.#timer);
    this.#unsavedSince = null;
    if (this.#backupTimer) this.#announce();
    await this.#released();
    while (this.#saving) await this.#saving;
    if (evenIfUnchanged && !this.conflict) this.#unconfirmed ??= draft.text;
    this.#saving = this.#saveAll().finally(() => (this.#saving = null));
    await this.#saving;
    return this.isSaved;
  }

  // An attachment is a save too. Any other step in the version is someone else's, which the next save meets.
  noteOwnSave(version) {
    if (version === this.#version + 1) this.#version = version;
  }

  // Ends a conflict. `choice` is "mine", "theirs" or "merged".
  async settle(choice) {
    const seen = this.conflict;
    const text = draft.text;
    try {
      if (choice === "merged") this.conflict = await this.#compare();
    } catch (refusal) {
      this.conflict = { ...seen, failure: refusal.message };
      return this.#announce();
    }
    const { version, theirs, merged } = this.conflict;
    if (version !== seen.version || (choice === "merged" && !merged)) return this.#announce();
    // What is kept may have a lower class than either of the two versions.
    const versions = { mine: text, theirs: JSON.stringify(theirs), merged: JSON.stringify(merged) };
    for (const replaced of { mine: ["theirs"], theirs: [], merged: ["theirs", "mine"] }[choice]) {
      if (!(await isAccepted(versions[replaced], versions[choice]))) return this.#announce();
    }
    if (text !== draft.text || this.conflict?.version !== version) return this.#announce();
    this.#adopt(this.conflict);
    if (choice !== "mine") draft.replace(choice === "theirs" ? theirs : merged);
    return this.saveNow();
  }

  #schedule() {
    this.#unsavedSince ??= Date.now();
    clearTimeout(this.#timer);
    const left = this.#unsavedSince + LONGEST_WAIT_MS - Date.now();
    this.#timer = setTimeout(() => this.saveNow(), Math.min(PAUSE_MS, left));
    // Writing a large backup at each key would hold up its φ.
    this.#backupTimer ??= setTimeout(() => this.#announce(), BACKUP_MS);
    this.dispatchEvent(new Event("update"));
  }

  async #saveAll() {
    try {
      if (!this.isSaved && !this.conflict) await this.#saveLatest();
      this.refusal = null;
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      this.refusal = refusal;
      if (refusal.status === 400) this.#unconfirmed = null;
      else this.#timer = setTimeout(() => this.saveNow(), RETRY_MS);
    }
    this.#announce();
  }

  // A text with no reply is sent again before any newer one, so that only one is ever in doubt.
  async #saveLatest() {
    const text = (this.#unconfirmed ??= draft.text);
    const isLatest = text === draft.text;
    this.#announce();
    try {
      const { version } = await ask("save/", `{"version":${this.#version},"tree":${text}}`);
      [this.#version, this.#base, this.#unconfirmed] = [version, text, null];
      if (isLatest) return;
    } catch (refusal) {
      if (refusal.status !== STALE) throw refusal;
      const comparison = await this.#compare();
      if (comparison.is_changed) this.conflict = comparison;
      else this.#adopt(comparison);
    }
    await this.#released();
    if (!this.isSaved && !this.conflict) await this.#saveLatest();
  }

  async #released() {
    for (let awaited; awaited !== this.#hold; ) await (awaited = this.#hold);
  }

  #compare() {
    const unconfirmed = this.#unconfirmed ?? this.#base;
    return ask("compare/", `{"base":${this.#base},"unconfirmed":${unconfirmed},"tree":${draft.text}}`);
  }

  #adopt({ version, theirs }) {
    [this.#version, this.#base, this.#unconfirmed] = [version, JSON.stringify(theirs), null];
    this.conflict = null;
  }

  #announce() {
    clearTimeout(this.#backupTimer);
    this.#backupTimer = null;
    if (this.isSaved) dropBackup();
    else this.hasBackup = keepBackup({ version: this.#version, base: this.#base, unconfirmed: this.#unconfirmed, text: draft.text });
    this.dispatchEvent(new Event("update"));
  }
}

export const saver = new Saver();
