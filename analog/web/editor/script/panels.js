// The panels under the pictures: their tabs, the results, and the text pane.

import { fill, find, findAll, html, table } from "../../explore/script/elements.js";
import { makeResults } from "../../explore/script/results.js";
import { refill } from "./forms.js";
import { loadsPanel } from "./loads-panel.js";
import { sectionsPanel, settingsPanel } from "./model-panels.js";
import { selectionPanel } from "./selection-panel.js";

const MOST_TABULATED = 20; // members; a larger frame's long tables come on request, since they slow every edit
const PANELS = { selection: selectionPanel, loads: loadsPanel, sections: sectionsPanel, settings: settingsPanel };

/**
 * Returns the function that fills the open panel. It waits while a pointer is down there, since a click needs its target.
 * @type {(desk: Desk) => () => void}
 */
export function wirePanels(desk) {
  let [isPressed, isWaiting] = [false, false];
  const show = () => {
    isWaiting = isPressed;
    for (const [name, controls] of isPressed ? [] : Object.entries(PANELS)) {
      if (!find(`#${name}`, HTMLElement).hidden) refill(`#${name}`, controls(desk));
    }
  };
  const release = () =>
    setTimeout(() => {
      isPressed = false;
      if (isWaiting) show();
    });
  find("#controls", HTMLElement).addEventListener("pointerdown", () => {
    isPressed = true;
  });
  for (const ending of ["pointerup", "pointercancel", "change"])
    window.addEventListener(ending, (event) => {
      if (ending !== "change" || event.target instanceof HTMLSelectElement) release();
    });
  for (const tab of findAll("[role=tab]")) {
    tab.addEventListener("click", () => {
      openTab(tab.getAttribute("aria-controls") ?? "");
      show();
    });
  }
  return show;
}

/** @param {string} name */
export function openTab(name) {
  const chosen = find(`[aria-controls=${name}]`, HTMLElement);
  for (const tab of chosen.parentElement?.children ?? []) {
    tab.setAttribute("aria-selected", String(tab === chosen));
    find(`#${tab.getAttribute("aria-controls")}`, HTMLElement).hidden = tab !== chosen;
  }
}

/** @type {(answer: Answer, scene: Scene) => void} */
export function showResults({ summary }, { data, mix }) {
  const isSmall = data.members.length <= MOST_TABULATED;
  find("#in-full", HTMLElement).hidden = isSmall || !summary;
  if (!summary) return fill("#results div", html("p", {}, "The results appear once the frame can be solved."));
  makeResults(data, isSmall || find("#in-full input", HTMLInputElement).checked)(mix);
  find("#results div", HTMLElement).prepend(table("Largest", ["", "value", "where"], summary.largest));
}

/**
 * Open the text pane, at a line if one is given.
 * @param {number | null} line
 */
export function showLine(line) {
  const pane = find("#text textarea", HTMLTextAreaElement);
  const lines = pane.value.split("\n");
  const start = lines.slice(0, (line ?? 1) - 1).reduce((sum, text) => sum + text.length + 1, 0);
  openTab("text");
  pane.focus();
  if (!line) return;
  pane.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  pane.scrollTop = ((line - 3) * pane.scrollHeight) / lines.length;
}
