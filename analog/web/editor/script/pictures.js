// The editor's three pictures: the plane that is drawn in, a view that turns if the frame needs one, and the circuit.

import { Camera } from "../../explore/script/camera.js";
import { makeCircuitChoosers, suitDiagram } from "../../explore/script/choosers.js";
import { drawCircuit } from "../../explore/script/circuit-picture.js";
import { fill, find, findAll, twinKey } from "../../explore/script/elements.js";
import { writeFrameKey } from "../../explore/script/frame-picture.js";
import { flatView, holds, sliceAround, slicesOf } from "../../explore/script/slices.js";
import { mixerOf, peaksOf } from "../../explore/script/superpose.js";
import { axisVector } from "../../explore/script/vectors.js";
import { Board } from "./board.js";
import { axesOf, liesIn } from "./grid.js";
import { Paper } from "./paper.js";

export class Pictures {
  /** @param {Data} data */
  constructor(data) {
    this.drawing = 0;
    const drawSoon = () => {
      cancelAnimationFrame(this.drawing);
      this.drawing = requestAnimationFrame(() => this.draw());
    };
    this.flat = new Board("#frame", data, true, drawSoon);
    this.turning = new Board("#space", data, false, drawSoon);
    this.circuit = new Camera("#circuit", data, false, drawSoon);
    this.paper = new Paper(data, drawSoon);
    this.scene = sceneOf(data, 0, undefined);
    /** @type {Answer} */
    this.answer = { messages: [] };
    /** @type {Parts} */
    this.selection = { nodes: [], members: [] };
    this.showChoices = () => {};
    for (const option of findAll("figure [type=checkbox], #diagram")) option.addEventListener("change", drawSoon);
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
    this.scene = sceneOf(data, answer.summary ? 1 : 0, starts ? undefined : before.state);
    for (const camera of [this.flat.camera, this.turning.camera, this.circuit]) {
      camera.data = data;
      if (starts) camera.reset();
    }
    this.paper.follow(data, starts);
    const isTruss = (/** @type {Data} */ { members }) => members.length > 0 && members.every(({ truss }) => truss);
    if (starts || isTruss(data) !== isTruss(before.data)) suitDiagram(isTruss(data) ? "sways" : "y");
    document.body.dataset.kind = data.kind;
    this.slices = data.members.length ? slicesOf(data) : [];
    this.showChoices = makeCircuitChoosers(data, this.scene.state, this.slices, () => this.draw());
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
    if (twin && this.slices?.length && !holds(data, slice, twin))
      state.slice = sliceAround(data, this.slices, twin, state.network);
    if (twin && this.flat.camera.pointers.size + this.turning.camera.pointers.size === 0) this.paper.turnTo(twin);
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
    if (data.kind !== "plane") {
      const { camera } = this.turning;
      if (!camera.pointers.size)
        camera.extent = data.joints.length > 1 ? data.joints.map(({ point }) => point) : extent;
      this.turning.draw(scene, (point) => !inPlane(point), this.answer.motion);
    }
    this.drawCircuit();
    this.mark();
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
    circuit.picture.classList.toggle("flowing", find("#show-flow", HTMLInputElement).checked);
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
 * @type {(data: Data, weight: number, before: State | undefined) => Scene}
 */
function sceneOf(data, weight, before) {
  const mix = mixerOf(data)([weight]);
  const network = before && data.networks.includes(before.network) ? before.network : (data.networks[0] ?? "y");
  const slices = data.members.length ? slicesOf(data) : [];
  /** @type {Twin} */
  const chosen = { kind: "member", index: 0 };
  const usual = data.members.length ? sliceAround(data, slices, chosen, network) : { name: "", members: [] };
  const slice =
    (before?.slice.name.startsWith("whole") ? null : slices.find(({ name }) => name === before?.slice.name)) ?? usual;
  const still = { phase: 0, amounts: [], mode: 0, angle: 90, paused: true, hovered: null };
  const state = { step: "sum", factors: [1], wanted: [1], ...still, network, slice, chosen };
  return { data, state, mix, peaks: peaksOf(data, mix) };
}
