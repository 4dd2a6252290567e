// The tables of every displacement and end force. They are made once, and their numbers rewritten.

import { fill, find, table } from "./elements.js";
import { digits, ENDS, FORCES, forceUnit, MOVEMENTS, movementUnit, result } from "./wording.js";

const MOST_UNFOLDED = 12; // members

/**
 * Make the tables, and return the function that brings them up to date.
 * @param {Data} data
 * @returns {(mix: Mix) => void}
 */
export function makeResults(data) {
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
  const joints = data.joints.map((joint) => [joint.name, ...row(joint.name, MOVEMENTS, joint.moved)]);
  const ends = data.members.flatMap(({ name, joints, forces }) =>
    ENDS.map((end, k) => [`${name} at ${data.joints[joints[k]].name}`, ...row(`${name} ${end}`, FORCES, forces[k])]),
  );
  fill(
    "#results div",
    table("Displacements", ["joint", ...headings(MOVEMENTS, movementUnit)], joints),
    table("What the joints apply to the members", ["member", ...headings(FORCES, forceUnit)], ends),
  );
  find("#results", HTMLDetailsElement).open = data.members.length <= MOST_UNFOLDED;
  return (mix) => {
    for (const [cell, ref] of cells) {
      const value = mix.read(ref);
      cell.dataset.value = String(value);
      cell.textContent = digits(value);
    }
  };
}
