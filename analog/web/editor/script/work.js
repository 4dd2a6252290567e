// The frame's text, which is all of the user's work: its history, its edits, and its copy in the browser's storage.

import { startWork } from "./busy.js";
import { ask, Offline } from "./server.js";

const MOST_UNDONE = 200;
const MOST_STORED = 1_000_000; // characters of history

/** @typedef {Pick<Work, "text" | "saved" | "pending">} Draft */
/** @typedef {"localStorage" | "sessionStorage"} Place the first is shared by all tabs, and the second is this tab's */

/** @type {(draft: Draft) => boolean} */
const hasChanges = ({ text, saved, pending }) => text !== saved.text || pending.length > 0;

export class Work {
  /**
   * @param {string} file
   * @param {() => void} changed
   * @param {(error: unknown) => void} failed
   */
  constructor(file, changed, failed) {
    this.key = `frame-analog:${file}`;
    this.changed = changed;
    this.failed = failed;
    this.text = "";
    /** The text as it is on disk, and the file's version then. */
    this.saved = { text: "", version: "" };
    /** @type {string[]} */
    this.past = [];
    /** @type {string[]} */
    this.future = [];
    /**
     * Edits that the server has yet to make.
     * @type {{ edits: Edit[], step: string }[]}
     */
    this.pending = [];
    this.step = "";
    /** Whether the copy that all tabs share is this tab's. */
    this.isStored = true;
    this.queue = Promise.resolve();
    window.addEventListener("storage", ({ key }) => {
      if (key === this.key) this.isStored = false;
    });
    window.addEventListener("pagehide", () => this.write(this.isStored ? "localStorage" : "sessionStorage", true));
    window.addEventListener("beforeunload", (event) => this.isUnsaved && !this.isStored && event.preventDefault());
  }

  get isUnsaved() {
    return hasChanges(this);
  }

  /** What another tab has left unsaved, if anything. */
  get otherText() {
    const shared = this.isStored ? null : this.read("localStorage");
    return shared && hasChanges(shared) ? shared.text : null;
  }

  /**
   * Start from the file, or from what an earlier page left unsaved. Returns whether there was such work.
   * @param {Contents} contents
   */
  open({ text, version }) {
    const own = this.read("sessionStorage");
    if (own) sessionStorage.removeItem(this.key);
    this.isStored = !(own && hasChanges(own));
    const draft = this.isStored ? this.read("localStorage") : own;
    const resumes = Boolean(draft && hasChanges(draft));
    Object.assign(this, resumes || draft?.saved.text === text ? draft : { text, saved: { text, version } });
    if (resumes && !this.past.length) this.past.push(this.saved.text);
    this.changed();
    this.inTurn(() => this.send());
    return resumes;
  }

  /**
   * @param {string} text
   * @param {string} [step] changes with the same one are undone together
   */
  replace(text, step = "") {
    if (text === this.text) return;
    if (!step || step !== this.step) this.past = [...this.past.slice(-MOST_UNDONE), this.text];
    this.future = [];
    this.step = step;
    this.show(text);
  }

  /**
   * Of the edits of one step that wait, as in a drag, only the last are sent.
   * @param {Edit[]} edits
   * @param {string} step
   */
  edit(edits, step) {
    if (step && this.pending.length > 1 && this.pending.at(-1)?.step === step) this.pending.pop();
    this.pending.push({ edits, step });
    this.store();
    this.inTurn(() => this.send());
  }

  /** Text that is typed while an edit is on its way is not lost: the edit is made again, on that text. */
  async send() {
    while (this.pending.length) {
      const [{ edits, step }, text] = [this.pending[0], this.text];
      const made = await ask("edit", { text, edits }).catch((error) => {
        if (!(error instanceof Offline)) this.pending.shift();
        throw error;
      });
      if (text !== this.text) continue;
      this.pending.shift();
      this.replace(made.text, step);
      this.store();
    }
  }

  /** @param {"undo" | "redo"} way */
  travel(way) {
    this.inTurn(() => {
      if (way === "undo" && this.pending.pop()) return; // the server is away, and never made it
      const [from, to] = way === "undo" ? [this.past, this.future] : [this.future, this.past];
      const text = from.pop();
      if (text === undefined) return;
      to.push(this.text);
      this.step = "";
      this.show(text);
    });
  }

  /**
   * Do something once all that was asked for before it is done.
   * @param {() => unknown} task
   * @param {boolean} [isRoutine] whether the page is not to count as busy meanwhile
   */
  inTurn(task, isRoutine = false) {
    const done = isRoutine ? () => {} : startWork();
    this.queue = this.queue.then(task).catch(this.failed).then(done);
  }

  /** @param {string} text */
  show(text) {
    this.text = text;
    this.store();
    this.changed();
  }

  /** A tab with nothing unsaved leaves another's work where it is. */
  store() {
    if (this.isUnsaved || this.otherText === null) this.isStored = this.write("localStorage");
  }

  /**
   * Returns whether the work was kept, which it is not if the storage is full or forbidden.
   * @param {Place} place
   */
  write(place, withHistory = false) {
    const { text, saved, pending } = this;
    const kept = withHistory ? Math.ceil(MOST_STORED / (text.length + 1)) : 0;
    const [past, future] = [this.past, this.future].map((texts) => texts.slice(Math.max(texts.length - kept, 0)));
    try {
      window[place].setItem(this.key, JSON.stringify({ text, saved, pending }));
      if (withHistory) window[place].setItem(this.key, JSON.stringify({ text, saved, pending, past, future }));
      return true;
    } catch {
      return false;
    }
  }

  /**
   * @param {Place} place
   * @returns {Draft | null}
   */
  read(place) {
    try {
      return JSON.parse(window[place].getItem(this.key) ?? "null");
    } catch {
      return null;
    }
  }
}
