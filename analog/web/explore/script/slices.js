// The parts of a large frame whose circuit is drawn at one time.

import { axisVector, bounds, minus } from "./vectors.js";
import { digits } from "./wording.js";

const MOST_IN_SPACE = 20; // members whose circuit can be read at once
const MOST_IN_A_PLANE = 45;
const MOST_OFFERED = 250;
const NEIGHBOURS = 14;

/** @type {(data: Data, members: number[]) => Vector[]} */
export function pointsOf(data, members) {
  return members.flatMap((k) => [
    ...data.members[k].points,
    ...data.members[k].joints.map((j) => data.joints[j].point),
  ]);
}

/**
 * The view square on to the members, if they lie in a plane of two axes.
 * @type {(data: Data, members: number[]) => Vector[] | undefined}
 */
export function flatView(data, members) {
  const [low, high] = bounds(pointsOf(data, members));
  const extent = minus(high, low);
  const normal = [3 - data.up, data.up, 0].find((axis) => extent[axis] <= 1e-5 * Math.max(...extent));
  if (normal === undefined) return undefined;
  const [right, up] = [0, 1, 2].filter((axis) => axis !== normal);
  return (right === data.up ? [up, right] : [right, up]).map(axisVector);
}

/**
 * The whole frame if it can be drawn; and if it is large, each plane of a space frame or each storey of a plane one.
 * @param {Data} data
 * @returns {Slice[]}
 */
export function slicesOf(data) {
  const all = data.members.map((_, k) => k);
  const whole = all.length <= MOST_OFFERED ? [{ name: "whole frame", members: all }] : [];
  if (!flatView(data, all)) return [...whole, ...[0, 1, 2].flatMap((axis) => levels(data, axis, false))];
  return [...whole, ...(all.length > MOST_IN_A_PLANE ? levels(data, data.up, true) : [])];
}

/**
 * The members at each level along an axis: those that lie in it, or for a storey also those that rise to it.
 * @type {(data: Data, axis: number, storeys: boolean) => Slice[]}
 */
function levels(data, axis, storeys) {
  /** @type {Map<number, number[]>} */
  const found = new Map();
  data.members.forEach((member, k) => {
    const [first, second] = member.joints.map((joint) => data.joints[joint].point[axis]);
    const level = Math.max(first, second);
    if (storeys || first === second) found.set(level, [...(found.get(level) ?? []), k]);
  });
  return [...found]
    .filter(([, members]) => members.length >= 3 && members.length < data.members.length)
    .sort(([a], [b]) => a - b)
    .map(([at, members]) => ({ name: `${storeys ? "storey" : "plane"} ${"xyz"[axis]} = ${digits(at, 6)}`, members }));
}

/** @type {(data: Data, slice: Slice, twin: Twin) => boolean} */
export function holds(data, slice, { kind, index }) {
  return slice.members.some((k) => (kind === "member" ? k === index : data.members[k].joints.includes(index)));
}

/**
 * A slice that can be read and that holds the twin: the whole frame, a plane across the network's axis, any other,
 * or else the twin's neighbourhood.
 * @type {(data: Data, slices: Slice[], twin: Twin, network: Network) => Slice}
 */
export function sliceAround(data, slices, twin, network) {
  const readable = slices.filter(
    ({ members }) => members.length <= (flatView(data, members) ? MOST_IN_A_PLANE : MOST_IN_SPACE),
  );
  const holding = readable.filter((slice) => holds(data, slice, twin));
  const whole = holding.find((slice) => slice.members.length === data.members.length);
  return (
    whole ??
    holding.find((slice) => slice.name.startsWith(`plane ${network}`)) ??
    holding[0] ??
    neighbourhood(data, twin)
  );
}

/** @type {(data: Data, twin: Twin) => Slice} */
function neighbourhood(data, { kind, index }) {
  const joints = new Set(kind === "joint" ? [index] : data.members[index].joints);
  const members = new Set(kind === "joint" ? [] : [index]);
  for (const joint of joints) {
    if (members.size >= NEIGHBOURS) break;
    data.members.forEach((member, k) => {
      if (!member.joints.includes(joint)) return;
      members.add(k);
      for (const reached of member.joints) joints.add(reached);
    });
  }
  return { name: `around ${(kind === "joint" ? data.joints : data.members)[index].name}`, members: [...members] };
}

/** @type {(data: Data, slice: Slice) => Set<number>} */
export const jointsIn = (data, slice) => new Set(slice.members.flatMap((k) => data.members[k].joints));
