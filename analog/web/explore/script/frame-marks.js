// What acts on the frame: supports, loads, reactions and props.

/** @import { Sheet } from "./sheet.js" */
import { jointsIn } from "./slices.js";
import { across, axisVector, dot, minus, norm, plus, scaled, unit } from "./vectors.js";
import { digits, FORCES, shortened, tagged, withUnit } from "./wording.js";

const SLIGHT = 0.002; // of the largest reaction: one that is smaller is left to the table
const MOST_LABELLED = 12; // loads, and props
/** @type {Record<string, number>} */
const ARROW_LENGTHS = { f: 44, m: 36, q: 22, t: 22 }; // pixels, for the largest load of each kind

/**
 * The direction on the sheet of a vector in space, as long as it looks: 0 end on, and 1 square on.
 * @type {(sheet: Sheet, vector: Vector) => Vector}
 */
export function seen(sheet, vector) {
  /** @type {Project} */
  const image = (way) => minus(sheet.project(way), sheet.project([0, 0, 0]));
  const scale = Math.hypot(...[image([1, 0, 0]), image([0, 1, 0]), image([0, 0, 1])].flat()) / Math.SQRT2;
  return scaled(image(unit(vector)), 1 / scale);
}

/** @type {(sheet: Sheet, data: Data, joint: Joint, size: number) => void} */
export function drawSupport(sheet, data, joint, size) {
  /** @type {(...offsets: Vector[]) => Vector[]} */
  const hung = (...offsets) => offsets.map((offset) => plus(sheet.project(joint.point), offset, size));
  if (joint.sprung)
    sheet.line(hung([0, 0], [0, 8], [5, 10], [-5, 14], [5, 18], [0, 20], [0, 25], [-7, 25], [7, 25]), "axis");
  if (!joint.held.includes(true)) return;
  const loose = data.directions.filter((direction) => !joint.held[direction]);
  if (!loose.length) sheet.line(hung([-12, 0], [12, 0], [12, 8], [-12, 8], [-12, 0]), "support");
  else sheet.line(hung([0, 0], [9, 15], [-9, 15], [0, 0]), "support");
  if (loose.some((direction) => direction < 3)) sheet.line(hung([-11, 19], [11, 19]), "axis");
}

/** @type {(sheet: Sheet, scene: Scene, shows: (point: Vector) => boolean) => void} */
export function drawLoads(sheet, { data, state }, shows) {
  const all = data.cases.flatMap((each) => each.loads).filter((load) => load.points.every(shows));
  /** @type {Record<string, number>} */
  const peaks = {};
  for (const load of all) peaks[load.kind] = Math.max(peaks[load.kind] ?? 0, ...load.vectors.map(norm));
  sheet.begin(null, all.length > 3 * MOST_LABELLED ? "aside" : "");
  data.cases.forEach(({ loads, heated }, k) => {
    const factor = state.factors[k];
    if (!factor) return;
    for (const load of loads.filter((each) => each.points.every(shows))) {
      const size = Math.max(...load.vectors.map(norm));
      const share = Math.max(size / peaks[load.kind], 0.5) * Math.sign(factor) * Math.sqrt(Math.abs(factor));
      const length = ARROW_LENGTHS[load.kind] * share * (all.length > 3 * MOST_LABELLED ? 0.45 : 1);
      const at = drawLoad(sheet, load, length / size);
      const text = withUnit(size * Math.abs(factor), data.units[load.kind], 3);
      if (all.length <= MOST_LABELLED) sheet.label({ at, text, style: "load", rank: 3 });
    }
    for (const { points } of heated.map((member) => data.members[member])) {
      if (!points.every(shows)) continue;
      const at = sheet.project(scaled(plus(points[0], points[points.length - 1]), 0.5));
      sheet.label({ at, text: "ΔT", style: "load", rank: 2 });
    }
  });
}

/**
 * Returns the place for its label. A moment has two heads, or is a curl if it is seen end on.
 * @type {(sheet: Sheet, load: Load, pixelsPerUnit: number) => Vector}
 */
function drawLoad(sheet, { kind, points, vectors }, pixelsPerUnit) {
  const tails = points.map((point, k) => {
    const [tip, way] = [sheet.project(point), seen(sheet, vectors[k])];
    const arrow = scaled(way, norm(vectors[k]) * pixelsPerUnit);
    const [tail, head] = [minus(tip, arrow), points.length > 1 ? 5 : 9];
    if (norm(way) < 0.1 && "mt".includes(kind)) {
      const clockwise = (vectors[k][1] - vectors[k][2]) * pixelsPerUnit > 0;
      sheet.letter(tip, clockwise ? "↻" : "↺", "curl");
    }
    if (norm(arrow) < 3) return tail;
    sheet.line([tail, tip], points.length > 1 ? "load spread" : "load");
    sheet.arrowhead(tip, unit(arrow), head, "load");
    if ("mt".includes(kind)) sheet.arrowhead(plus(tip, unit(arrow), -head), unit(arrow), head, "load");
    return tail;
  });
  if (tails.length > 1) sheet.line(tails, "load spread");
  return tails[Math.floor(tails.length / 4)];
}

