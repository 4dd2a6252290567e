// Vectors, on the screen or in space.

/** @type {(a: Vector, b: Vector, times?: number) => Vector} */
export const plus = (a, b, times = 1) => a.map((value, k) => value + times * b[k]);

/** @type {(a: Vector, b: Vector) => Vector} */
export const minus = (a, b) => plus(a, b, -1);

/** @type {(a: Vector, times: number) => Vector} */
export const scaled = (a, times) => a.map((value) => value * times);

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);

/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @type {(a: Vector) => number} */
export const norm = (a) => Math.sqrt(dot(a, a));

/** @type {(a: Vector) => Vector} */
export const unit = (a) => scaled(a, 1 / (norm(a) || 1));

/** @type {(a: Vector) => Vector} */
export const across = (a) => [-a[1], a[0]];

/** @type {(axis: number) => Vector} */
export const axisVector = (axis) => [0, 1, 2].map((k) => Number(k === axis));

/**
 * A vector turned about a unit axis, by Rodrigues' formula.
 * @type {(a: Vector, axis: Vector, angle: number) => Vector}
 */
export function turned(a, axis, angle) {
  const swung = plus(scaled(a, Math.cos(angle)), cross(axis, a), Math.sin(angle));
  return plus(swung, axis, dot(axis, a) * (1 - Math.cos(angle)));
}

/**
 * The fraction of a segment at which it comes nearest to a point.
 * @type {(point: Vector, start: Vector, end: Vector) => number}
 */
export function nearestFraction(point, start, end) {
  const way = minus(end, start);
  return Math.min(Math.max(dot(minus(point, start), way) / (dot(way, way) || 1), 0), 1);
}

/** @type {(point: Vector, start: Vector, end: Vector) => number} */
export const distanceToSegment = (point, start, end) =>
  norm(minus(point, plus(start, minus(end, start), nearestFraction(point, start, end))));

/**
 * The least and the greatest of each coordinate.
 * @param {Vector[]} points
 */
export function bounds(points) {
  return [Math.min, Math.max].map((pick) => points.reduce((a, b) => a.map((value, k) => pick(value, b[k]))));
}

/** A line through points, measured by fractions of its length. */
export class Track {
  /** @param {Vector[]} points */
  constructor(points) {
    this.points = points;
    this.run = [0];
    for (let k = 1; k < points.length; k++) this.run.push(this.run[k - 1] + norm(minus(points[k], points[k - 1])));
    this.length = this.run[points.length - 1];
  }

  /** @param {number} fraction */
  at(fraction) {
    const distance = Math.min(Math.max(fraction, 0), 1) * this.length;
    const next = Math.max(
      this.run.findIndex((run) => run >= distance),
      1,
    );
    const share = (distance - this.run[next - 1]) / (this.run[next] - this.run[next - 1] || 1);
    return plus(this.points[next - 1], minus(this.points[next], this.points[next - 1]), share);
  }

  /** @param {number} fraction */
  heading(fraction) {
    return unit(minus(this.at(fraction + 0.01), this.at(fraction - 0.01)));
  }

  /**
   * The part from one fraction to another, which may run backwards.
   * @param {number} from
   * @param {number} to
   */
  part(from, to) {
    const inner = this.points.filter(
      (_, k) => (this.run[k] / this.length - from) * (this.run[k] / this.length - to) < 0,
    );
    return new Track([this.at(from), ...(from < to ? inner : inner.reverse()), this.at(to)]);
  }
}
