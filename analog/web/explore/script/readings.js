// A joint or a member read twice: as the circuit has it, and as the frame has it.

import { isIn } from "./circuit-picture.js";
import { fill, html, table } from "./elements.js";
import { modeWeights } from "./swinging.js";
import {
  digits,
  directionName,
  ENDS,
  FORCES,
  feedName,
  forceUnit,
  MOVEMENTS,
  metered,
  movementUnit,
  partName,
  portName,
  result,
  voltsName,
} from "./wording.js";

const MOST_TERMS = 7;
const EXPLAINED = {
  star: "It bends about this axis, so it is a star of resistors; in a plain member each is l/6EI.",
  arm: "Only one of its ends resists turning, so it is one resistor to the ground; in a plain member, l/3EI.",
  twist: "It twists about this axis, so it is one resistor, l/GJ.",
  coupled: "Resistors alone cannot copy it, so transformers feed each resistor a share of the voltage at each end.",
  link: "It resists its ends’ displacements directly. In a bar the resistor is l/EA, and the current is the tension.",
};

/** @type {(scene: Scene, mixer: Mixer) => void} */
export function writeReadings(scene, mixer) {
  const { data, state } = scene;
  const { kind, index } = state.hovered ?? state.chosen;
  if (kind === "member") {
    fill("#twins", ...memberReadings(scene, index));
    return;
  }
  const nodes = data.nodes.filter((node) => node.joint === index && node.network === state.network);
  const summed = state.step === "sum" && data.sways.length > 0;
  const runs = runsOfStep(scene, mixer);
  const parts = nodes.flatMap((node) => [
    ...nodeReading(scene, node),
    kirchhoff(scene, node, (ref) => runs.some((run) => run.read(ref))),
    ...(summed && node.sign && node.direction >= 3 ? [terms(scene, mixer, node)] : []),
  ]);
  fill("#twins", ...parts);
}

/**
 * Each by itself: the mode that is shown, or else the cases and phases.
 * @type {(scene: Scene, mixer: Mixer) => Mix[]}
 */
function runsOfStep({ data, state }, mixer) {
  if (state.step === "modes") return [mixer(modeWeights(data, state.mode, 90))];
  return [...data.cases, ...data.sways].map((_, run) => mixer([...new Array(run).fill(0), 1]));
}

/** @type {(subject: string, ...equation: (Node | string)[]) => HTMLElement} */
function equality(subject, ...equation) {
  return html("p", { class: "equality" }, html("small", {}, subject), html("span", {}, ...equation));
}

/** @type {(scene: Scene, node: CircuitNode) => HTMLElement[]} */
function nodeReading({ data, mix }, node) {
  const joint = data.joints[node.joint];
  const name = directionName(data, node, MOVEMENTS);
  const volts = result(voltsName(data, node), mix.read(node.volts), "V");
  const moved = result(
    `${joint.name} ${name}`,
    mix.read(joint.ownMoved[node.direction]),
    movementUnit(data, node.direction),
  );
  const subject = `Joint ${joint.name}, ${name}`;
  if (!node.sign) return [equality(`${subject}: no node of its own, but the ground`, volts, ", and ", moved)];
  if (node.sign > 0) return [equality(subject, volts, " = ", moved)];
  return [equality(`${subject}: wired in reverse, so the signs differ`, volts, " ⇄ ", moved)];
}

/**
 * The currents that leave a node, beside the moments or forces that its joint applies.
 * @type {(scene: Scene, node: CircuitNode, acts: (ref: Ref) => boolean) => HTMLElement}
 */
function kirchhoff({ data, state, mix }, node, acts) {
  const { direction } = node;
  const [joint, name] = [data.joints[node.joint], directionName(data, node, FORCES)];
  const flows = data.members.flatMap((member) =>
    member.joints.flatMap((other, end) => {
      const value = mix.read(member.ownForces[end][direction]);
      return other === node.joint
        ? [{ label: member.name, quantity: `${member.name} ${ENDS[end]} ${name}`, value }]
        : [];
    }),
  );
  const propped = data.sways.some((sway) => sway.joint === node.joint && sway.direction === direction);
  const holder = joint.held[direction] ? "support" : propped && state.step !== "modes" ? "prop" : "";
  const others = { [feedName(state)]: joint.load, spring: joint.spring, [holder]: joint.holding };
  for (const [label, refs] of Object.entries(others)) {
    const value = -mix.read(refs[direction]);
    if (label && acts(refs[direction]))
      flows.push({ label: `the ${label}`, quantity: `${joint.name} ${label} ${name}`, value });
  }
  const sum = flows.reduce((total, { value }) => total + value, 0);
  const size = flows.reduce((total, { value }) => total + Math.abs(value), 0);
  flows.push({ label: "sum", quantity: `${joint.name} sum ${name}`, value: Math.abs(sum) > 1e-8 * size ? sum : 0 });
  const rows = flows.map(({ label, quantity, value }) => [
    label,
    result(`${quantity} from node`, (node.sign || 1) * value, "A"),
    result(quantity, value, forceUnit(data, direction)),
  ]);
  const kind = direction < 3 ? "force" : "moment";
  const made = table(`Kirchhoff’s law is the balance of ${kind}s`, ["into", "current", `${kind} ${name}`], rows);
  made.classList.add("totalled");
  return made;
}

