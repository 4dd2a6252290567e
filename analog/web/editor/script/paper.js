// The graph paper: which plane it lies in, its step, and how much of it is in view. It holds still while one draws.

import { fill, find, html } from "../../explore/script/elements.js";
import { bounds, minus, plus } from "../../explore/script/vectors.js";
import { numberIn } from "./forms.js";
import { liesIn, roundStep, snapped } from "./grid.js";

const STEPS_ACROSS = 12; // a frame, or a blank sheet
const BLANK = [12, 8, 6]; // steps along, across and up
const BLANK_ROOM = 0.6; // steps, before a blank sheet's origin
const ROOM = 0.07; // of the frame's size, to draw in on each side

export class Paper {
  /** @param {Data} data @param {() => void} changed */
  constructor(data, changed) {
    this.data = data;
    /** @type {Plane} */
    this.plane = { normal: 1, level: 0 };
    this.step = 1;
    /** @type {Vector[]} */
    this.extent = [];
    this.normal = find("#normal", HTMLSelectElement);
    this.level = find("#level", HTMLInputElement);
    this.spacing = find("#step", HTMLInputElement);
    /** @type {(control: HTMLElement, act: () => void) => void} */
    const wire = (control, act) =>
      control.addEventListener("change", () => {
        act();
        this.showControls();
        changed();
      });
    wire(this.normal, () =>
      this.setPlane(this.normal.selectedIndex, this.levelsAlong(this.normal.selectedIndex)[0] ?? 0),
    );
    wire(this.level, () => this.setPlane(this.plane.normal, numberIn(this.level.value)));
    wire(this.spacing, () => {
      const step = numberIn(this.spacing.value);
      if (step > 0 && step < Infinity) this.step = step;
    });
    this.changed = changed;
    this.fit();
  }

  get points() {
    const arcs = this.data.members.filter(({ axes }) => axes.length > 1);
    return [...this.data.joints.map(({ point }) => point), ...arcs.flatMap(({ points }) => points)];
  }

  /** The frame's greatest dimension. */
  get size() {
    const [low, high] = bounds(this.points.length ? this.points : [[0]]);
    return Math.max(...minus(high, low));
  }

  /** @param {Data} data @param {boolean} isNew */
  follow(data, isNew) {
    this.data = data;
    if (isNew || data.kind !== "space") this.plane = this.fullestPlane();
    if (isNew) {
      this.step = this.suitableStep();
      this.fit();
    }
    this.showControls();
  }

  /** About a twelfth of the frame; or finer, if that puts all its nodes on the grid. */
  suitableStep() {
    if (!this.size) return { mm: 1000, cm: 100 }[this.data.units.u] ?? 1;
    const coarse = Math.min(this.size / STEPS_ACROSS, this.data.typicalLength / 3);
    const steps = [1, 2, 5].map((finer) => roundStep(coarse / finer));
    const coordinates = this.data.joints.flatMap(({ point }) => point);
    return steps.find((step) => coordinates.every((at) => snapped(at, step) === at)) ?? steps[0];
  }

  fit() {
    const [low, high] = bounds(this.points.length ? this.points : [[0, 0, 0]]);
    const blank = (this.data.up === 2 ? BLANK : [BLANK[0], BLANK[2], BLANK[1]]).map((steps) => steps * this.step);
    const room = ROOM * this.size || BLANK_ROOM * this.step;
    this.extent = [low.map((at) => at - room), this.size ? high.map((at) => at + room) : plus(low, blank)];
    if (this.data.kind === "plane") this.extent[0][this.data.up] -= room; // for the reactions
  }

  /** The one that the frame's kind has; or the one that holds most members, and by preference an elevation. */
  fullestPlane() {
    const { kind, up, members, typicalLength } = this.data;
    const normals = { plane: [3 - up], grid: [up] }[kind] ?? [3 - up, 0, up];
    const planes = normals.flatMap((normal) => this.levelsAlong(normal).map((level) => ({ normal, level })));
    const counts = planes.map((plane) => {
      const count = members.filter(({ points }) => points.every((point) => liesIn(plane, point, typicalLength))).length;
      return plane.normal === up && count < members.length ? 0 : count;
    });
    return planes[counts.indexOf(Math.max(...counts))] ?? { normal: normals[0], level: 0 };
  }

  /** @param {number} normal */
  levelsAlong(normal) {
    return [...new Set(this.data.joints.map(({ point }) => point[normal]))].sort((a, b) => a - b);
  }

  /** @param {number} normal @param {number} level */
  setPlane(normal, level) {
    if (Number.isFinite(level)) this.plane = { normal, level };
  }

  /**
   * Move to a plane that holds the part, turning as little as may be.
   * @param {Twin} twin
   */
  turnTo({ kind, index }) {
    const { joints, members, typicalLength } = this.data;
    const points = kind === "joint" ? [joints[index].point] : members[index].joints.map((joint) => joints[joint].point);
    const planes = [
      this.plane,
      ...[this.plane.normal, 0, 1, 2].map((normal) => ({ normal, level: points[0][normal] })),
    ];
    const holding = planes.find((plane) => points.every((point) => liesIn(plane, point, typicalLength)));
    if (this.data.kind === "space" && holding) this.plane = holding;
    this.showControls();
  }

  showControls() {
    const { normal, level } = this.plane;
    this.normal.selectedIndex = normal;
    if (document.activeElement !== this.level || numberIn(this.level.value) !== level) this.level.value = String(level);
    this.spacing.value = String(this.step);
    const buttons = this.levelsAlong(normal).map((each) => {
      const choice = html("button", { type: "button", "aria-pressed": String(each === level) }, String(each));
      choice.addEventListener("click", () => {
        this.setPlane(normal, each);
        this.showControls();
        this.changed();
      });
      return choice;
    });
    fill("#levels", ...(this.data.kind === "space" ? buttons : []));
  }
}
