// The editor's three pictures: the plane that is drawn in, a view that turns if the frame needs one, and the circuit.

import { Camera } from "../../explore/script/camera.js";
import { makeCircuitChoosers, suitDiagram } from "../../explore/script/choosers.js";
import { drawCircuit } from "../../explore/script/circuit-picture.js";
import { fill, find, findAll, twinKey } from "../../explore/script/elements.js";
import { writeFrameKey } from "../../explore/script/frame-picture.js";
import { flatView, holds, sliceAround, slicesOf } from "../../explore/script/slices.js";
import { mixerOf, peaksOf } from "../../explore/script/superpose.js";
import { axisVector } from "../../explore/script/vectors.js";
import { digits } from "../../explore/script/wording.js";
import { Board } from "./board.js";
import { axesOf, liesIn } from "./grid.js";
import { Paper } from "./paper.js";

const FEW_MEMBERS = 30;
const REST = 300; // milliseconds without a change before the currents flow again, since their animation slows a drag

export class Pictures {
  /** @param {Data} data */
  constructor(data) {
    this.drawing = 0;
    this.resting = 0;
    const drawSoon = () => {
      cancelAnimationFrame(this.drawing);
      this.drawing = requestAnimationFrame(() => this.draw());
    };
    this.flat = new Board("#frame", data, true, drawSoon);
    this.turning = new Board("#space", data, false, drawSoon);
    this.circuit = new Camera("#circuit", data, false, drawSoon);
    this.paper = new Paper(data, () => this.followPlane());
    /** @type {Slice[]} */
    this.slices = [];
    this.scene = sceneOf(data, 0, this.slices, undefined);
    /** @type {Answer} */
    this.answer = { messages: [] };
    /** @type {Parts} */
    this.selection = { nodes: [], members: [] };
    this.showChoices = () => {};
    for (const option of findAll("#options input, #show-flow, #diagram")) option.addEventListener("change", drawSoon);
    find("#frame [data-zoom='0']", HTMLElement).addEventListener("click", () => this.paper.fit());
    new ResizeObserver(drawSoon).observe(this.flat.camera.picture);
  }

  /**
   * @param {Answer} answer
   * @param {Data} data the answer's, or else the last there was, whose readings are then not shown
   * @param {boolean} isNew whether it is another frame, to which the views are fitted afresh
   */
  show(answer, data, isNew) {
    const before = this.scene;
    const starts = isNew || before.data.kind !== data.kind;
    this.answer = answer;
    this.slices = data.members.length ? slicesOf(data) : [];
    this.scene = sceneOf(data, answer.summary ? 1 : 0, this.slices, starts ? undefined : before.state);
    for (const camera of [this.flat.camera, this.turning.camera, this.circuit]) {
      camera.data = data;
      if (starts) camera.reset();
    }
    this.paper.follow(data, starts);
    const isTruss = (/** @type {Data} */ { members }) => members.length > 0 && members.every(({ truss }) => truss);
    if (starts || isTruss(data) !== isTruss(before.data)) suitDiagram(isTruss(data) ? "sways" : "y");
    if (starts) find("#show-reactions", HTMLInputElement).checked = data.kind !== "space"; // six at a foot would crowd
    document.body.dataset.kind = data.kind;
    this.showChoices = makeCircuitChoosers(data, this.scene.state, this.slices, () => this.draw());
    this.draw();
    if (this.isOutgrown()) {
      this.paper.fit();
      this.draw();
    }
  }

  get isDragging() {
    return [this.flat, this.turning].some(({ camera }) => camera.pointers.size && camera.dragged);
  }

  /** Whether the frame has left a view that the user has neither moved nor zoomed. */
  isOutgrown() {
    const { camera, sheet } = this.flat;
    const isUntouched = camera.zoom === 1 && !camera.shift.some(Boolean) && !this.isDragging;
    return isUntouched && this.paper.points.some((point) => !sheet.contains(sheet.project(point)));
  }

  /** Where the circuit is drawn a slice at a time, it is that of the plane in which one draws. */
  followPlane() {
    const { data, state } = this.scene;
    const { normal, level } = this.paper.plane;
    const slice = this.slices.find(({ name }) => name === `plane ${"xyz"[normal]} = ${digits(level, 6)}`);
    if (slice && state.slice.members.length < data.members.length) {
      state.slice = slice;
      if (data.networks.includes("xyz"[normal])) state.network = "xyz"[normal];
    }
    this.draw();
  }

  /**
   * The plane and the circuit turn to a part that they do not hold.
   * @param {Parts} selection
   */
  select(selection) {
    const { data, state } = this.scene;
    const [twin] = twinsOf(data, selection);
    const [plane, slice] = [this.paper.plane, state.slice];
    this.selection = selection;
    if (twin && data.members.length && !holds(data, slice, twin)) {
      state.slice = sliceAround(data, this.slices, twin, state.network);
    }
    if (twin && !this.isDragging) this.paper.turnTo(twin);
    if (plane === this.paper.plane && slice === state.slice) this.mark();
    else this.draw();
  }