/**
 * A node's voltage as the sum of its runs.
 * @type {(scene: Scene, mixer: Mixer, node: CircuitNode) => HTMLElement}
 */
function terms({ data, mix }, mixer, node) {
  const names = [
    ...data.cases.map(({ name }) => `stage one, ${name}`),
    ...data.sways.map(({ name }) => `phase ${name}`),
  ];
  const all = mix.weights.map((weight, run) => {
    const volts = mixer(mix.weights.map((_, k) => Number(k === run))).read(node.volts);
    return { name: names[run], weight, volts, share: weight * volts };
  });
  const listed = all.filter(({ share }) => share).sort((a, b) => Math.abs(b.share) - Math.abs(a.share));
  const rest = listed.splice(MOST_TERMS);
  const quantity = voltsName(data, node);
  const rows = all
    .filter((term) => listed.includes(term))
    .map(({ name, weight, volts, share }) => [
      name,
      `${digits(volts)} V × ${digits(weight)}`,
      result(`${quantity}, ${name}`, share, "V"),
    ]);
  const remainder = rest.reduce((sum, { share }) => sum + share, 0);
  if (rest.length) rows.push([`${rest.length} more`, "", result(`${quantity}, others`, remainder, "V")]);
  rows.push(["sum", "", result(quantity, mix.read(node.volts), "V")]);
  const made = table("The voltage is a sum of runs", ["run", "reading × amount", "share"], rows);
  made.classList.add("totalled");
  return made;
}

/** @type {(scene: Scene, index: number) => HTMLElement[]} */
function memberReadings(scene, index) {
  const { data, state } = scene;
  const parts = data.parts.filter((part) => part.member === index && isIn(data, part, state.network));
  if (!parts.length) return [equality(`Member ${data.members[index].name}`, "It has no resistor in this network.")];
  return parts.flatMap((part) => [
    ...(part.kind === "link"
      ? barReading(scene, part, data.members[index])
      : endReadings(scene, part, data.members[index])),
    html("p", {}, EXPLAINED[part.kind === "star" && part.ports.length === 1 ? "arm" : part.kind]),
    resistors(scene, part),
  ]);
}

/** @type {(scene: Scene, part: Part, member: Member) => HTMLElement[]} */
function barReading({ data, mix }, part, member) {
  if (part.resistors.length > 1) return [equality(`Member ${member.name}`, `${part.resistors.length} resistors`)];
  const [amperes, tension] = [mix.read(part.resistors[0].amperes), mix.read(member.tension)];
  const equal = Math.abs(amperes - tension) <= 1e-6 * Math.abs(tension);
  const readings = [
    result(`${member.name} amperes`, amperes, "A"),
    equal ? " = " : ", and ",
    result(`${member.name} N`, tension, data.units.f),
  ];
  return [equality(`Member ${member.name}, tension`, ...readings)];
}

/** @type {(scene: Scene, part: Part, member: Member) => HTMLElement[]} */
function endReadings({ data, state, mix }, part, member) {
  const ports = part.ports.filter((port) => data.nodes[port.node].network === state.network);
  return ports.map((port) => {
    const node = data.nodes[port.node];
    const [name, quantity] = [directionName(data, node, FORCES), portName(data, part, port)];
    const [moment, emf] = [mix.read(member.ownForces[port.end][node.direction]), mix.read(port.emf)];
    const made = equality(
      `Member ${member.name} at ${data.joints[node.joint].name}, ${name}${port.sign < 0 ? ": wired in reverse" : ""}`,
      result(`${quantity} amperes`, mix.read(port.amperes), "A"),
      port.sign < 0 ? " ⇄ " : " = ",
      result(`${member.name} ${ENDS[port.end]} ${name}`, moment, data.units.m),
    );
    const free = result(`${quantity} free rotation`, port.sign * emf, "rad");
    if (emf)
      made.append(
        html("small", {}, "EMF ", result(`${quantity} emf`, emf, "V"), ": left free, this end would turn by ", free),
      );
    return made;
  });
}

/** @type {(scene: Scene, part: Part) => HTMLElement} */
function resistors({ data, mix }, part) {
  const ends = part.ports.map(({ node }) => data.nodes[node]);
  /** @type {(resistor: Resistor, k: number) => string} */
  const nameOf = ({ role, ratios }, k) => {
    if (role === "arm") return `arm from ${data.joints[ends[k].joint].name}`;
    if (role !== "branch") return role === "leg" ? "leg to the ground" : "from end to end";
    const shares = ends.map(
      (node, n) =>
        `${ratios[n] < 0 ? "−" : "+"}${digits(Math.abs(ratios[n]), 3)}\u00a0${data.joints[node.joint].name}:${MOVEMENTS[node.direction]}`,
    );
    return shares.filter((_, n) => ratios[n]).join("  ");
  };
  const rows = part.resistors.map((each, k) => [
    nameOf(each, k),
    each.ohms === null ? "open" : metered(each.ohms, "Ω"),
    result(`${partName(data, part)} resistor ${k + 1} amperes`, mix.read(each.amperes), "A"),
  ]);
  return table("Its resistors", [part.resistors[0]?.role === "branch" ? "across" : "", "value", "current"], rows);
}
