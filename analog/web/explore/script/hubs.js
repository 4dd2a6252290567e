// Where each member's symbols go in the circuit. In space, members cross on the sheet, and a star's centre that lay on
// another member would look like a junction.

/** @import { Sheet } from "./sheet.js" */
/** @import { Track } from "./vectors.js" */
import { across, distanceToSegment, dot, minus, norm, plus, scaled } from "./vectors.js";

export const LEG = 42; // pixels
export const RESISTOR_AT = 0.74; // of the way from an arm's joint to its hub
const FRACTIONS = [0.5, 0.44, 0.56, 0.38, 0.62, 0.32, 0.68];
const CLEAR = 17; // pixels about a symbol
const MOST_ARRANGED = 45; // members

/**
 * A hub for each of the members' tracks, clear of the other tracks and of the symbols placed before it.
 * @type {(sheet: Sheet, tracks: Track[], size: number) => Hub[]}
 */
export function hubsOf(sheet, tracks, size) {
  /** @type {Vector[]} */
  const placed = [];
  const chords = tracks.map((track) => [track.at(0), track.at(1)]);
  return tracks.map((track, own) => {
    const choices = choicesOn(sheet, track, size);
    if (tracks.length > MOST_ARRANGED) return choices[0];
    const [middle, reach] = [track.at(0.5), track.length / 2 + (1.1 * LEG + 1.5 * CLEAR) * size];
    const others = chords.filter(([start, end], k) => k !== own && distanceToSegment(middle, start, end) < reach);
    const near = placed.filter((symbol) => norm(minus(middle, symbol)) < reach);
    /** @type {(point: Vector) => number} */
    const crowding = (point) =>
      [
        ...others.map(([start, end]) => distanceToSegment(point, start, end)),
        ...near.map((symbol) => norm(minus(point, symbol)) - (CLEAR * size) / 2),
      ].reduce((sum, distance) => sum + Math.max(CLEAR * size - distance, 0) ** 2, 0);
    let best = { hub: choices[0], cost: Infinity };
    for (const hub of choices) {
      const cost = symbolsOf(track, hub, size).reduce((sum, point) => sum + crowding(point), 0);
      if (cost < best.cost - 1) best = { hub, cost };
      if (!best.cost) break;
    }
    placed.push(...symbolsOf(track, best.hub, size));
    return best.hub;
  });
}

/**
 * The usual one first: at the middle, with its leg downward or to the right.
 * @type {(sheet: Sheet, track: Track, size: number) => Hub[]}
 */
function choicesOn(sheet, track, size) {
  const choices = FRACTIONS.flatMap((at) => {
    const side = across(track.heading(at));
    const usual = dot(side, [0.3, 1]) > 0 ? side : scaled(side, -1);
    return [usual, scaled(usual, -1)].map((heading) => ({ at, heading }));
  });
  const inView = choices.filter(({ at, heading }) => sheet.contains(plus(track.at(at), heading, 1.3 * LEG * size)));
  return inView.length ? inView : choices;
}

/**
 * The centre, the resistors in the arms and in the leg, and the ground.
 * @type {(track: Track, hub: Hub, size: number) => Vector[]}
 */
function symbolsOf(track, { at, heading }, size) {
  const centre = track.at(at);
  const arms = [0, 1].map((end) => track.at(end + (at - end) * RESISTOR_AT));
  return [centre, centre, ...arms, ...[0.58, 1.1].map((share) => plus(centre, heading, share * LEG * size))];
}
