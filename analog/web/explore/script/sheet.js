// One picture while it is being drawn: shapes, gathered by the twin to which they belong, and labels that find room.

import { svg, twinKey } from "./elements.js";
import { across, minus, norm, plus, unit } from "./vectors.js";

const CELL = 4; // pixels, in the map of where there is ink
const LINE_HEIGHT = 13;
const LETTER_WIDTH = 6.3;
const AROUND = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];
const COMPASS = AROUND.map(unit);
const GAPS = [7, 12, 17, 23];
const AREA_PER_LABEL = 4600; // square pixels; any denser, and it is hard to tell what a label belongs to

/** @type {(points: Vector[]) => string} */
export const pathOf = (points) =>
  `M${points.map(([x, y]) => `${Math.round(10 * x) / 10},${Math.round(10 * y) / 10}`).join("L")}`;

export class Sheet {
  /**
   * @param {Vector} size in pixels
   * @param {Project} project
   */
  constructor(size, project) {
    this.size = size;
    this.project = project;
    this.root = svg("g");
    this.group = this.root;
    /**
     * Lines of one style in a group are one path, since a browser's time goes by the number of elements.
     * @type {Map<string, { path: SVGElement, pieces: string[] }>}
     */
    this.openPaths = new Map();
    /** @type {Label[]} */
    this.labels = [];
    this.columns = Math.ceil(size[0] / CELL);
    this.ink = new Uint8Array(this.columns * Math.ceil(size[1] / CELL));
  }

  /**
   * Start a group of shapes. If it is a twin's, it lights up with that twin.
   * @param {Twin | null} twin
   * @param {string} [style]
   */
  begin(twin, style = "") {
    this.closePaths();
    this.group = svg("g", { class: style, ...(twin && { "data-twin": twinKey(twin) }) });
    this.root.append(this.group);
  }

  /**
   * A shape that labels may cover.
   * @param {Vector[]} points
   * @param {string} style
   * @param {Attributes} [attributes]
   */
  trace(points, style, attributes) {
    if (attributes) return this.group.append(svg("path", { d: pathOf(points), class: style, ...attributes }));
    const open = this.openPaths.get(style) ?? {
      path: this.group.appendChild(svg("path", { class: style })),
      pieces: [],
    };
    open.pieces.push(pathOf(points));
    this.openPaths.set(style, open);
  }

  /** Whatever is drawn next lies on top of them. */
  closePaths() {
    for (const { path, pieces } of this.openPaths.values()) path.setAttribute("d", pieces.join(""));
    this.openPaths.clear();
  }

  /**
   * A line that labels keep off.
   * @param {Vector[]} points
   * @param {string} style
   * @param {Attributes} [attributes]
   */
  line(points, style, attributes) {
    this.trace(points, style, attributes);
    points.slice(1).forEach((point, k) => {
      const [x, y] = points[k];
      const [dx, dy] = [point[0] - x, point[1] - y];
      const count = Math.min(Math.ceil(Math.hypot(dx, dy) / CELL), 500) || 1;
      for (let n = 0; n <= count; n++) this.stain(x + (dx * n) / count, y + (dy * n) / count);
    });
  }

  /**
   * A disc, or a square.
   * @param {Vector} centre
   * @param {number} radius
   * @param {Attributes} attributes
   */
  dot([x, y], radius, attributes, square = false) {
    const side = 2 * radius;
    const place = { x: x - radius, y: y - radius, width: side, height: side, rx: square ? 2 : radius };
    this.closePaths();
    this.group.append(svg("rect", { ...place, ...attributes }));
    for (const reach of [3, 6, 9].map((most) => Math.min(radius, most))) {
      for (const way of COMPASS) this.stain(x + reach * way[0], y + reach * way[1]);
    }
  }

