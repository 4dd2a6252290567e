// The symbols of a circuit, in pixels. `size` is 1 where there is room, and less on short members.

/** @import { Sheet } from "./sheet.js" */
import { across, minus, plus, Track, unit } from "./vectors.js";

const NEGATIVE = [56, 152, 255]; // blue and orange stay apart in every common kind of colour blindness
const NEUTRAL = [226, 232, 240];
const POSITIVE = [255, 128, 32];

/**
 * The colour of a node's voltage.
 * @type {(scene: Scene, node: CircuitNode, sign?: number) => string}
 */
export function nodeColour(scene, node, sign = 1) {
  const share = (sign * scene.mix.read(node.volts)) / (voltPeak(scene) || 1);
  const colour = plus(NEUTRAL, minus(share < 0 ? NEGATIVE : POSITIVE, NEUTRAL), Math.min(Math.abs(share), 1) ** 0.6);
  return `rgb(${colour.map(Math.round)})`;
}

/** @type {(scene: Scene) => number} */
export const voltPeak = ({ state, peaks }) => (state.network === "sways" ? peaks.translation : peaks.rotation);

/**
 * A wire with a resistor in it, at a fraction of its length.
 * @type {(sheet: Sheet, track: Track, at: number, size: number) => void}
 */
export function resistor(sheet, track, at, size) {
  const half = Math.min((12 * size) / (track.length || 1), 0.32);
  const [first, last] = [track.at(at - half), track.at(at + half)];
  const step = minus(last, first);
  const teeth = [0, 1, 2, 3, 4, 5].map((k) =>
    plus(plus(first, step, (k + 0.5) / 6), across(unit(step)), (k % 2 ? -4.5 : 4.5) * size),
  );
  sheet.line([...track.part(0, at - half).points, ...teeth, ...track.part(at + half, 1).points], "wire");
}

/** @type {(sheet: Sheet, at: Vector, heading: Vector, size: number) => void} */
export function ground(sheet, at, heading, size) {
  [8, 5, 2].forEach((half, k) => {
    const middle = plus(at, heading, 3.5 * k * size);
    const ends = [half, -half].map((side) => plus(middle, across(heading), side * size));
    sheet.line(ends, "wire");
  });
}

/**
 * A source, with its + towards `positive`; or dimmed, if it is at 0 V.
 * @type {(sheet: Sheet, at: Vector, positive: Vector | null, size: number) => void}
 */
export function source(sheet, at, positive, size) {
  sheet.dot(at, (positive ? 8.5 : 4) * size, { class: positive ? "emf" : "emf off" });
  if (!positive) return;
  /** @type {(along: number, way: Vector) => void} */
  const stroke = (along, way) => {
    const ends = [2.3, -2.3].map((side) => plus(plus(at, positive, along * size), way, side * size));
    sheet.trace(ends, "emf-sign");
  };
  stroke(3.6, [1, 0]);
  stroke(3.6, [0, 1]);
  stroke(-3.8, [1, 0]);
}

/**
 * A transformer, as two rings.
 * @type {(sheet: Sheet, at: Vector, heading: Vector, size: number) => void}
 */
export function transformer(sheet, at, heading, size) {
  for (const style of ["blank", "winding"]) {
    for (const side of [-3.2, 3.2]) sheet.dot(plus(at, heading, side * size), 5.2 * size, { class: style });
  }
}

/**
 * A current along a wire: moving dots, and an arrowhead at a fraction of the wire.
 * @param {Sheet} sheet
 * @param {Track} track
 * @param {number} share of the largest current, and negative if it flows towards the track's start
 * @param {number} at
 * @param {number} size
 */
export function current(sheet, track, share, at, size) {
  if (!share) return;
  const strength = Math.sqrt(Math.min(Math.abs(share), 1));
  const [heading, length] = [track.heading(at).map((value) => value * Math.sign(share)), (6 + 6 * strength) * size];
  const points = share > 0 ? track.points : [...track.points].reverse();
  if (strength > 0.1) sheet.trace(points, "flow", { "stroke-width": (1.5 + 3 * strength) * size });
  sheet.arrowhead(plus(track.at(at), heading, length / 2), heading, length, "amperes");
}

/** @type {(from: Vector, heading: Vector, length: number) => Track} */
export const ray = (from, heading, length) => new Track([from, plus(from, heading, length)]);
