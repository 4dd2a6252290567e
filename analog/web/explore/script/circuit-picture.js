// One network of the circuit, laid out on the frame's own geometry.

/** @import { Camera } from "./camera.js" */
/** @import { Sheet } from "./sheet.js" */
import { fill, html } from "./elements.js";
import { trackOf } from "./frame-picture.js";
import { hubsOf } from "./hubs.js";
import { drawRotationNode, drawRotationPart } from "./rotation-parts.js";
import { flatView, jointsIn, pointsOf } from "./slices.js";
import { drawLink, drawSwayNode, drawTies } from "./sway-parts.js";
import { isSwinging } from "./swinging.js";
import { voltPeak } from "./symbols.js";
import { metered } from "./wording.js";

const STRETCH = 2.4; // a circuit need not be to scale, so it may fill its picture
const ROOMY = 190; // pixels of a member at which its symbols have their full size

/** @type {(data: Data, part: Part, network: Network) => boolean} */
export const isIn = (data, part, network) => part.ports.some((port) => data.nodes[port.node].network === network);

/** @type {(data: Data, part: Part) => Twin} */
export function ownerOf(data, part) {
  if (part.member === null) return { kind: "joint", index: data.nodes[part.ports[0].node].joint };
  return { kind: "member", index: part.member };
}

/** @type {(camera: Camera, scene: Scene, frameView: Vector[]) => void} */
export function drawCircuit(camera, scene, frameView) {
  const { data, state } = scene;
  const { members } = state.slice;
  const margin = camera.picture.clientWidth < 450 ? [40, 30] : [76, state.network === "sways" ? 62 : 44];
  const sheet = camera.sheetFor(pointsOf(data, members), margin, flatView(data, members) ?? frameView, STRETCH);
  const tracks = members.map((member) => trackOf(sheet, data, member));
  const typical = tracks.map((track) => track.length).sort((a, b) => a - b)[Math.floor(tracks.length / 2)];
  const size = Math.min(Math.max(typical / ROOMY, 0.3) ** 0.7, 1.15);
  for (const track of tracks) sheet.line(track.points, "ghost");

  const joints = jointsIn(data, state.slice);
  const parts = data.parts.filter((part) => {
    const { kind, index } = ownerOf(data, part);
    return isIn(data, part, state.network) && (kind === "joint" ? joints.has(index) : members.includes(index));
  });
  const nodes = data.nodes.filter((node) => node.network === state.network && joints.has(node.joint));
  const sways = state.network === "sways";
  if (sways) drawTies(sheet, scene, nodes, parts, size);
  const hubs = new Map(hubsOf(sheet, sways ? [] : tracks, size).map((hub, k) => [members[k], hub]));
  for (const part of parts) {
    sheet.begin(ownerOf(data, part), part.kind);
    (sways ? drawLink : drawRotationPart)(sheet, scene, part, size, hubs);
  }
  for (const node of nodes) {
    sheet.begin({ kind: "joint", index: node.joint });
    (sways ? drawSwayNode : drawRotationNode)(sheet, scene, node, size);
  }
  if (isSwinging(state)) sheet.labels = sheet.labels.filter(({ style }) => style === "name" || style === "ohms");
  const complete = sheet.finish(camera.places);
  camera.picture.replaceChildren(sheet.root);
  writeKey(scene, parts, complete);
}

/** @type {(scene: Scene, parts: Part[], complete: boolean) => void} */
function writeKey(scene, parts, complete) {
  const { data, state, mix } = scene;
  const [peak, sways] = [voltPeak(scene), state.network === "sways"];
  fill("#volt-scale", metered(-peak, "V"), html("span", { class: "ramp" }), `+${metered(peak, "V")}`);
  const idle = parts.every((part) => part.ports.every((port) => !mix.read(port.amperes)));
  /** @type {[boolean, string, string][]} */
  const notes = [
    [!sways, "", "● +rotation  ■ −rotation"],
    [sways, "", "1 V is one unit of length"],
    [!sways, "emf", "⊕ EMF"],
    [true, "amperes", "➤ current"],
    [sways || parts.some((part) => part.kind === "coupled"), "winding", "⚭ transformers"],
    [
      data.mirrored.includes(state.network),
      "",
      "No polarities suit this network, so it is built twice. Small squares lead to its mirror image.",
    ],
    [sways && data.sways.some((sway) => mix.read(sway.force)), "holding", "◯ held by a prop’s source"],
    [sways && data.networks.length > 1, "", "Bent members’ shears reach these nodes through their EMFs."],
    [data.networks.includes("sways") && !sways, "", "The sways’ nodes drive part of each EMF, through transformers."],
    [state.step === "modes", "amperes", "⊙ inertia, fed in"],
    [idle, "", "No resistor here carries current just now."],
    [isSwinging(state), "", "Pause to read the currents."],
    [state.slice.members.length < data.members.length, "", "One slice is drawn; click the frame for another."],
    [!complete, "", "Zoom in for more values."],
  ];
  fill(
    "#circuit-key",
    ...notes.filter(([applies]) => applies).map(([, style, text]) => html("span", { class: style }, text)),
  );
}
