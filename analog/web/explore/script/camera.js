// How points in space fall on a picture, and the gestures and keys that change it.

import { find, findAll } from "./elements.js";
import { Sheet } from "./sheet.js";
import { axisVector, bounds, dot, minus, norm, plus, scaled, turned } from "./vectors.js";

const RADIANS_PER_PIXEL = 0.008;
const [LEAST_ZOOM, MOST_ZOOM] = [0.2, 16];
const TAP = 5; // pixels that a pointer may stray before it drags
/** @type {Record<string, Vector>} */
const ARROW_KEYS = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] };
/** @type {Record<string, number>} */
const ZOOM_KEYS = { "+": 1.4, "=": 1.4, "-": 0.7, 0: 0 };

export class Camera {
  /**
   * @param {string} figure the selector of the figure that holds the picture
   * @param {Data} data
   * @param {boolean} turns whether a drag turns the view, rather than moves it
   * @param {() => void} changed
   */
  constructor(figure, data, turns, changed) {
    this.picture = find(`${figure} svg`, SVGSVGElement);
    this.data = data;
    this.turns = turns;
    this.changed = changed;
    /** The directions in space of the picture's right and up. */
    this.view = data.view;
    /**
     * The points that the picture is fitted to, where it is to hold still while the frame changes.
     * @type {Vector[] | null}
     */
    this.extent = null;
    /**
     * Whether a point is drawn at all.
     * @type {(point: Vector) => boolean}
     */
    this.shows = () => true;
    /** Whether something else has a use for the present press. */
    this.yields = false;
    this.zoom = 1;
    this.shift = [0, 0];
    /** @type {Map<number, Vector>} */
    this.pointers = new Map();
    /**
     * Where the labels lie, while only their values change.
     * @type {Map<string, Vector | null>}
     */
    this.places = new Map();
    this.travel = 0;
    this.listen();
    for (const button of findAll(`${figure} [data-zoom]`)) {
      button.addEventListener("click", () => this.magnify(Number(button.dataset.zoom)));
    }
  }

  /** Whether the last press was a drag, and so no click. */
  get dragged() {
    return this.travel > TAP;
  }

  /**
   * An empty sheet on which the points fit, within a margin in pixels, before any zoom.
   * @param {Vector[]} points
   * @param {Vector} margin
   * @param {Vector[]} [view]
   * @param {number} [stretch] by how much one way may be drawn to a larger scale than the other
   */
  sheetFor(points, margin, view = this.view, stretch = 1) {
    const size = [this.picture.clientWidth, this.picture.clientHeight];
    /** @type {Project} */
    const flat = (point) => [dot(view[0], point), -dot(view[1], point)];
    const [low, high] = bounds(points.map(flat));
    const fits = size.map((room, k) => Math.max(room - 2 * margin[k], 40) / (high[k] - low[k]));
    const least = Math.min(...fits, size[0] / (0.05 * this.data.typicalLength));
    /** @type {Project} */
    const enlarged = (point) => point.map((value, k) => value * this.zoom * Math.min(fits[k], stretch * least));
    const origin = plus(plus(this.shift, size, 0.5), enlarged(plus(low, high)), -0.5);
    return new Sheet(size, (point) => plus(origin, enlarged(flat(point))));
  }

  reset() {
    [this.view, this.zoom, this.shift] = [this.data.view, 1, [0, 0]];
    this.picture.classList.remove("zoomed");
  }

  /**
   * Zoom about a point, given from the picture's centre. A factor of 0 resets the view.
   * @param {number} factor
   */
  magnify(factor, about = [0, 0]) {
    const zoom = Math.min(Math.max(this.zoom * factor, LEAST_ZOOM), MOST_ZOOM);
    this.shift = plus(about, minus(this.shift, about), zoom / this.zoom);
    this.zoom = zoom;
    this.picture.classList.toggle("zoomed", zoom > 1);
    if (!factor) this.reset();
    this.changed();
  }

  /**
   * @param {Vector} step in pixels
   * @param {boolean} moving whether to move a view that would otherwise turn
   */
  drag(step, moving) {
    if (this.turns && !moving) {
      const [spin, tilt] = scaled(step, -RADIANS_PER_PIXEL);
      const [right, up] = this.view.map((way) => turned(way, axisVector(this.data.up), spin));
      this.view = [right, turned(up, right, tilt)];
    } else this.shift = plus(this.shift, step);
    this.changed();
  }

  /** @param {MouseEvent} event */
  fromCentre(event) {
    const box = this.picture.getBoundingClientRect();
    return [event.clientX - box.x - box.width / 2, event.clientY - box.y - box.height / 2];
  }

  /** @param {PointerEvent} event */
  follow(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before || !event.buttons) return;
    const now = this.fromCentre(event);
    const other = [...this.pointers.values()].find((point) => point !== before);
    this.pointers.set(event.pointerId, now);
    this.travel += norm(minus(now, before));
    if (!this.dragged) return;
    this.picture.setPointerCapture(event.pointerId);
    if (other) this.magnify(norm(minus(now, other)) / (norm(minus(before, other)) || 1) || 1, other);
    else if (!this.yields) this.drag(minus(now, before), event.shiftKey || event.buttons > 1);
  }

  listen() {
    const { picture, pointers } = this;
    picture.addEventListener("pointerdown", (event) => {
      if (event.isPrimary) pointers.clear();
      pointers.set(event.pointerId, this.fromCentre(event));
      this.travel = 0;
    });
    picture.addEventListener("pointermove", (event) => this.follow(event));
    window.addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
    window.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
    picture.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && document.activeElement !== picture) return; // it is scrolling the page
      event.preventDefault();
      this.magnify(Math.exp(-event.deltaY / 400), this.fromCentre(event));
    });
    picture.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
      if (event.key in ARROW_KEYS) this.drag(ARROW_KEYS[event.key], event.shiftKey);
      else if (event.key in ZOOM_KEYS) this.magnify(ZOOM_KEYS[event.key]);
      else return;
      event.preventDefault();
    });
  }
}
