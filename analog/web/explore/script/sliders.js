// The sliders of the sways and the loads, and the gauge of the force on each prop.

import { fill, html, twinKey } from "./elements.js";
import { forceUnit, movementUnit, result, withUnit } from "./wording.js";

const NEARLY_SLACK = 0.03; // of the largest force on a prop at stage one

/**
 * A slider with a box for an exact value.
 * @param {string} name
 * @param {string} meaning
 * @param {number} reach
 * @param {Attributes} attributes
 * @param {(value: number) => void} moved
 */
function slider(name, meaning, reach, attributes, moved) {
  const limits = { min: -reach, max: reach, step: "any" };
  const range = html("input", { type: "range", ...limits, "aria-label": meaning, ...attributes });
  const box = html("input", { type: "number", ...limits, "aria-label": `${meaning}, exactly` });
  range.addEventListener("input", () => moved(range.valueAsNumber));
  box.addEventListener("change", () => {
    if (Number.isFinite(box.valueAsNumber)) moved(Math.min(Math.max(box.valueAsNumber, -reach), reach));
  });
  /** @param {number} value */
  const show = (value) => {
    range.value = String(value);
    box.value = String(Number(value.toPrecision(4)));
  };
  return { row: html("div", { class: "slider" }, html("b", { title: name }, name), range, box), range, show };
}

/**
 * Make the loads' sliders, and return the function that brings them up to date.
 * @param {Data} data
 * @param {(factors: number[]) => void} setLoads
 * @param {State} state
 * @returns {() => void}
 */
export function makeLoadSliders(data, state, setLoads) {
  const sliders = data.cases.map(({ name }, index) =>
    slider(name, `Factor on load case ${name}`, data.loadReach, { "data-case": name }, (value) =>
      setLoads(state.factors.map((factor, k) => (k === index ? value : factor))),
    ),
  );
  const alone = data.cases.map(({ name }, index) => ({ name, factors: data.cases.map((_, k) => Number(k === index)) }));
  const presets = [...(alone.length > 1 ? alone : []), ...data.combinations];
  const buttons = presets.map(({ name, factors }) => {
    const button = html("button", { type: "button", "data-loads": name }, name);
    button.addEventListener("click", () => setLoads(factors));
    return button;
  });
  fill("#cases", ...sliders.map(({ row }) => row));
  fill("#combinations", ...buttons);
  return () => {
    for (const [k, { show }] of sliders.entries()) show(state.factors[k]);
    for (const [k, { factors }] of presets.entries()) {
      buttons[k].setAttribute("aria-pressed", String(factors.every((factor, n) => factor === state.factors[n])));
    }
  };
}

/**
 * Make the sways' sliders, and return the function that brings them up to date.
 * @param {Data} data
 * @param {(sway: number, amount: number) => void} setSway
 * @returns {(scene: Scene, stageOne: Mix) => void}
 */
export function makeSwaySliders(data, setSway) {
  if (!data.sways.length) return () => {};
  const sliders = data.sways.map(({ name, reach, joint }, k) => {
    const made = slider(name, `Sway ${name}`, reach, { "data-sway": name }, (value) => setSway(k, value));
    const gauge = html("span", { class: "gauge" });
    made.row.append(gauge);
    made.row.dataset.twin = twinKey({ kind: "joint", index: joint });
    return { ...made, gauge };
  });
  fill("#sways", ...sliders.map(({ row }) => row));
  return (scene, stageOne) => {
    const near = NEARLY_SLACK * Math.max(...data.sways.map((sway) => Math.abs(stageOne.read(sway.force))));
    const forces = data.sways.map((sway) => scene.mix.read(sway.force));
    sliders.forEach(({ show, gauge, range }, k) => {
      const { name, direction } = data.sways[k];
      const [amount, share] = [scene.state.amounts[k], (50 * forces[k]) / (scene.peaks.propForce || 1)];
      const reading = result(`${name} prop`, forces[k], forceUnit(data, direction));
      const bar = html("i", { style: `left: ${50 + Math.min(share, 0)}%; width: ${Math.abs(share)}%` });
      const sign = Math.abs(forces[k]) <= near ? "✓" : forces[k] > 0 ? "→" : "←";
      show(amount);
      gauge.classList.toggle("slack", sign === "✓");
      gauge.replaceChildren(bar, html("span", {}, sign), reading);
      range.setAttribute(
        "aria-valuetext",
        `${withUnit(amount, movementUnit(data, direction))}; force on the prop ${reading.textContent}`,
      );
    });
    const loaded = forces.filter((force) => Math.abs(force) > near).length;
    const slack = forces.some(Boolean) ? "All are nearly slack." : "All props are slack.";
    fill("#verdict", loaded ? `${loaded} of ${forces.length} loaded` : slack);
  };
}
