// The tables of every displacement, reaction and end force. They are made once, and their numbers rewritten.

import { fill, table } from "./elements.js";
import { digits, ENDS, FORCES, forceUnit, MOVEMENTS, movementUnit, result } from "./wording.js";

/**
 * Make the tables, and return the function that brings them up to date.
 * @param {Data} data
 * @param {boolean} [inFull] or only the reactions
 * @returns {(mix: Mix) => void}
 */
export function makeResults(data, inFull = true) {
  /** @type {Map<HTMLElement, Ref>} */
  const cells = new Map();
  /** @type {(owner: string, names: string[], refs: Ref[]) => HTMLElement[]} */
  const row = (owner, names, refs) =>
    data.directions.map((direction) => {
      const cell = result(`${owner} ${names[direction]}`, 0);
      if (refs[direction]) cells.set(cell, refs[direction]);
      return cell;
    });
  /** @type {(names: string[], unitOf: typeof forceUnit) => string[]} */
  const headings = (names, unitOf) =>
    data.directions.map((k) => names[k] + (unitOf(data, k) && ` [${unitOf(data, k)}]`));
  const joints = (inFull ? data.joints : []).map((joint) => [joint.name, ...row(joint.name, MOVEMENTS, joint.moved)]);
  const ends = (inFull ? data.members : []).flatMap(({ name, joints, forces }) =>
    ENDS.map((end, k) => [`${name} at ${data.joints[joints[k]].name}`, ...row(`${name} ${end}`, FORCES, forces[k])]),
  );
  const supports = data.joints
    .filter(({ held, sprung }) => sprung || held.includes(true))
    .map(({ name, reaction }) => [name, ...row(`${name} reaction`, FORCES, reaction)]);
  const tables = [
    table("Reactions", ["support", ...headings(FORCES, forceUnit)], supports),
    table("Displacements", ["joint", ...headings(MOVEMENTS, movementUnit)], joints),
    table("What the joints apply to the members", ["member", ...headings(FORCES, forceUnit)], ends),
  ];
  fill("#results div", ...(inFull ? tables : tables.slice(0, 1)));
  return (mix) => {
    for (const [cell, ref] of cells) {
      const value = mix.read(ref);
      cell.dataset.value = String(value);
      cell.textContent = digits(value);
    }
  };
}
