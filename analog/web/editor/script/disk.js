// Keeping the work and its file in step. Neither ever replaces the other's changes without asking.

/** @import { Work } from "./work.js" */
import { offerFile } from "./downloads.js";
import { dismiss, notify, report } from "./notices.js";
import { ask, Offline, Refusal } from "./server.js";

const POLL_MILLISECONDS = 500;
const DOWNLOADED =
  "The frame was downloaded, since it has no .toml or .json file of its own. Edit that download to save in place.";

export class Disk {
  /**
   * @param {Work} work
   * @param {() => void} changed
   * @param {() => void} reconnected
   */
  constructor(work, changed, reconnected) {
    this.work = work;
    this.changed = changed;
    this.reconnected = reconnected;
    this.writable = "writable" in document.body.dataset;
    /** The version on disk that was last looked at. */
    this.seen = "";
    this.isAway = false;
    window.addEventListener("storage", () => this.offerOtherTabs());
  }

  async open() {
    /** @type {Contents} */
    const contents = await ask("read");
    if (this.work.open(contents))
      notify("news", "hint", "Your unsaved changes are back. Undo leads to what was saved.");
    for (const warning of contents.warnings) notify(warning, "warning", warning);
    this.seen = this.work.saved.version;
    this.offerOtherTabs();
    this.poll();
  }

  offerOtherTabs() {
    const text = this.work.otherText;
    if (text === null || text === this.work.text) return dismiss("tab");
    const take = () => {
      this.work.replace(text);
      dismiss("tab");
    };
    notify("tab", "warning", "Another tab has unsaved changes to this frame.", {
      "Take them": take,
      Ignore: () => dismiss("tab"),
    });
  }

  poll() {
    this.work.inTurn(async () => {
      await this.look().catch((error) => {
        this.isAway = error instanceof Offline;
        report(error);
      });
      setTimeout(() => this.poll(), POLL_MILLISECONDS);
    }, true);
  }

  async look() {
    const { version } = await ask("version");
    if (this.isAway) {
      this.isAway = false;
      dismiss("offline");
      await this.work.send();
      this.reconnected();
    }
    if (version === this.seen) return;
    this.seen = version;
    if (!version) {
      this.markSaved({ text: "", version });
      notify("file", "warning", "The file is gone from the disk. Save writes it again.");
      return;
    }
    /** @type {Contents} */
    const contents = await ask("read");
    if (contents.text === this.work.saved.text) this.markSaved(contents);
    else if (this.work.isUnsaved && contents.text !== this.work.text) this.offerChoice(contents);
    else this.take(contents);
  }

  /** @param {Contents} contents */
  offerChoice(contents) {
    notify("file", "warning", "The file has changed on disk, and you have unsaved changes here.", {
      "Take the file’s": () => this.take(contents),
      "Keep mine": () => this.markSaved(contents),
    });
  }

  /** @param {Contents} contents */
  take(contents) {
    this.work.replace(contents.text);
    this.markSaved(contents);
  }

  /** @param {{ text: string, version: string }} onDisk */
  markSaved({ text, version }) {
    this.work.saved = { text, version };
    this.work.store();
    dismiss("file");
    dismiss("news");
    this.changed();
  }

  save() {
    this.work.inTurn(async () => {
      const { text, saved } = this.work;
      if (!this.writable) {
        offerFile("toml", new Blob([text]));
        return notify("news", "hint", DOWNLOADED);
      }
      try {
        const { version } = await ask("save", { text, version: saved.version });
        this.seen = version;
        this.markSaved({ text, version });
      } catch (error) {
        if (!(error instanceof Refusal && error.status === 409)) throw error;
        this.offerChoice(await ask("read"));
      }
    });
  }
}
