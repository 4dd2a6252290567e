// Numbers and names as the reader sees them.

import { html } from "./elements.js";

export const MOVEMENTS = ["ux", "uy", "uz", "rx", "ry", "rz"];
export const FORCES = ["fx", "fy", "fz", "mx", "my", "mz"];
export const ENDS = ["start", "end"];
const PREFIXES = ["p", "n", "µ", "m", "", "k", "M", "G"];

/** @type {(value: number, count?: number) => string} */
export function digits(value, count = 4) {
  const rounded = Number(value.toPrecision(count));
  const extreme = rounded && (Math.abs(rounded) < 1e-5 || Math.abs(rounded) >= 1e7);
  return (extreme ? rounded.toExponential() : String(rounded)).replaceAll("-", "−");
}

/** @type {(value: number, unit: string, count?: number) => string} */
export const withUnit = (value, unit, count) => `${digits(value, count)} ${unit}`.trim();

/**
 * Three digits of an electrical value, with a prefix where that is shorter.
 * @type {(value: number, unit: string) => string}
 */
export function metered(value, unit) {
  const size = Number(Math.abs(value).toPrecision(3));
  const power = size >= 0.1 && size < 1000 ? 0 : Math.floor(Math.log10(size) / 3);
  const prefix = PREFIXES[power + 4];
  return prefix ? withUnit(value / 1000 ** power, prefix + unit, 3) : withUnit(value, unit, 3);
}

/**
 * What is fed into the nodes.
 * @type {(state: State) => string}
 */
export const feedName = ({ step }) => (step === "modes" ? "inertia" : "load");

/** @type {(name: string) => string} */
export const shortened = (name) => (name.length > 14 ? `${name.slice(0, 13)}…` : name);

/** @type {(data: Data, direction: number) => string} */
export const movementUnit = (data, direction) => data.units[MOVEMENTS[direction][0]];

/** @type {(data: Data, direction: number) => string} */
export const forceUnit = (data, direction) => data.units[FORCES[direction][0]];

/**
 * The attributes by which a program can read a result.
 * @type {(quantity: string, value: number) => Attributes}
 */
export const tagged = (quantity, value) => ({ "data-quantity": quantity, "data-value": value });

/** @type {(quantity: string, value: number, unit?: string) => HTMLElement} */
export const result = (quantity, value, unit = "") => html("span", tagged(quantity, value), withUnit(value, unit));

/**
 * A joint's direction, such as "ry". It is primed where the joint's own axis is not the global one.
 * @type {(data: Data, node: CircuitNode, names: string[]) => string}
 */
export function directionName(data, { joint, direction }, names) {
  const axis = data.joints[joint].axes[Math.floor(direction / 3)][direction % 3];
  return names[direction] + (axis[direction % 3] === 1 ? "" : "′");
}

/** @type {(data: Data, node: CircuitNode) => string} */
export const voltsName = (data, node) => `${data.joints[node.joint].name} ${MOVEMENTS[node.direction]} volts`;

/** @type {(data: Data, part: Part) => string} */
export function partName(data, part) {
  if (part.member !== null) return data.members[part.member].name;
  return `${data.joints[data.nodes[part.ports[0].node].joint].name} spring`;
}

/** @type {(data: Data, part: Part, port: Port) => string} */
export function portName(data, part, port) {
  return `${partName(data, part)} ${ENDS[port.end]} ${FORCES[data.nodes[port.node].direction]}`;
}
