// The frame: its members and joints, its deflected shape, and the diagram that is chosen.

/** @import { Camera } from "./camera.js" */
/** @import { Sheet } from "./sheet.js" */
import { drawMoments, drawShears, drawTension, shownAxis } from "./diagrams.js";
import { fill, find } from "./elements.js";
import { drawLoads, drawProps, drawReactions, drawSupport } from "./frame-marks.js";
import { jointsIn, pointsOf } from "./slices.js";
import { nodeColour } from "./symbols.js";
import { axisVector, dot, minus, norm, plus, Track, unit } from "./vectors.js";
import { digits, shortened } from "./wording.js";

const DEFLECTION_SHARE = 0.13; // of a typical member, for the largest
const SWING_SHARE = 0.2; // the same, in a mode
const MOST_NAMED = 30; // joints
/** @type {Record<string, typeof drawMoments | undefined>} */
const DIAGRAMS = { moment: drawMoments, shear: drawShears, axial: drawTension };

/** @type {(camera: Camera, scene: Scene) => Sheet} */
export function drawFrame(camera, scene) {
  const { data, state } = scene;
  const joints = data.joints.flatMap((joint, k) => (camera.shows(joint.point) ? [k] : []));
  const members = data.members.flatMap((member, k) => (member.points.every(camera.shows) ? [k] : []));
  const sheet = camera.sheetFor(camera.extent ?? pointsOf(data, members), marginOf(camera, joints.length));
  const [vibrating, magnified] = [state.step === "modes", magnification(scene)];
  const drawDiagram = vibrating ? undefined : DIAGRAMS[find("#diagram", HTMLSelectElement).value];
  for (const member of members) if (state.slice.members.includes(member)) drawDiagram?.(sheet, scene, member);
  for (const member of members) drawMember(sheet, scene, member);
  if (find("#show-shape", HTMLInputElement).checked && scene.peaks.deflection) {
    for (const member of members) drawShape(sheet, scene, member, magnified);
  }
  drawLoads(sheet, scene, camera.shows);
  if (!vibrating) drawProps(sheet, scene, magnified);
  if (!vibrating && find("#show-reactions", HTMLInputElement).checked) drawReactions(sheet, scene, joints);
  drawJoints(sheet, scene, joints);
  drawAxes(sheet, camera.view);
  sheet.finish(camera.places);
  camera.picture.replaceChildren(sheet.root);
  return sheet;
}

/**
 * In pixels, for loads, props and labels. A picture that is given its extent has some room in that.
 * @type {(camera: Camera, joints: number) => Vector}
 */
function marginOf({ picture, extent }, joints) {
  const isNarrow = picture.clientWidth < 450;
  if (extent) return isNarrow ? [24, 30] : [36, 48];
  if (joints > MOST_NAMED) return [34, 28];
  return isNarrow ? [52, 44] : [84, 62];
}

/** @type {(scene: Scene) => void} */
export function writeFrameKey(scene) {
  const { data, state, peaks } = scene;
  const about = shownAxis(scene) && data.kind === "space" ? ` about ${state.network}` : "";
  /** @type {(value: string, name: string, unitName: string) => void} */
  const write = (value, name, unitName) => fill(`#diagram [value=${value}]`, unitName ? `${name} [${unitName}]` : name);
  write("moment", `moment${about}`, data.units.m);
  write("shear", about ? `shear, bending${about}` : "shear", data.units.f);
  write("axial", "axial force, + pulls", data.units.f);
  const still = state.step === "modes" ? "this mode only twists" : "deflection";
  fill("#shape-key", peaks.deflection ? `deflection × ${digits(magnification(scene))}` : still);
}

/** @type {(scene: Scene) => number} */
function magnification({ data, state, peaks }) {
  const reach = (state.step === "modes" ? SWING_SHARE : DEFLECTION_SHARE) * data.typicalLength;
  return peaks.deflection ? Number((reach / peaks.deflection).toPrecision(2)) : 1;
}

/**
 * The member's line on the sheet, with any rigid offsets.
 * @type {(sheet: Sheet, data: Data, member: number) => Track}
 */
export function trackOf(sheet, data, member) {
  const { joints, points, axes } = data.members[member];
  const [start, end] = joints.map((joint) => data.joints[joint].point);
  const corners = axes.length > 1 ? points : [points[0], points[points.length - 1]];
  return new Track([start, ...corners, end].map(sheet.project));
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

/** @type {(sheet: Sheet, scene: Scene, index: number, magnified: number) => void} */
function drawShape(sheet, { data, state, mix }, index, magnified) {
  const member = data.members[index];
  const [start, end] = member.joints.map((k) =>
    plus(data.joints[k].point, data.joints[k].moved.map(mix.read), magnified),
  );
  const between = member.points.map((point, k) => plus(point, member.deflections[k].map(mix.drawn), magnified));
  sheet.begin(null, state.slice.members.includes(index) ? "moving" : "moving aside");
  sheet.trace([start, ...between, end].map(sheet.project), "shape");
}

/**
 * A joint has the shape and the colour of its node in the circuit. Any other is solid, or white if it is a pin.
 * @type {(sheet: Sheet, scene: Scene, joints: number[]) => void}
 */
function drawJoints(sheet, scene, joints) {
  const { data, state } = scene;
  const shown = jointsIn(data, state.slice);
  const turning = data.nodes.filter((node) => node.network === state.network && node.sign && node.direction >= 3);
  const nodes = new Map(turning.map((node) => [node.joint, node]));
  const beams = data.members.filter((member) => !member.truss);
  const welded = new Set(beams.flatMap((member) => member.joints.filter((_, end) => !member.hinged[end])));
  const small = joints.length > MOST_NAMED;
  for (const index of joints) {
    const joint = data.joints[index];
    const [at, node] = [sheet.project(joint.point), shown.has(index) ? nodes.get(index) : undefined];
    sheet.begin({ kind: "joint", index }, shown.has(index) ? "" : "aside");
    sheet.dot(at, small ? 8 : 15, { class: "ring" });
    drawSupport(sheet, data, joint, small ? 0.6 : 1);
    const solid = welded.has(index) || joint.held.slice(3).includes(true) ? "var(--ink)" : "white";
    const colour = node ? nodeColour(scene, node) : solid;
    sheet.dot(at, (node ? 6 : 3.2) * (small ? 0.7 : 1), { class: "joint", fill: colour }, node?.sign === -1);
    if (!small) sheet.label({ at, text: shortened(joint.name), style: "name", rank: 4 });
  }
}

/** @type {(sheet: Sheet, view: Vector[]) => void} */
function drawAxes(sheet, view) {
  const origin = [22, sheet.size[1] - 16];
  sheet.begin(null);
  for (const axis of [0, 1, 2]) {
    const tip = plus(origin, [dot(view[0], axisVector(axis)), -dot(view[1], axisVector(axis))], 17);
    if (norm(minus(tip, origin)) < 3) continue;
    sheet.line([origin, tip], "axis");
    sheet.letter(plus(tip, unit(minus(tip, origin)), 7), "xyz"[axis], "axis-name");
  }
}
