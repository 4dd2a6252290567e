// The paper's parts, in a network of rotations: stars, torsion resistors and EMFs; and the nodes that they join.

/** @import { Sheet } from "./sheet.js" */
/** @import { Track } from "./vectors.js" */
import { trackOf } from "./frame-picture.js";
import { LEG, RESISTOR_AT } from "./hubs.js";
import { current, ground, nodeColour, ray, resistor, source, transformer } from "./symbols.js";
import { plus, scaled } from "./vectors.js";
import { feedName, metered, portName, shortened, tagged, voltsName } from "./wording.js";

// Where things lie on an arm, as fractions of the way from its joint to its hub.
const EMF_AT = 0.27;
const ARROW_AT = 0.48;
const SLANT = [-Math.SQRT1_2, Math.SQRT1_2];

/** @type {(sheet: Sheet, scene: Scene, part: Part, size: number, hubs: Map<number, Hub>) => void} */
export function drawRotationPart(sheet, scene, part, size, hubs) {
  if (part.member === null) {
    drawSpring(
      sheet,
      scene,
      part,
      sheet.project(scene.data.joints[scene.data.nodes[part.ports[0].node].joint].point),
      size,
    );
    return;
  }
  const track = trackOf(sheet, scene.data, part.member);
  const hub = hubs.get(part.member) ?? { at: 0.5, heading: [0, 1] };
  sheet.trace(track.points, "halo");
  sheet.trace(track.part(0.12, 0.88).points, "overpass");
  if (part.kind === "twist") resistor(sheet, track, hub.at, size);
  part.ports.forEach((port, k) => {
    if (scene.data.nodes[port.node].network !== scene.state.network) return;
    const arm = track.part(port.end, hub.at);
    if (part.kind === "coupled") sheet.line(arm.points, "wire");
    else if (part.kind === "star" && part.resistors[k].ohms !== null) resistor(sheet, arm, RESISTOR_AT, size);
    drawPort(sheet, scene, part, port, arm, size);
  });
  if (part.kind === "twist") labelOhms(sheet, track.at(hub.at), part.resistors[0]);
  else drawHub(sheet, scene, part, track, hub, size);
}

/** @type {(sheet: Sheet, at: Vector, resistor: Resistor, prefix?: string) => void} */
export function labelOhms(sheet, at, { ohms }, prefix = "") {
  if (ohms !== null) sheet.label({ at, text: prefix + metered(ohms, "Ω"), style: "ohms", rank: 2.5 });
}

/**
 * A spring: a resistor from its joint to the ground.
 * @type {(sheet: Sheet, scene: Scene, part: Part, at: Vector, size: number) => void}
 */
export function drawSpring(sheet, { mix, peaks }, part, at, size) {
  const leg = ray(at, SLANT, 1.2 * LEG * size);
  const peak = (part.kind === "link" ? peaks.tension : peaks.moment) || 1;
  resistor(sheet, leg, 0.6, size);
  ground(sheet, leg.at(1), SLANT, size);
  current(sheet, leg, mix.read(part.ports[0].amperes) / peak, 0.27, size);
  if (part.resistors.length === 1) labelOhms(sheet, leg.at(0.6), part.resistors[0]);
  else transformer(sheet, leg.at(0.3), SLANT, size);
}

/** @type {(sheet: Sheet, scene: Scene, part: Part, port: Port, arm: Track, size: number) => void} */
function drawPort(sheet, scene, part, port, arm, size) {
  const { data, mix, peaks } = scene;
  const [amperes, emf, name] = [mix.read(port.amperes), mix.read(port.emf), portName(data, part, port)];
  const share = amperes / (peaks.moment || 1);
  current(sheet, arm, share, ARROW_AT, size);
  if (
    amperes &&
    !(part.kind === "twist" && port.end && Math.abs(amperes + mix.read(part.ports[0].amperes)) < 1e-6 * peaks.moment)
  ) {
    const [text, attributes] = [metered(Math.abs(amperes), "A"), tagged(`${name} amperes`, amperes)];
    sheet.label({ at: arm.at(ARROW_AT), text, style: "amperes", rank: 2 + Math.abs(share), attributes });
  }
  if (port.emf) source(sheet, arm.at(EMF_AT), emf ? scaled(arm.heading(EMF_AT), -Math.sign(emf)) : null, size);
  if (emf) {
    const attributes = tagged(`${name} emf`, emf);
    sheet.label({ at: arm.at(EMF_AT), text: metered(Math.abs(emf), "V"), style: "emf", rank: 2.8, attributes });
  }
  const node = data.nodes[port.node];
  if (node.sign === -port.sign) {
    const at = arm.at(Math.min((14 * size) / arm.length, 0.15));
    sheet.dot(at, 4.5 * size, { class: "node", fill: nodeColour(scene, node, -1) }, true);
  }
}

