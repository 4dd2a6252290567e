// The step in which the frame vibrates: the choice of a mode, and the clock that swings its run.

import { fill, find, html } from "./elements.js";
import { digits, tagged } from "./wording.js";

const SECONDS_PER_CYCLE = 2.4; // on the page, whatever the mode's own period
const MOST_BUSY = 0.5; // the share of the time that drawing may take

/**
 * The runs' weights: one mode at an angle of its cycle, in degrees, and all else off.
 * @type {(data: Data, mode: number, angle: number) => number[]}
 */
export function modeWeights(data, mode, angle) {
  const weights = new Array(data.runs).fill(0);
  weights[data.runs - data.frequencies.length + mode] = angle % 180 ? Math.sin((angle * Math.PI) / 180) : 0;
  return weights;
}

/**
 * Make the modes' controls, and return the function that brings them up to date.
 * @param {Data} data
 * @param {State} state
 * @param {() => void} changed
 * @param {() => void} swung only the angle has changed
 * @returns {() => void}
 */
export function makeModeControls(data, state, changed, swung) {
  if (!data.frequencies.length) return () => {};
  const [pause, angle] = [find("#pause", HTMLElement), find("#angle", HTMLInputElement)];
  /** @type {(change: Partial<State>) => void} */
  const set = (change) => {
    Object.assign(state, change);
    changed();
  };
  const buttons = data.frequencies.map((frequency, mode) => {
    const hertz = html("b", tagged(`mode ${mode + 1} frequency`, frequency), `${digits(frequency)} Hz`);
    const button = html("button", { type: "button", "data-mode": mode + 1 }, `Mode ${mode + 1}`, hertz);
    button.addEventListener("click", () => set({ mode, angle: 90 }));
    return button;
  });
  fill("#modes", ...buttons);
  pause.addEventListener("click", () => set({ paused: !state.paused }));
  angle.addEventListener("input", () => set({ paused: true, angle: angle.valueAsNumber }));
  const wind = clockOf(state, () => {
    angle.value = String(state.angle);
    swung();
  });
  return () => {
    for (const [k, button] of buttons.entries()) button.setAttribute("aria-pressed", String(k === state.mode));
    pause.textContent = state.paused ? "Play" : "Pause";
    angle.value = String(state.angle);
    fill("#period", digits(1 / data.frequencies[state.mode], 3));
    wind();
  };
}

/** @type {(state: State) => boolean} */
export const isSwinging = (state) => state.step === "modes" && !state.paused;

/**
 * Returns the function that starts the clock, which runs for as long as the frame swings.
 * @type {(state: State, ticked: () => void) => () => void}
 */
function clockOf(state, ticked) {
  let [request, last, rested] = [0, 0, 0];
  const tick = () => {
    if (!isSwinging(state)) return;
    request = requestAnimationFrame(tick);
    const now = performance.now();
    if (now < rested) return;
    state.angle = (state.angle + (0.36 * (now - last)) / SECONDS_PER_CYCLE) % 360;
    last = now;
    ticked();
    rested = now + (performance.now() - now) / MOST_BUSY;
  };
  return () => {
    cancelAnimationFrame(request);
    last = performance.now();
    request = requestAnimationFrame(tick);
  };
}
