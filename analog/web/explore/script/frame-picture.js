// The frame: its members and joints, its deflected shape, and its diagram of moments or axial forces.

/** @import { Camera } from "./camera.js" */
/** @import { Sheet } from "./sheet.js" */
import { fill, find } from "./elements.js";
import { drawLoads, drawProps, drawSupport } from "./frame-marks.js";
import { jointsIn, pointsOf } from "./slices.js";
import { nodeColour } from "./symbols.js";
import { across, axisVector, cross, dot, minus, norm, plus, Track, unit } from "./vectors.js";
import { digits, shortened, tagged } from "./wording.js";

const DEFLECTION_SHARE = 0.13; // of a typical member, for the largest
const SWING_SHARE = 0.2; // the same, in a mode
const MOMENT_SHARE = 0.24;
const WIDEST_BAND = 9; // pixels
const MOST_NAMED = 30; // joints

/** @type {(camera: Camera, scene: Scene) => void} */
export function drawFrame(camera, scene) {
  const { data, state, peaks } = scene;
  const all = data.members.map((_, k) => k);
  const margin = data.joints.length > MOST_NAMED ? [34, 28] : camera.picture.clientWidth < 450 ? [52, 52] : [84, 62];
  const sheet = camera.sheetFor(pointsOf(data, all), margin);
  const vibrating = state.step === "modes";
  const reach = (vibrating ? SWING_SHARE : DEFLECTION_SHARE) * data.typicalLength;
  const magnified = peaks.deflection ? Number((reach / peaks.deflection).toPrecision(2)) : 1;
  const axial = state.network === "sways";
  if (find("#show-forces", HTMLInputElement).checked && !vibrating) {
    for (const member of state.slice.members) (axial ? drawTension : drawMoments)(sheet, scene, member);
  }
  for (const member of all) drawMember(sheet, scene, member);
  if (find("#show-shape", HTMLInputElement).checked) drawShape(sheet, scene, magnified);
  drawLoads(sheet, scene);
  if (!vibrating) drawProps(sheet, scene, magnified);
  drawJoints(sheet, scene);
  drawAxes(sheet, camera.view);
  sheet.finish(camera.places);
  camera.picture.replaceChildren(sheet.root);
  const name = axial ? "axial force, + is tension" : data.closed ? "bending moment" : `moment about ${state.network}`;
  const unitName = data.units[axial ? "f" : "m"];
  fill("#forces-key", unitName ? `${name} [${unitName}]` : name);
  fill("#shape-key", vibrating && !peaks.deflection ? "this mode only twists" : `deflection × ${digits(magnified)}`);
}

/**
 * The member's line on the sheet, with any rigid offsets.
 * @type {(sheet: Sheet, data: Data, member: number) => Track}
 */
export function trackOf(sheet, data, member) {
  const [start, end] = data.members[member].joints.map((joint) => data.joints[joint].point);
  return new Track([start, ...data.members[member].points, end].map(sheet.project));
}

/** @type {(sheet: Sheet, scene: Scene, index: number) => void} */
function drawMember(sheet, { data, state }, index) {
  const [member, track] = [data.members[index], trackOf(sheet, data, index)];
  sheet.begin({ kind: "member", index }, state.slice.members.includes(index) ? "" : "aside");
  sheet.trace(track.points, "halo");
  sheet.line(track.points, member.truss ? "member truss" : "member");
  const inset = Math.min(13 / track.length, 0.25);
  member.hinged.forEach((hinged, end) => {
    if (hinged) sheet.dot(track.at(end ? 1 - inset : inset), 3.5, { class: "hinge" });
  });
}

/** @type {(sheet: Sheet, scene: Scene, magnified: number) => void} */
function drawShape(sheet, { data, state, mix }, magnified) {
  data.members.forEach((member, index) => {
    const [start, end] = member.joints.map((k) =>
      plus(data.joints[k].point, data.joints[k].moved.map(mix.read), magnified),
    );
    const between = member.points.map((point, k) => plus(point, member.deflections[k].map(mix.drawn), magnified));
    sheet.begin(null, state.slice.members.includes(index) ? "moving" : "moving aside");
    sheet.trace([start, ...between, end].map(sheet.project), "shape");
  });
}