/**
 * Each force is an arrow clear of its support, and each moment is named beside it.
 * @type {(sheet: Sheet, scene: Scene, joints: number[]) => void}
 */
export function drawReactions(sheet, { data, mix }, joints) {
  /** @type {(value: number, direction: number) => number} */
  const asForce = (value, direction) => Math.abs(direction < 3 ? value : value / data.typicalLength);
  const supported = joints.filter((index) => data.joints[index].reaction.some(mix.read));
  const sizes = supported.flatMap((index) => data.joints[index].reaction.map(mix.read).map(asForce));
  for (const index of supported) {
    const joint = data.joints[index];
    const foot = plus(sheet.project(joint.point), [0, 24]);
    sheet.begin({ kind: "joint", index });
    joint.reaction.map(mix.read).forEach((value, direction) => {
      if (asForce(value, direction) <= SLIGHT * Math.max(...sizes)) return;
      const way = direction < 3 ? scaled(seen(sheet, axisVector(direction)), Math.sign(value)) : [0, 0];
      const isArrow = norm(way) > 0.1;
      const [tail, tip] = way[1] > 0.5 ? [foot, plus(foot, way, 26)] : [plus(foot, way, -26), foot];
      if (isArrow) sheet.line([tail, tip], "reaction");
      if (isArrow) sheet.arrowhead(tip, unit(way), 8, "reaction");
      const text = isArrow ? digits(Math.abs(value), 3) : `${FORCES[direction]} ${digits(value, 3)}`;
      const attributes = tagged(`${joint.name} reaction ${FORCES[direction]}`, value);
      const at = isArrow ? plus(tail, minus(tip, tail), way[1] > 0.5 ? 1 : 0) : plus(foot, [0, -16]);
      if (supported.length <= MOST_LABELLED) sheet.label({ at, text, style: "reaction", rank: 3, attributes });
    });
  }
}

/**
 * Whether a load's arrow reaches the joint from that side.
 * @type {(sheet: Sheet, data: Data, joint: Joint, side: Vector) => boolean}
 */
function isLoadedFrom(sheet, data, joint, side) {
  const loads = data.cases.flatMap((each) => each.loads).filter((load) => load.kind === "f");
  const here = loads.filter((load) => norm(minus(load.points[0], joint.point)) < 1e-4 * data.typicalLength);
  return here.some((load) => Math.abs(dot(unit(seen(sheet, load.vectors[0])), side)) > 0.9);
}

/**
 * Each prop is a strut from a wall to its joint, which it follows; it steps aside for a load. A slack one is dashed.
 * @type {(sheet: Sheet, scene: Scene, magnified: number) => void}
 */
export function drawProps(sheet, scene, magnified) {
  const { data, state, mix } = scene;
  const few = data.sways.length <= MOST_LABELLED;
  const shown = jointsIn(data, state.slice);
  const middle = scaled(sheet.size, 0.5);
  data.sways.forEach((sway, k) => {
    const joint = data.joints[sway.joint];
    const centre = sheet.project(plus(joint.point, joint.moved.map(mix.read), magnified));
    const along = seen(sheet, joint.axes[Math.floor(sway.direction / 3)][sway.direction % 3]);
    const way = norm(along) < 0.1 ? [0.7, -0.7] : unit(along);
    const outward = norm(minus(plus(centre, way), middle)) > norm(minus(centre, middle)) ? way : scaled(way, -1);
    const downward = scaled(across(outward), across(outward)[1] < 0 ? -1 : 1);
    const tip = isLoadedFrom(sheet, data, joint, outward) ? plus(centre, downward, few ? 16 : 8) : centre;
    const wall = plus(tip, outward, few ? 34 : 16);
    const pushed = state.step === "phases" && state.phase === k;
    const aside = !pushed && !shown.has(sway.joint);
    sheet.begin({ kind: "joint", index: sway.joint }, `${mix.read(sway.force) ? "" : "slack"} ${aside ? "aside" : ""}`);
    sheet.line([plus(tip, outward, 8), wall], pushed ? "prop pushing" : "prop");
    sheet.line(
      [-1, 1].map((side) => plus(wall, across(outward), side * (few ? 8 : 4))),
      "prop",
    );
    sheet.arrowhead(plus(tip, outward, 4), scaled(outward, -1), few ? 8 : 6, "prop");
    if (few || pushed) sheet.label({ at: wall, text: shortened(sway.name), style: "prop", rank: 3 });
  });
}
