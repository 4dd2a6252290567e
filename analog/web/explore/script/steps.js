// The steps of the method, and what each does to the sliders.

import { findAll } from "./elements.js";
import { slackSways } from "./superpose.js";

/**
 * Go to "propped", "phases", "hunt", "sum" or "modes".
 * @type {(data: Data, state: State, step: string) => void}
 */
export function enterStep(data, state, step) {
  state.step = step;
  state.factors = state.wanted.map((factor) => (step === "phases" || step === "modes" ? 0 : factor));
  state.angle = 90;
  state.amounts = data.sways.map((sway, k) => (step === "phases" && k === state.phase ? sway.reach / 2 : 0));
  if (step === "sum") state.amounts = slackSways(data, state.factors);
}

/**
 * Moving a prop by hand is hunting, unless it is the one whose phase is shown.
 * @type {(state: State, sway: number, amount: number) => void}
 */
export function moveSway(state, sway, amount) {
  state.amounts[sway] = amount;
  if (state.step !== "phases" || sway !== state.phase) state.step = "hunt";
}

/** @type {(data: Data, state: State, factors: number[]) => void} */
export function changeLoads(data, state, factors) {
  state.factors = state.wanted = factors;
  if (state.step === "phases") state.step = "hunt";
  if (state.step === "sum") state.amounts = slackSways(data, factors);
}

/** @type {(state: State) => void} */
export function showStep({ step }) {
  document.body.dataset.showing = step;
  for (const button of findAll("[data-step]"))
    button.setAttribute("aria-pressed", String(button.dataset.step === step));
  for (const lesson of findAll("[data-lesson]")) lesson.classList.toggle("shown", lesson.dataset.lesson === step);
}
