// The page: one state, from which everything is drawn again whenever it changes.

import { Camera } from "./camera.js";
import { choose, followCurrent, makeCircuitChoosers, makeTwinChooser, suitDiagram, wireSteps } from "./choosers.js";
import { drawCircuit } from "./circuit-picture.js";
import { find, findAll, twinKey, twinOf } from "./elements.js";
import { drawFrame, writeFrameKey } from "./frame-picture.js";
import { writeReadings } from "./readings.js";
import { makeResults } from "./results.js";
import { sliceAround, slicesOf } from "./slices.js";
import { makeLoadSliders, makeSwaySliders } from "./sliders.js";
import { changeLoads, enterStep, moveSway, showStep } from "./steps.js";
import { mixerOf, peaksOf, slackSways } from "./superpose.js";
import { makeModeControls, modeWeights } from "./swinging.js";

const REDUCED_MOTION = matchMedia("(prefers-reduced-motion: reduce)").matches;

class Page {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.mixer = mixerOf(data);
    this.slices = slicesOf(data);
    const state = firstState(data, this.mixer, this.slices);
    this.state = state;
    this.scene = this.sceneNow();
    this.drawing = 0;
    this.frame = new Camera("#frame", data, data.kind !== "plane", () => this.drawSoon());
    this.circuit = new Camera("#circuit", data, false, () => this.drawSoon());
    this.drawnSlice = state.slice;
    this.showResults = makeResults(data);
    this.showChoices = [makeCircuitChoosers, makeTwinChooser].map((make) =>
      make(data, state, this.slices, () => this.update()),
    );
    this.showLoads = makeLoadSliders(data, state, (factors) => {
      changeLoads(data, state, factors);
      this.update();
    });
    this.showSways = makeSwaySliders(data, (sway, amount) => {
      moveSway(state, sway, amount);
      this.update();
    });
    this.showModes = makeModeControls(
      data,
      state,
      () => (state.mode === this.drawnMode ? this.update() : this.follow()),
      () => this.swing(),
    );
    this.drawnMode = state.mode;
    wireSteps(data, state, () => this.follow());
    for (const box of findAll("[type=checkbox], #diagram")) box.addEventListener("change", () => this.draw());
    for (const camera of [this.frame, this.circuit]) this.wirePointing(camera);
    new ResizeObserver(() => this.drawSoon()).observe(this.frame.picture);
  }

  /**
   * The pictures are scaled to suit both stage one and the answer, so that they hold still while a slider moves.
   * @returns {Scene}
   */
  sceneNow() {
    const { data, state, mixer } = this;
    if (state.step === "modes") {
      const [mix, widest] = [state.angle, 90].map((angle) => mixer(modeWeights(data, state.mode, angle)));
      return { data, state, mix, peaks: peaksOf(data, widest) };
    }
    const propped = peaksOf(data, mixer([...state.wanted, ...data.sways.map(() => 0)]));
    const usual = peaksOf(data, mixer([...state.wanted, ...slackSways(data, state.wanted)]), propped);
    const mix = mixer([...state.factors, ...state.amounts]);
    return { data, state, mix, peaks: peaksOf(data, mix, usual) };
  }

  /** Update, and turn to where the current now flows. */
  follow() {
    followCurrent(this.data, this.state, this.slices, this.sceneNow().mix);
    this.drawnMode = this.state.mode;
    this.update();
  }

  /** The next instant of a mode. A press holds the pictures still, since a click needs its target to last. */
  swing() {
    if (this.frame.pointers.size || this.circuit.pointers.size) return;
    this.scene = { ...this.scene, mix: this.mixer(modeWeights(this.data, this.state.mode, this.state.angle)) };
    this.draw(true);
  }

  update() {
    this.scene = this.sceneNow();
    showStep(this.state);
    for (const show of this.showChoices) show();
    this.showLoads();
    this.showModes();
    this.showSways(this.scene, this.mixer([...this.state.factors, ...this.data.sways.map(() => 0)]));
    this.showResults(this.scene.mix);
    this.draw();
  }

  /** @param {boolean} [steady] whether the labels keep their places */
  draw(steady = false) {
    if (!steady) for (const camera of [this.frame, this.circuit]) camera.places.clear();
    if (this.drawnSlice !== this.state.slice) this.circuit.reset();
    this.drawnSlice = this.state.slice;
    drawFrame(this.frame, this.scene);
    writeFrameKey(this.scene);
    drawCircuit(this.circuit, this.scene, this.frame.view);
    const flowing = find("#show-flow", HTMLInputElement).checked && this.state.step !== "modes";
    this.circuit.picture.classList.toggle("flowing", flowing);
    this.light();
  }

  drawSoon() {
    cancelAnimationFrame(this.drawing);
    this.drawing = requestAnimationFrame(() => this.draw());
  }

  light() {
    const key = twinKey(this.state.hovered ?? this.state.chosen);
    for (const element of findAll(".lit")) element.classList.remove("lit");
    for (const element of findAll(`[data-twin="${key}"]`)) element.classList.add("lit");
    writeReadings(this.scene, this.mixer);
  }

  /** @param {Camera} camera */
  wirePointing(camera) {
    /** @type {(twin: Twin | null) => void} */
    const hover = (twin) => {
      this.state.hovered = twin;
      this.light();
    };
    camera.picture.addEventListener("pointerover", (event) => {
      if (event.pointerType === "mouse" && !event.buttons) hover(twinUnder(event));
    });
    camera.picture.addEventListener("pointerleave", () => hover(null));
    camera.picture.addEventListener("click", (event) => {
      const twin = twinUnder(event);
      if (!twin || camera.dragged) return;
      choose(this.data, this.state, this.slices, twin);
      this.update();
    });
  }
}