  /**
   * @param {Vector} tip
   * @param {Vector} heading
   * @param {number} size
   * @param {string} style
   */
  arrowhead(tip, heading, size, style) {
    const base = plus(tip, heading, -size);
    const [left, right] = [0.45, -0.45].map((side) => plus(base, across(heading), side * size));
    this.line([tip, left, right, tip], `head ${style}`);
  }

  /**
   * Text at an exact place.
   * @param {Vector} centre
   * @param {string} text
   * @param {string} style
   */
  letter([x, y], text, style) {
    this.group.append(svg("text", { x, y, class: style }, text));
  }

  /** @param {Label} label */
  label(label) {
    const twin = this.group.dataset.twin;
    if (
      label.style === "forces" &&
      this.labels.some(({ at, text }) => text === label.text && norm(minus(at, label.at)) < 8)
    )
      return;
    this.labels.push({ ...label, attributes: { ...label.attributes, ...(twin && { "data-twin": twin }) } });
  }

  /** @param {Vector} point */
  contains([x, y]) {
    return x >= 0 && y >= 0 && x < this.size[0] && y < this.size[1];
  }

  /** @param {number} x @param {number} y */
  stain(x, y) {
    if (this.contains([x, y])) this.ink[Math.floor(y / CELL) * this.columns + Math.floor(x / CELL)] ||= 3;
  }

  /**
   * The cells under a box, or null if it leaves the sheet.
   * @param {Vector} centre
   * @param {Vector} half
   */
  cellsUnder(centre, half) {
    const corners = [minus(centre, half), plus(centre, half)];
    if (!corners.every((corner) => this.contains(corner))) return null;
    const [[left, top], [right, bottom]] = corners.map((corner) => corner.map((value) => Math.round(value / CELL)));
    const cells = [];
    for (let row = top; row < bottom; row++) for (let k = left; k < right; k++) cells.push(row * this.columns + k);
    return cells;
  }

  /**
   * Claim the place where a label covers least ink and no other label, if there is one.
   * @param {Label} label
   */
  roomFor({ at, text, style, rank }) {
    const half = [(text.length * LETTER_WIDTH * (style === "name" ? 1.12 : 1)) / 2 + 2, LINE_HEIGHT / 2];
    let best = { cost: rank >= 3 ? 70 : 30, centre: at, cells: /** @type {number[]} */ ([]) };
    for (const gap of GAPS) {
      if (best.cost <= gap / 3) break;
      for (const way of AROUND) {
        const centre = at.map((value, k) => value + way[k] * (half[k] + gap / norm(way) ** 2));
        const cells = this.cellsUnder(centre, half);
        const cost = cells?.reduce((sum, cell) => sum + this.ink[cell], gap / 3) ?? Infinity;
        if (cells && cost < best.cost) best = { cost, centre, cells };
      }
    }
    for (const cell of best.cells) this.ink[cell] = 255;
    return best.cells.length ? best.centre : null;
  }

  /**
   * Write a label where it was before, or else where there is room. Returns whether it has a place.
   * @param {Label} label
   * @param {Map<string, Vector | null>} places
   */
  place(label, places) {
    const { at, text, style, attributes } = label;
    const key = `${at} ${style} ${attributes?.["data-quantity"] ?? text}`;
    const centre = places.has(key) ? places.get(key) : this.roomFor(label);
    places.set(key, centre ?? null);
    if (centre)
      this.root.append(svg("text", { x: centre[0], y: centre[1], class: `label ${style}`, ...attributes }, text));
    return Boolean(centre);
  }

  /**
   * Place the labels, and return whether every one in view found room.
   * @param {Map<string, Vector | null>} places those of the last drawing, to which new ones are added
   */
  finish(places) {
    this.closePaths();
    const wanted = this.labels.filter((label) => this.contains(label.at)).sort((a, b) => b.rank - a.rank);
    const most = (this.size[0] * this.size[1]) / AREA_PER_LABEL;
    return wanted.slice(0, most).filter((label) => this.place(label, places)).length === wanted.length;
  }
}