/**
 * On the tension side. Where the axes are tied together, one axis's share would mean little, so all are drawn.
 * @type {(sheet: Sheet, scene: Scene, index: number) => void}
 */
function drawMoments(sheet, { data, state, mix, peaks }, index) {
  const member = data.members[index];
  const sides = member.moments.map((refs, k) => {
    const moment = refs.map((ref, axis) => (data.closed || "xyz"[axis] === state.network ? mix.drawn(ref) : 0));
    return cross(member.tangents[k], moment);
  });
  const sizes = sides.map(norm);
  if (Math.max(...sizes) <= 1e-4 * peaks.moment) return;
  const scale = (MOMENT_SHARE * data.typicalLength) / peaks.moment;
  const edge = member.points.map((point, k) => sheet.project(plus(point, sides[k], scale)));
  sheet.begin({ kind: "member", index });
  sheet.trace([...edge, ...member.points.map(sheet.project).reverse(), edge[0]], "moment");
  const crests = sizes.flatMap((size, k) => (size > (sizes[k - 1] ?? 0) && size >= (sizes[k + 1] ?? 0) ? [k] : []));
  for (const k of crests.filter((k) => sizes[k] > (data.members.length > MOST_NAMED ? 0.4 : 0.04) * peaks.moment)) {
    const attributes = tagged(`${member.name} bending at station ${k}`, sizes[k]);
    sheet.label({
      at: edge[k],
      text: digits(sizes[k], 3),
      style: "forces",
      rank: 1 + sizes[k] / peaks.moment,
      attributes,
    });
  }
}

/** @type {(sheet: Sheet, scene: Scene, index: number) => void} */
function drawTension(sheet, { data, mix, peaks }, index) {
  const [member, track] = [data.members[index], trackOf(sheet, data, index)];
  const tension = mix.read(member.tension);
  if (!tension) return;
  const share = Math.abs(tension) / peaks.tension;
  const style = tension > 0 ? "pulled" : "pushed";
  sheet.begin({ kind: "member", index });
  sheet.trace(track.points, `band ${style}`, { "stroke-width": 3 + 2 * WIDEST_BAND * share });
  const at = plus(track.at(0.4), across(track.heading(0.4)), 2);
  const text = (tension > 0 ? "+" : "") + digits(tension, 3);
  sheet.label({ at, text, style, rank: 1 + share, attributes: tagged(`${member.name} N`, tension) });
}

/**
 * A joint has the shape and the colour of its node in the circuit.
 * @type {(sheet: Sheet, scene: Scene) => void}
 */
function drawJoints(sheet, scene) {
  const { data, state } = scene;
  const shown = jointsIn(data, state.slice);
  const turning = data.nodes.filter((node) => node.network === state.network && node.sign && node.direction >= 3);
  const nodes = new Map(turning.map((node) => [node.joint, node]));
  const small = data.joints.length > MOST_NAMED;
  data.joints.forEach((joint, index) => {
    const [at, node] = [sheet.project(joint.point), shown.has(index) ? nodes.get(index) : undefined];
    sheet.begin({ kind: "joint", index }, shown.has(index) ? "" : "aside");
    sheet.dot(at, small ? 8 : 15, { class: "ring" });
    drawSupport(sheet, data, joint, small ? 0.6 : 1);
    const colour = node ? nodeColour(scene, node) : "white";
    sheet.dot(at, (node ? 6 : 3.5) * (small ? 0.7 : 1), { class: "joint", fill: colour }, node?.sign === -1);
    if (!small) sheet.label({ at, text: shortened(joint.name), style: "name", rank: 4 });
  });
}

/** @type {(sheet: Sheet, view: Vector[]) => void} */
function drawAxes(sheet, view) {
  const origin = [32, sheet.size[1] - 26];
  sheet.begin(null);
  for (const axis of [0, 1, 2]) {
    const tip = plus(origin, [dot(view[0], axisVector(axis)), -dot(view[1], axisVector(axis))], 17);
    if (norm(minus(tip, origin)) < 3) continue;
    sheet.line([origin, tip], "axis");
    sheet.letter(plus(tip, unit(minus(tip, origin)), 7), "xyz"[axis], "axis-name");
  }
}
