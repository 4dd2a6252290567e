// What the page has to say: notices about the file and the server, and the frame's own errors, warnings and hints.

import { fill, find, html } from "../../explore/script/elements.js";
import { button } from "./forms.js";
import { Offline, Refusal } from "./server.js";

const OFFLINE =
  "The editor’s server has stopped. Your work is kept in this browser, and Download still gives its text." +
  ` To go on, run the command again with --port ${location.port}, and open the address that it prints.`;

/** @type {Map<string, HTMLElement>} */
const NOTICES = new Map();

/** @type {(text: string) => string} */
const sentence = (text) =>
  text.replace(/^[a-z]+ /, (word) => (word === "axial " ? word : word[0].toUpperCase() + word.slice(1)));

/**
 * Show a notice in place of the last one on its topic. Without choices it can be closed.
 * @type {(topic: string, level: string, text: string, choices?: Record<string, () => void>) => void}
 */
export function notify(topic, level, text, choices = { Close: () => dismiss(topic) }) {
  if (NOTICES.get(topic)?.firstChild?.textContent === sentence(text) && "Close" in choices) return;
  dismiss(topic);
  const buttons = Object.entries(choices).map(([label, act]) => button(label, act));
  const notice = html("p", { class: `notice ${level}` }, html("span", {}, sentence(text)), ...buttons);
  NOTICES.set(topic, notice);
  find("#notices", HTMLElement).append(notice);
}

/** @param {string} topic */
export function dismiss(topic) {
  NOTICES.get(topic)?.remove();
  NOTICES.delete(topic);
}

/** @param {unknown} error */
export function report(error) {
  if (error instanceof Offline) notify("offline", "error", OFFLINE);
  else if (error instanceof Refusal) notify("refusal", "error", error.message);
  else reportError(error);
}

/**
 * A message that names parts, or a line of the text, has a button that leads there.
 * @type {(answer: Answer, lead: (message: Message) => void) => void}
 */
export function showMessages({ messages, summary }, lead) {
  const lines = messages.map((message) => {
    const line = html("p", { class: `notice ${message.level}` }, html("span", {}, sentence(message.text)));
    const pointsAtParts = message.nodes.length + message.members.length > 0;
    if (pointsAtParts || message.level === "error") {
      line.append(button(pointsAtParts ? "Show" : "Show the text", () => lead(message)));
    }
    return line;
  });
  const solved = html("p", { class: "notice solved" }, summary?.sentences.join(" ") ?? "");
  fill("#messages", ...(lines.length ? lines : [solved]));
}