/** @type {(event: Event) => Twin | null} */
function twinUnder({ target }) {
  const key = target instanceof Element && target.closest("[data-twin]")?.getAttribute("data-twin");
  return key ? twinOf(key) : null;
}

/**
 * Stage one, unless the props would take all the load, as in a truss; or vibration where nothing is loaded. Every case
 * is on, and a joint is chosen that reads much and joins many members.
 * @type {(data: Data, mixer: Mixer, slices: Slice[]) => State}
 */
function firstState(data, mixer, slices) {
  const [wanted, network] = [data.cases.map(() => 1), data.networks[0] ?? "y"];
  const loaded = mixer([...wanted, ...slackSways(data, wanted)]);
  const onlyModes = data.frequencies.length > 0 && !Object.values(peaksOf(data, loaded)).some(Boolean);
  const answer = onlyModes ? mixer(modeWeights(data, 0, 90)) : loaded;
  const nodes = data.nodes.filter((node) => node.network === network && node.sign >= 0);
  /** @type {(node: CircuitNode) => number} */
  const interest = (node) =>
    Math.abs(answer.read(node.volts)) *
    (data.members.filter((member) => member.joints.includes(node.joint)).length - 0.9);
  nodes.sort((a, b) => interest(b) - interest(a));
  /** @type {Twin} */
  const chosen = { kind: "joint", index: nodes[0]?.joint ?? 0 };
  const slice = sliceAround(data, slices, chosen, network);
  const sliders = { phase: 0, factors: wanted, wanted, amounts: [], mode: 0, angle: 90, paused: REDUCED_MOTION };
  const state = { step: "", ...sliders, network, slice, chosen, hovered: null };
  const propped = peaksOf(data, mixer(wanted));
  const underLoad = data.sways.length && (propped.moment || propped.tension) ? "propped" : "sum";
  enterStep(data, state, onlyModes ? "modes" : underLoad);
  suitDiagram(network);
  return state;
}

/** In a notebook the page is in a frame, which grows to hold it. */
function fitHolder() {
  const holder = window.frameElement;
  const fit = () => holder?.setAttribute("style", `width:100%;border:0;height:${document.body.offsetHeight + 2}px`);
  if (holder) new ResizeObserver(fit).observe(document.body);
}

if (REDUCED_MOTION) find("#show-flow", HTMLInputElement).checked = false;
const page = new Page(JSON.parse(find("#data", HTMLScriptElement).text));
if (page.state.step === "modes") page.follow();
else page.update();
fitHolder();
