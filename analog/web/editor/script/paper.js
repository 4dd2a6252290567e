// The graph paper: which plane it lies in, its step, and how much of it is in view. It holds still while one draws.

import { fill, find, html } from "../../explore/script/elements.js";
import { bounds, minus } from "../../explore/script/vectors.js";
import { numberIn } from "./forms.js";
import { liesIn, roundStep } from "./grid.js";

const STEPS_ACROSS = 12; // a frame, or a blank sheet
const BLANK = [12, 8, 6]; // steps along, across and up
const ROOM = 0.08; // of the frame's size, to draw in on each side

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
    return this.data.members.length
      ? this.data.members.flatMap(({ points }) => points)
      : this.data.joints.map(({ point }) => point);
  }

  /** @param {Data} data @param {boolean} isNew */
  follow(data, isNew) {
    this.data = data;
    if (isNew || data.kind !== "space") this.plane = this.fullestPlane();
    if (isNew) {
      const size = this.points.length ? Math.max(...minus(...this.corners())) : 0;
      this.step = size ? roundStep(size / STEPS_ACROSS) : ({ mm: 1000, cm: 100 }[data.units.u] ?? 1);
    }
    const [low, high] = this.extent;
    const margin = 2 * this.step;
    if (isNew) this.fit();
    else if (this.points.some((point) => point.some((at, k) => at < low[k] - margin || at > high[k] + margin))) {
      if (!document.querySelector("svg:active")) this.extent = bounds([...this.extent, ...this.points]);
    }
    this.showControls();
  }

  /** @returns {[Vector, Vector]} the highest and the lowest */
  corners() {
    const [low, high] = bounds(this.points);
    return [high, low];
  }

  fit() {
    const across = this.data.up === 2 ? BLANK : [BLANK[0], BLANK[2], BLANK[1]];
    if (!this.points.length) {
      this.extent = [[0, 0, 0], across.map((steps) => steps * this.step)];
      return;
    }
    const [high, low] = this.corners();
    const room = Math.max(ROOM * Math.max(...minus(high, low)), this.step);
    this.extent = [low.map((at) => at - room), high.map((at) => at + room)];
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
