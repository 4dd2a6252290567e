// A member's diagram of bending moment, shear force or axial force.

/** @import { Sheet } from "./sheet.js" */
import { across, axisVector, cross, dot, minus, norm, plus, scaled, Track } from "./vectors.js";
import { digits, tagged } from "./wording.js";

const DIAGRAM_SHARE = 0.24; // of a typical member, for the largest value
const WIDEST_BAND = 9; // pixels
const MOST_FULLY_LABELLED = 30; // members

/**
 * A member's N, Vy, Vz, T, My and Mz at each of its stations, in local axes.
 * @type {(member: Member, mix: Mix) => number[][]}
 */
export const sectionForces = (member, mix) => member.sectionForces.map((refs) => refs.map(mix.drawn));

/** @type {(member: Member, station: number) => Vector[]} */
const axesAt = (member, station) => member.axes[station] ?? member.axes[0];

/**
 * The one axis whose moments are drawn. Where the axes are tied together, one's share would mean little.
 * @type {(scene: Scene) => Vector | null}
 */
export function shownAxis({ data, state }) {
  return data.closed || state.allAxes ? null : axisVector("xyz".indexOf(state.network));
}

/**
 * On the tension side, so its values need no sign unless the file asks for one.
 * @type {(sheet: Sheet, scene: Scene, index: number) => void}
 */
export function drawMoments(sheet, scene, index) {
  const [member, axis] = [scene.data.members[index], shownAxis(scene)];
  const ordinates = sectionForces(member, scene.mix).map(([, , , , My, Mz], k) => {
    const [x, y, z] = axesAt(member, k);
    const whole = plus(scaled(y, My), z, Mz);
    const moment = axis ? scaled(axis, dot(axis, whole)) : whole;
    const signed = larger(member.signs[4] * dot(moment, y), member.signs[5] * dot(moment, z));
    const side = cross(x, moment);
    return { side, value: norm(side) * (scene.data.signed ? Math.sign(signed) : 1) };
  });
  drawOrdinates(sheet, scene, index, ordinates, scene.peaks.moment, "bending");
}

/**
 * A positive value is drawn towards the member's local +y or +z.
 * @type {(sheet: Sheet, scene: Scene, index: number) => void}
 */
export function drawShears(sheet, scene, index) {
  const [member, axis] = [scene.data.members[index], shownAxis(scene)];
  const ordinates = sectionForces(member, scene.mix).map(([, Vy, Vz], k) => {
    const [, y, z] = axesAt(member, k);
    const [alongY, alongZ] = [member.signs[1] * Vy, member.signs[2] * Vz];
    const whole = plus(scaled(y, alongY), z, alongZ);
    const side = axis ? plus(whole, axis, -dot(axis, whole)) : whole;
    return { side, value: norm(side) * Math.sign(larger(dot(side, y), dot(side, z))) };
  });
  drawOrdinates(sheet, scene, index, ordinates, scene.peaks.shear, "shear");
}

/** @type {(a: number, b: number) => number} */
const larger = (a, b) => (Math.abs(a) >= Math.abs(b) ? a : b);

/**
 * @param {Sheet} sheet
 * @param {Scene} scene
 * @param {number} index
 * @param {{ side: Vector, value: number }[]} ordinates one for each station
 * @param {number} peak
 * @param {string} quantity
 */
function drawOrdinates(sheet, { data }, index, ordinates, peak, quantity) {
  const member = data.members[index];
  const sizes = ordinates.map(({ value }) => Math.abs(value));
  if (Math.max(...sizes) <= 1e-4 * peak) return;
  const scale = (DIAGRAM_SHARE * data.typicalLength) / peak;
  const edge = member.points.map((point, k) => sheet.project(plus(point, ordinates[k].side, scale)));
  sheet.begin({ kind: "member", index });
  sheet.trace([...edge, ...member.points.map(sheet.project).reverse(), edge[0]], "diagram");
  const least = (data.members.length > MOST_FULLY_LABELLED ? 0.4 : 0.04) * peak;
  for (const k of crestsOf(sizes).filter((k) => sizes[k] > least)) {
    const value = Math.sign(ordinates[k].value) * crestHeight(member.points, sizes, k);
    const attributes = tagged(`${member.name} ${quantity} at station ${k}`, value);
    sheet.label({ at: edge[k], text: digits(value, 3), style: "forces", rank: 1 + sizes[k] / peak, attributes });
  }
}

/**
 * The stations at which the sizes peak. A level stretch counts once, at its middle.
 * @type {(sizes: number[]) => number[]}
 */
function crestsOf(sizes) {
  const crests = [];
  for (let [first, last] = [0, 0]; first < sizes.length; first = ++last) {
    while (Math.abs(sizes[last + 1] - sizes[first]) <= 1e-6 * sizes[first]) last++;
    if (sizes[first] > Math.max(sizes[first - 1] ?? 0, sizes[last + 1] ?? 0)) crests.push((first + last) >> 1);
  }
  return crests;
}

/**
 * The top of the parabola through a crest and its neighbours, unless it is at an end or under a point load.
 * @type {(points: Vector[], sizes: number[], k: number) => number}
 */
function crestHeight(points, sizes, k) {
  const [before, after] = [k - 1, k + 1].map((other) => (points[other] ? norm(minus(points[other], points[k])) : 0));
  if (!before || !after) return sizes[k];
  const [rise, fall] = [(sizes[k] - sizes[k - 1]) / before, (sizes[k] - sizes[k + 1]) / after];
  const slope = (rise * after - fall * before) / (before + after);
  return sizes[k] + (slope ** 2 * (before + after)) / (4 * (rise + fall) || 1);
}

/**
 * A band whose width is the force. Where that varies along the member, both ends are labelled.
 * @type {(sheet: Sheet, scene: Scene, index: number) => void}
 */
export function drawTension(sheet, { data, mix, peaks }, index) {
  const member = data.members[index];
  const along = sectionForces(member, mix).map(([N]) => N);
  const [first, last, most] = [along[0], along[along.length - 1], along.reduce(larger)];
  if (!most) return;
  const track = new Track(member.points.map(sheet.project));
  const share = Math.min(Math.abs(most) / peaks.tension, 1);
  sheet.begin({ kind: "member", index });
  sheet.trace(track.points, `band ${most > 0 ? "pulled" : "pushed"}`, { "stroke-width": 3 + 2 * WIDEST_BAND * share });
  /** @type {(fraction: number, tension: number, name: string) => void} */
  const label = (fraction, tension, name) => {
    const at = plus(track.at(fraction), across(track.heading(fraction)), 2);
    const [text, style] = tension > 0 ? [`+${digits(tension, 3)}`, "pulled"] : [digits(tension, 3), "pushed"];
    sheet.label({ at, text, style, rank: 1 + share, attributes: tagged(`${member.name} ${name}`, tension) });
  };
  if (along.every((N) => Math.abs(N - most) < 1e-3 * Math.abs(most))) return label(0.4, mix.read(member.tension), "N");
  label(0.15, first, "start N");
  label(0.85, last, "end N");
}
