// The buttons and the keys that act on the whole editor.

/** @import { Disk } from "./disk.js" */
/** @import { Work } from "./work.js" */
import { fill, find, findAll } from "../../explore/script/elements.js";

/**
 * Returns the function that chooses a tool.
 * @param {() => void} changed
 * @returns {(tool: string) => void}
 */
export function wireTools(changed) {
  const buttons = findAll("button[data-tool]");
  /** @param {string} tool */
  const choose = (tool) => {
    document.body.dataset.tool = tool;
    for (const button of buttons) button.setAttribute("aria-pressed", String(button.dataset.tool === tool));
    fill("#tool-help", find(`button[data-tool=${tool}]`, HTMLElement).title);
    changed();
  };
  for (const button of buttons) button.addEventListener("click", () => choose(button.dataset.tool ?? ""));
  window.addEventListener("keydown", (event) => {
    const button = buttons.find((each) => each.getAttribute("aria-keyshortcuts") === event.key.toUpperCase());
    if (button && isPlain(event)) button.click();
  });
  return choose;
}

/** @type {(event: KeyboardEvent) => boolean} */
export function isPlain({ target, ctrlKey, metaKey, altKey }) {
  const isTyping = target instanceof Element && target.matches("input:not([type=checkbox]), textarea, select");
  return !(isTyping || ctrlKey || metaKey || altKey || document.querySelector("dialog[open]"));
}

/** @type {(work: Work, disk: Disk) => void} */
export function wireHistory(work, disk) {
  const acts = { undo: () => work.travel("undo"), redo: () => work.travel("redo"), save: () => disk.save() };
  for (const [name, act] of Object.entries(acts)) find(`#${name}`, HTMLElement).addEventListener("click", act);
  window.addEventListener("keydown", (event) => {
    const { target } = event;
    const act = { s: acts.save, y: acts.redo, z: event.shiftKey ? acts.redo : acts.undo }[event.key.toLowerCase()];
    if (!act || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    if (target instanceof HTMLInputElement && target.value !== target.defaultValue) {
      if (act !== acts.save) return; // the field undoes its own typing
      target.blur(); // which enters what was typed
    }
    event.preventDefault();
    act();
  });
}

/** @type {(work: Work) => void} */
export function showHistory(work) {
  find("#undo", HTMLButtonElement).disabled = !work.past.length;
  find("#redo", HTMLButtonElement).disabled = !work.future.length;
  fill("#unsaved", work.isUnsaved ? "unsaved" : "");
}
