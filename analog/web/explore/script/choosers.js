// The buttons and lists that choose a step, a phase, a network, a slice and a twin.

import { fill, find, findAll, html, twinKey, twinOf } from "./elements.js";
import { holds, sliceAround } from "./slices.js";
import { enterStep } from "./steps.js";

/** @type {(value: string | number, text: string) => HTMLElement} */
const option = (value, text) => html("option", { value }, text);

/**
 * Choose a twin, and bring it into the circuit's picture.
 * @type {(data: Data, state: State, slices: Slice[], twin: Twin) => void}
 */
export function choose(data, state, slices, twin) {
  state.chosen = twin;
  if (!holds(data, state.slice, twin)) state.slice = sliceAround(data, slices, twin, state.network);
}

/**
 * Turn to the network that carries most, unless the present one carries a fair share; and to the prop that is pushed.
 * @type {(data: Data, state: State, slices: Slice[], mix: Mix) => void}
 */
export function followCurrent(data, state, slices, mix) {
  const ports = data.parts.flatMap((part) => part.ports);
  /** @type {(network: Network) => number} */
  const carried = (network) =>
    ports.reduce(
      (sum, port) => sum + (data.nodes[port.node].network === network ? Math.abs(mix.read(port.amperes)) : 0),
      0,
    );
  const [busiest] = data.networks.filter((network) => network !== "sways").sort((a, b) => carried(b) - carried(a));
  if (busiest && state.network !== "sways" && carried(state.network) < 0.05 * carried(busiest))
    setNetwork(data, state, slices, busiest);
  if (state.step === "phases") choose(data, state, slices, { kind: "joint", index: data.sways[state.phase].joint });
}

/**
 * A plane across the old network's axis gives way to one across the new one's, in which the members bend about it.
 * @type {(data: Data, state: State, slices: Slice[], network: Network) => void}
 */
function setNetwork(data, state, slices, network) {
  if (state.slice.name.startsWith(`plane ${state.network}`))
    state.slice = sliceAround(data, slices, state.chosen, network);
  if ((state.network === "sways") !== (network === "sways")) suitDiagram(network);
  state.network = network;
}

/**
 * Show in the frame what the network's currents stand for.
 * @type {(network: Network) => void}
 */
export function suitDiagram(network) {
  find("#diagram", HTMLSelectElement).value = network === "sways" ? "axial" : "moment";
}

/** @type {(data: Data, state: State, changed: () => void) => void} */
export function wireSteps(data, state, changed) {
  for (const button of findAll("[data-step]")) {
    button.addEventListener("click", () => {
      enterStep(data, state, button.dataset.step ?? "");
      changed();
    });
  }
  if (!data.sways.length) return;
  const phases = find("#phase", HTMLSelectElement);
  /** @type {(step: string, phase?: number) => void} */
  const go = (step, phase = state.phase) => {
    state.phase = phases.selectedIndex = phase % data.sways.length;
    enterStep(data, state, step);
    changed();
  };
  phases.append(...data.sways.map(({ name }, k) => option(k, name)));
  phases.addEventListener("change", () => go("phases", phases.selectedIndex));
  find("#next-phase", HTMLElement).addEventListener("click", () => go("phases", state.phase + 1));
  find("[data-action=solve]", HTMLElement).addEventListener("click", () => go("sum"));
}

/**
 * Make the choosers of network and slice, and return the function that brings them up to date.
 * @type {(data: Data, state: State, slices: Slice[], changed: () => void) => () => void}
 */
export function makeCircuitChoosers(data, state, slices, changed) {
  const buttons = [...data.networks]
    .sort((a, b) => a.length - b.length || a.localeCompare(b))
    .map((network) => {
      const label = network === "sways" ? network : `about ${network}`;
      const button = html("button", { type: "button", "data-network": network }, label);
      button.addEventListener("click", () => {
        setNetwork(data, state, slices, network);
        changed();
      });
      return button;
    });
  fill("#networks", ...buttons);
  const [sliceList, other] = [find("#slice", HTMLSelectElement), option("", "")];
  sliceList.replaceChildren(...slices.map(({ name }) => option(name, name)), other);
  sliceList.onchange = () => {
    state.slice = slices[sliceList.selectedIndex] ?? state.slice;
    changed();
  };
  return () => {
    for (const button of buttons) button.setAttribute("aria-pressed", String(button.dataset.network === state.network));
    other.textContent = state.slice.name;
    other.hidden = slices.some(({ name }) => name === state.slice.name);
    sliceList.value = other.hidden ? state.slice.name : "";
    sliceList.hidden = other.hidden && slices.length === 1;
  };
}

/**
 * The same for the list of joints and members.
 * @type {(data: Data, state: State, slices: Slice[], changed: () => void) => () => void}
 */
export function makeTwinChooser(data, state, slices, changed) {
  const twinList = find("#chosen", HTMLSelectElement);
  twinList.append(
    ...data.joints.map(({ name }, index) => option(twinKey({ kind: "joint", index }), `joint ${name}`)),
    ...data.members.map(({ name }, index) => option(twinKey({ kind: "member", index }), `member ${name}`)),
  );
  twinList.addEventListener("change", () => {
    choose(data, state, slices, twinOf(twinList.value));
    changed();
  });
  return () => {
    twinList.value = twinKey(state.chosen);
  };
}