  draw() {
    const { data, state } = this.scene;
    const { plane, step, extent } = this.paper;
    const inPlane = (/** @type {Vector} */ point) => data.kind !== "space" || liesIn(plane, point, data.typicalLength);
    const whole = { name: "", members: data.members.map((_, k) => k) };
    const scene = { ...this.scene, state: { ...state, slice: whole, allAxes: true } };
    for (const board of [this.flat, this.turning]) Object.assign(board, { plane, step });
    Object.assign(this.flat.camera, { extent, shows: inPlane, view: axesOf(plane, data.up).map(axisVector) });
    this.flat.draw(scene, inPlane, this.answer.motion);
    writeFrameKey(scene);
    if (data.kind !== "plane") this.drawInSpace(scene, inPlane);
    this.drawCircuit();
    this.mark();
  }

  /**
   * In a large frame, only the plane in which one draws stands out, and only its loads are drawn.
   * @param {Scene} scene
   * @param {(point: Vector) => boolean} inPlane
   */
  drawInSpace({ data, state, ...rest }, inPlane) {
    const { camera } = this.turning;
    if (!this.isDragging) camera.extent = this.paper.size ? this.paper.points : this.paper.extent;
    const isFew = data.members.length <= FEW_MEMBERS;
    const standsOut = (/** @type {Member | Load} */ { points }) => isFew || points.every(inPlane);
    const members = state.slice.members.filter((k) => standsOut(data.members[k]));
    const cases = data.cases.map((each) => ({ ...each, loads: each.loads.filter(standsOut) }));
    const scene = { ...rest, data: { ...data, cases }, state: { ...state, slice: { name: "", members } } };
    this.turning.draw(scene, (point) => !inPlane(point), this.answer.motion);
  }

  drawCircuit() {
    const { data, state } = this.scene;
    const { circuit } = this;
    const isSolved = Boolean(this.answer.summary);
    find("#circuit", HTMLElement).classList.toggle("empty", !isSolved);
    circuit.places.clear();
    this.showChoices();
    if (isSolved) drawCircuit(circuit, this.scene, flatView(data, state.slice.members) ?? this.turning.camera.view);
    else {
      circuit.picture.replaceChildren();
      fill("#volt-scale");
      fill("#circuit-key");
    }
    circuit.picture.classList.remove("flowing");
    clearTimeout(this.resting);
    if (!find("#show-flow", HTMLInputElement).checked) return;
    this.resting = setTimeout(() => circuit.picture.classList.add("flowing"), REST);
  }

  /** The selection lights up in every picture, and so do the parts that a message names. */
  mark() {
    const { messages } = this.answer;
    const flagged = {
      nodes: messages.flatMap(({ nodes }) => nodes),
      members: messages.flatMap(({ members }) => members),
    };
    for (const board of this.scene.data.kind === "plane" ? [this.flat] : [this.flat, this.turning]) {
      board.mark({ flagged, selected: this.selection });
    }
    const lit = new Set(twinsOf(this.scene.data, this.selection).map(twinKey));
    for (const part of findAll("#circuit g[data-twin]")) part.classList.toggle("lit", lit.has(part.dataset.twin ?? ""));
  }
}

/** @type {(data: Data, parts: Parts) => Twin[]} */
function twinsOf(data, { nodes, members }) {
  return [
    ...data.joints.flatMap(({ name }, index) => (nodes.includes(name) ? [{ kind: "joint", index }] : [])),
    ...data.members.flatMap(({ name }, index) => (members.includes(name) ? [{ kind: "member", index }] : [])),
  ].map((twin) => /** @type {Twin} */ (twin));
}

/**
 * The real frame under its one case, in the network and the slice that were shown before, if it still has them.
 * @type {(data: Data, weight: number, slices: Slice[], before: State | undefined) => Scene}
 */
function sceneOf(data, weight, slices, before) {
  const mix = mixerOf(data)([weight]);
  const network = before && data.networks.includes(before.network) ? before.network : (data.networks[0] ?? "y");
  /** @type {Twin} */
  const chosen = { kind: "member", index: 0 };
  const usual = data.members.length ? sliceAround(data, slices, chosen, network) : { name: "", members: [] };
  const slice =
    (before?.slice.name.startsWith("whole") ? null : slices.find(({ name }) => name === before?.slice.name)) ?? usual;
  const still = { phase: 0, amounts: [], mode: 0, angle: 90, paused: true, hovered: null };
  const state = { step: "sum", factors: [1], wanted: [1], ...still, network, slice, chosen };
  return { data, state, mix, peaks: peaksOf(data, mix) };
}
