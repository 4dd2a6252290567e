// The plane in which one draws: its grid, and the point of it that lies under the pointer.

/** @import { Sheet } from "../../explore/script/sheet.js" */
import { svg } from "../../explore/script/elements.js";
import { axisVector, bounds, minus, norm, plus } from "../../explore/script/vectors.js";
import { digits } from "../../explore/script/wording.js";

const LEAST_SPACING = 9; // pixels between lines
const LEAST_NUMBERED = 44; // and between those that bear their coordinate

/** @type {(value: number) => number} */
export const tidy = (value) => Number(value.toPrecision(12));

/** @type {(value: number, step: number) => number} */
export const snapped = (value, step) => tidy(Math.round(value / step) * step) + 0;

/**
 * The round number, 1, 2 or 5 times a power of ten, that is nearest.
 * @param {number} value
 */
export function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return tidy(power * ([1, 2, 5].find((digit) => value / power < 1.45 * digit) ?? 10));
}

/**
 * The axes that run to the right and upward when the plane is seen square on.
 * @type {(plane: Plane, up: number) => number[]}
 */
export function axesOf({ normal }, up) {
  const [first, second] = [0, 1, 2].filter((axis) => axis !== normal);
  return first === up ? [second, first] : [first, second];
}

/** @type {(plane: Plane, point: Vector, size: number) => boolean} */
export const liesIn = ({ normal, level }, point, size) => Math.abs(point[normal] - level) <= 1e-5 * size;

/**
 * The point of the plane that is drawn at a pixel, or null if the plane is seen edge on.
 * @type {(sheet: Sheet, plane: Plane, pixel: Vector) => Vector | null}
 */
export function pointUnder(sheet, { normal, level }, pixel) {
  const origin = axisVector(normal).map((share) => share * level);
  const axes = [0, 1, 2].filter((axis) => axis !== normal).map(axisVector);
  const [a, b] = axes.map((axis) => minus(sheet.project(plus(origin, axis)), sheet.project(origin)));
  const [x, y] = minus(pixel, sheet.project(origin));
  const area = a[0] * b[1] - a[1] * b[0];
  if (Math.abs(area) <= 0.05 * Math.max(norm(a), norm(b)) ** 2) return null;
  return plus(plus(origin, axes[0], (x * b[1] - y * b[0]) / area), axes[1], (a[0] * y - a[1] * x) / area);
}

/**
 * Lines a step apart, or several steps if they would crowd, with their coordinates along two edges.
 * @type {(sheet: Sheet, plane: Plane, up: number, step: number) => SVGElement}
 */
export function gridOn(sheet, plane, up, step) {
  const grid = svg("g", { class: "grid", "aria-hidden": "true" });
  const [low, high] = bounds([[0, 0], sheet.size].map((pixel) => pointUnder(sheet, plane, pixel) ?? [0, 0, 0]));
  axesOf(plane, up).forEach((axis, way) => {
    const pixels = (step * sheet.size[way]) / (high[axis] - low[axis]);
    if (!(pixels > 0 && pixels < Infinity)) return;
    const every = pixels < LEAST_SPACING ? roundStep((1.5 * LEAST_SPACING) / pixels) : 1;
    const numbered = every * ([1, 2, 5].find((times) => times * every * pixels >= LEAST_NUMBERED) ?? 10);
    for (let k = Math.ceil(low[axis] / step / every) * every; k * step < high[axis]; k += every) {
      const at = sheet.project(axisVector(axis).map((share) => share * k * step))[way].toFixed(1);
      grid.append(
        svg("path", { d: way ? `M0,${at}H${sheet.size[0]}` : `M${at},0V${sheet.size[1]}`, class: k ? "" : "zero" }),
      );
      const place = way ? { x: sheet.size[0] - 4, y: at, class: "side" } : { x: at, y: sheet.size[1] - 7, class: "" };
      const isInCorner = way && Number(at) > sheet.size[1] - 20;
      if (k % numbered === 0 && !isInCorner) grid.append(svg("text", place, digits(tidy(k * step), 6)));
    }
  });
  return grid;
}