/**
 * The middle of a star with its leg, or the transformers and resistors that stand in for it.
 * @type {(sheet: Sheet, scene: Scene, part: Part, track: Track, hub: Hub, size: number) => void}
 */
function drawHub(sheet, { mix, peaks }, part, track, { at, heading }, size) {
  const earthed = part.resistors.find((each) => each.role !== "arm");
  const leg = ray(track.at(at), heading, (earthed ? LEG : 12) * size);
  if (earthed) resistor(sheet, leg, 0.58, size);
  else sheet.line(leg.points, "wire");
  ground(sheet, leg.at(1), heading, size);
  if (part.kind === "coupled") {
    transformer(sheet, leg.at(0), heading, 1.2 * size);
    if (part.resistors.length === 1) labelOhms(sheet, leg.at(0.6), part.resistors[0]);
    else sheet.label({ at: leg.at(0.6), text: `${part.resistors.length} resistors`, style: "ohms", rank: 1.5 });
    return;
  }
  sheet.dot(leg.at(0), 2.5 * size, { class: "hub" });
  if (earthed) current(sheet, leg, mix.read(earthed.amperes) / (peaks.moment || 1), 0.17, 0.8 * size);
  const values = new Set(part.resistors.map(({ ohms }) => metered(ohms ?? 0, "Ω")));
  if (earthed && values.size === 1) labelOhms(sheet, leg.at(0.9), earthed, "3 × ");
  else {
    part.resistors.forEach((each, k) => {
      labelOhms(sheet, each === earthed ? leg.at(0.6) : track.part(part.ports[k].end, at).at(RESISTOR_AT), each);
    });
  }
}

/**
 * A joint's node, with any moment on the joint as a current fed in. A held joint is the ground.
 * @type {(sheet: Sheet, scene: Scene, node: CircuitNode, size: number) => void}
 */
export function drawRotationNode(sheet, scene, node, size) {
  const { data, mix } = scene;
  const joint = data.joints[node.joint];
  const at = sheet.project(joint.point);
  sheet.dot(at, 17 * size, { class: "ring" });
  if (!node.sign) {
    sheet.line(ray(at, [0, 1], 10 * size).points, "wire");
    ground(sheet, plus(at, [0, 10 * size]), [0, 1], size);
    sheet.label({ at, text: shortened(joint.name), style: "name", rank: 2.2 });
    return;
  }
  drawFeed(sheet, scene, at, [-Math.SQRT1_2, -Math.SQRT1_2], node.sign * mix.read(joint.load[node.direction]), size);
  sheet.dot(at, 9 * size, { class: "node", fill: nodeColour(scene, node) }, node.sign < 0);
  const volts = mix.read(node.volts);
  const text = `${shortened(joint.name)}: ${metered(volts, "V")}`;
  sheet.label({ at, text, style: "name", rank: 4, attributes: tagged(voltsName(data, node), volts) });
}

/**
 * A load on a joint, or its inertia, which is a current fed into its node.
 * @type {(sheet: Sheet, scene: Scene, at: Vector, heading: Vector, amperes: number, size: number) => void}
 */
export function drawFeed(sheet, { state }, at, heading, amperes, size) {
  if (!amperes) return;
  const lead = ray(at, heading, 34 * size);
  const [centre, flowing] = [lead.at(1), scaled(heading, -Math.sign(amperes))];
  sheet.line(lead.points, "wire");
  sheet.dot(centre, 8.5 * size, { class: "feed" });
  sheet.arrowhead(plus(centre, flowing, 5.5 * size), flowing, 9 * size, "amperes");
  sheet.label({ at: centre, text: `${feedName(state)} ${metered(Math.abs(amperes), "A")}`, style: "amperes", rank: 3 });
}
