// The closed loop's other side, where voltage is displacement: a node for each direction of a joint, and bars between.

/** @import { Sheet } from "./sheet.js" */
import { trackOf } from "./frame-picture.js";
import { drawFeed, drawSpring, labelOhms } from "./rotation-parts.js";
import { current, ground, nodeColour, resistor, source, transformer } from "./symbols.js";
import { minus, plus, scaled, Track, unit } from "./vectors.js";
import { metered, partName, shortened, tagged, voltsName } from "./wording.js";

const SPREAD = 15; // pixels from a joint to each of its nodes

/**
 * The way from a joint to its node for one direction.
 * @type {(data: Data, node: CircuitNode) => Vector}
 */
function bearingOf(data, node) {
  const along = data.directions.filter((direction) => direction < 3);
  const angle = -0.75 * Math.PI + (2 * Math.PI * along.indexOf(node.direction)) / along.length;
  return [Math.cos(angle), Math.sin(angle)];
}

/** @type {(sheet: Sheet, data: Data, node: CircuitNode, size: number) => Vector} */
function placeOf(sheet, data, node, size) {
  return plus(sheet.project(data.joints[node.joint].point), bearingOf(data, node), SPREAD * size);
}

/**
 * A member that keeps its length is a plain wire between two nodes of one sway.
 * @type {(sheet: Sheet, scene: Scene, nodes: CircuitNode[], parts: Part[], size: number) => void}
 */
export function drawTies(sheet, { data, state }, nodes, parts, size) {
  for (const index of state.slice.members.filter((member) => !parts.some((part) => part.member === member))) {
    const [near, far] = data.members[index].joints.map((joint) => nodes.filter((node) => node.joint === joint));
    sheet.begin({ kind: "member", index });
    sheet.trace(trackOf(sheet, data, index).points, "halo");
    for (const node of near) {
      const same = far.find((other) => node.sway !== null && other.sway === node.sway);
      if (same)
        sheet.line(
          [node, same].map((each) => placeOf(sheet, data, each, size)),
          "wire",
        );
    }
  }
}

/**
 * A bar along an axis is a bare resistor between two nodes. Any other meets its joints' nodes through transformers.
 * @type {(sheet: Sheet, scene: Scene, part: Part, size: number) => void}
 */
export function drawLink(sheet, scene, part, size) {
  const { data } = scene;
  /** @type {(port: Port) => Vector} */
  const place = (port) => placeOf(sheet, data, data.nodes[port.node], size);
  if (part.member === null) {
    drawSpring(sheet, scene, part, place(part.ports[0]), size);
    return;
  }
  const line = trackOf(sheet, data, part.member);
  const bare = part.ports.length === 2 && part.resistors.length === 1 && part.ports[0].end !== part.ports[1].end;
  const inset = Math.min((46 * size) / line.length, 0.27);
  const track = bare ? new Track(part.ports.map(place)) : line.part(inset, 1 - inset);
  sheet.trace(track.points, "halo");
  drawBranch(sheet, scene, part, track, size);
  if (bare) return;
  for (const port of part.ports) sheet.line([place(port), track.at(port.end)], "wire tap");
  for (const end of [0, 1]) transformer(sheet, track.at(end), track.heading(end), size);
}

/** @type {(sheet: Sheet, scene: Scene, part: Part, track: Track, size: number) => void} */
function drawBranch(sheet, { data, mix, peaks }, part, track, size) {
  const [branch, ...others] = part.resistors;
  const middle = part.ports.length > 2 ? 0.32 : 0.5; // diagonals cross at their middles
  resistor(sheet, track, middle, size);
  if (others.length) {
    sheet.label({ at: track.at(middle), text: `${part.resistors.length} resistors`, style: "ohms", rank: 1.5 });
    return;
  }
  labelOhms(sheet, track.at(middle), branch);
  const [amperes, emf, name] = [mix.read(branch.amperes), mix.read(branch.emf), partName(data, part)];
  const sense = Math.sign(
    branch.ratios.reduce((most, ratio) => (Math.abs(ratio) > Math.abs(most) + 1e-5 ? ratio : most)),
  );
  current(sheet, track, (sense * amperes) / (peaks.tension || 1), 0.74, size);
  if (amperes) {
    const [text, attributes] = [metered(Math.abs(amperes), "A"), tagged(`${name} amperes`, amperes)];
    sheet.label({ at: track.at(0.74), text, style: "amperes", rank: 2.6, attributes });
  }
  if (emf) {
    source(sheet, track.at(0.12), scaled(track.heading(0.12), -sense * Math.sign(emf)), size);
    sheet.label({
      at: track.at(0.12),
      text: metered(Math.abs(emf), "V"),
      style: "emf",
      rank: 2.8,
      attributes: tagged(`${name} emf`, emf),
    });
  }
}

/** @type {(sheet: Sheet, scene: Scene, node: CircuitNode, size: number) => void} */
export function drawSwayNode(sheet, scene, node, size) {
  const { data, mix } = scene;
  const joint = data.joints[node.joint];
  const [at, volts] = [placeOf(sheet, data, node, size), mix.read(node.volts)];
  const outward = unit(minus(at, sheet.project(joint.point)));
  sheet.dot(at, 14 * size, { class: "ring" });
  drawFeed(sheet, scene, at, outward, node.sign * mix.read(joint.load[node.direction]), size);
  if (!node.sign && !volts) {
    sheet.line([at, plus(at, outward, 13 * size)], "wire");
    ground(sheet, plus(at, outward, 13 * size), outward, 0.8 * size);
  }
  sheet.dot(at, (node.sign ? 8.5 : 6.5) * size, { class: "node", fill: nodeColour(scene, node) });
  const prop = data.sways.find((sway) => sway.joint === node.joint && sway.direction === node.direction);
  if (prop && mix.read(prop.force)) sheet.dot(at, 11.5 * size, { class: "holding" });
  if (size > 0.55) sheet.letter(at, "xyz"[node.direction], "direction");
  if (!node.sign && !volts) return;
  const text = `${shortened(node.sway ?? joint.name)} ${metered(volts, "V")}`;
  sheet.label({ at, text, style: "name", rank: 4, attributes: tagged(voltsName(data, node), volts) });
}
