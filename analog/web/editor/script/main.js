// The editor. Every change is a change of the frame's text, and all that is shown is the server's answer to that text.

import { fill, find, html } from "../../explore/script/elements.js";
import { startWork } from "./busy.js";
import { Disk } from "./disk.js";
import { wireDownloads } from "./downloads.js";
import { Gestures } from "./gestures.js";
import { dismiss, report, showMessages } from "./notices.js";
import { openTab, showLine, showResults, wirePanels } from "./panels.js";
import { Pictures } from "./pictures.js";
import { ask, Offline } from "./server.js";
import { wireStarting } from "./starting.js";
import { isPlain, showHistory, wireHistory, wireTools } from "./toolbar.js";
import { Work } from "./work.js";

const TYPING_PAUSE = 1200; // milliseconds, after which more typing is undone by itself
const IDLE = 300; // milliseconds, after which the server makes the text ready for an edit

/** @implements {Desk} */
class Editor {
  /** @param {Required<Answer>} blank */
  constructor(blank) {
    this.model = blank.model;
    this.data = blank.data;
    this.cases = blank.cases;
    this.shownCase = "";
    /** @type {Parts} */
    this.selection = { nodes: [], members: [] };
    /** Whether a question is on its way, whether the text has changed since, and whether to another frame. */
    this.asking = { now: false, again: false, isNew: true, idle: 0 };
    this.pane = find("#text textarea", HTMLTextAreaElement);
    this.caseList = find("#case", HTMLSelectElement);
    this.work = new Work(
      document.body.dataset.file ?? "",
      () => this.textChanged(),
      (error) => {
        report(error);
        this.showPanels(); // so that no field keeps a value which the frame did not take
      },
    );
    this.disk = new Disk(
      this.work,
      () => showHistory(this.work),
      () => this.solve(),
    );
    this.pictures = new Pictures(blank.data);
    this.gestures = [this.pictures.flat, this.pictures.turning].map((board) => new Gestures(board, this));
    this.showPanels = wirePanels(this);
    this.chooseTool = wireTools(() => this.endGestures());
    wireHistory(this.work, this.disk);
    wireDownloads(this.work, () => this.shownCase);
    wireStarting((text) => this.work.inTurn(() => this.start(text)));
    this.wireTyping();
    window.addEventListener("keydown", (event) => isPlain(event) && this.keyed(event.key));
    find("#in-full", HTMLElement).addEventListener("change", () =>
      showResults(this.pictures.answer, this.pictures.scene),
    );
    this.caseList.addEventListener("change", () => this.showCase(this.caseList.value));
  }

  /** @param {Edit[]} edits */
  edit(edits, step = "") {
    dismiss("refusal");
    this.work.edit(edits, step);
  }

  /** @param {Parts} parts */
  select(parts) {
    this.selection = parts;
    this.pictures.select(parts);
    if (parts.nodes.length + parts.members.length) openTab("selection");
    this.showPanels();
  }

  /** @param {string} name */
  showCase(name) {
    this.work.inTurn(() => {
      this.shownCase = name;
      this.solve();
    });
  }

  /** @param {string} text */
  start(text) {
    this.asking.isNew = true;
    this.shownCase = "";
    this.select({ nodes: [], members: [] });
    this.work.replace(text);
    this.solve();
  }

  endGestures() {
    for (const gestures of this.gestures) gestures.cancel();
  }

  /** @param {string} key */
  keyed(key) {
    const { nodes, members } = this.selection;
    if ((key === "Delete" || key === "Backspace") && nodes.length + members.length) {
      this.edit([{ type: "delete", nodes, members }]);
    }
    if (key !== "Escape") return;
    if (this.gestures.some(({ points }) => points.start)) return this.endGestures();
    this.chooseTool("select");
    this.select({ nodes: [], members: [] });
  }

  wireTyping() {
    let [last, step] = [0, ""];
    this.pane.addEventListener("input", ({ timeStamp }) => {
      if (!step || timeStamp - last > TYPING_PAUSE) step = `typing ${timeStamp}`;
      last = timeStamp;
      this.work.replace(this.pane.value, step);
    });
  }

  textChanged() {
    dismiss("news");
    if (this.pane.value !== this.work.text) this.pane.value = this.work.text;
    showHistory(this.work);
    this.solve();
  }

  /** One question at a time, and always about the newest text, so that a drag leaves no work behind it. */
  async solve() {
    const { asking } = this;
    asking.again = true;
    if (asking.now) return;
    asking.now = true;
    clearTimeout(asking.idle);
    const done = startWork();
    while (asking.again) {
      const { isNew } = asking;
      asking.again = false;
      const answer = await ask("answer", { text: this.work.text, case: this.shownCase || null }).catch(noAnswer);
      if (isNew && answer.data) asking.isNew = false;
      if (!answer.stale) this.show(answer, isNew);
    }
    asking.now = false;
    done();
    asking.idle = setTimeout(() => ask("edit", { text: this.work.text, edits: [] }).catch(() => {}), IDLE);
  }

  /** @param {Answer} answer @param {boolean} isNew */
  show(answer, isNew) {
    const { model = this.model, data = this.data, cases = this.cases } = answer;
    Object.assign(this, { model, data, cases });
    if (!this.asking.again) this.shownCase = answer.case ?? this.shownCase;
    /** @type {(names: string[], pairs: Pairs<unknown>) => string[]} */
    const stillThere = (names, pairs) => names.filter((name) => pairs.some(([own]) => own === name));
    const { nodes, members } = this.selection;
    this.selection = this.pictures.selection = {
      nodes: stillThere(nodes, model.nodes),
      members: stillThere(members, model.members),
    };
    if (isNew) this.chooseTool(answer.data && !model.members.length ? "member" : "select");
    if (isNew && !answer.data) openTab("text");
    const names = [...cases, ...model.combinations.map(([name]) => name)];
    this.caseList.replaceChildren(...names.map((name) => html("option", { value: name }, name)));
    this.caseList.value = this.shownCase;
    this.caseList.hidden = names.length < 2;
    fill("#title", model.settings.title);
    showMessages(answer, (message) =>
      message.nodes.length + message.members.length ? this.select(message) : showLine(message.line),
    );
    this.pictures.show(answer, data, isNew);
    showResults(answer, this.pictures.scene);
    this.showPanels();
  }
}

/**
 * No reading of an earlier text may stand for this one.
 * @type {(error: Error) => Answer}
 */
function noAnswer(error) {
  if (error instanceof Offline) report(error);
  const text = error instanceof Offline ? "nothing can be solved without the server" : error.message;
  return { messages: [{ level: "error", text, nodes: [], members: [], line: null }] };
}

if (matchMedia("(prefers-reduced-motion: reduce)").matches) find("#show-flow", HTMLInputElement).checked = false;
new Editor(JSON.parse(find("#blank", HTMLScriptElement).text)).disk.open().catch(report);
