// What a node's support and a member's hinges are, and the edits that change them.

import { MOVEMENTS } from "../../explore/script/wording.js";
import { put } from "./forms.js";

const BENDING = ["ry", "rz"];

/** @type {(desk: Desk, node: string) => Vector} */
export const pointOf = (desk, node) => desk.model.nodes.find(([name]) => name === node)?.[1] ?? [0, 0, 0];

/** @type {(desk: Desk, member: string) => Entry} */
export const entryOf = (desk, member) => desk.model.members.find(([name]) => name === member)?.[1] ?? {};

/**
 * A support that is turned is a table, whose other keys must survive a change of what it holds.
 * @type {(desk: Desk, node: string) => { path: Path, hold: string | string[] }}
 */
function holdOf(desk, node) {
  const entry = desk.model.supports.find(([name]) => name === node)?.[1] ?? [];
  if (typeof entry === "string" || Array.isArray(entry)) return { path: ["supports", node], hold: entry };
  return { path: ["supports", node, "hold"], hold: entry.hold };
}

/** @type {(desk: Desk, node: string) => string[]} */
export function heldAt(desk, node) {
  const { hold } = holdOf(desk, node);
  if (Array.isArray(hold)) return hold;
  return desk.data.directions.filter((k) => hold === "fixed" || k < 3).map((k) => MOVEMENTS[k]);
}

/**
 * "none", "fixed", "pinned" or "roller"; or nothing for any other.
 * @type {(desk: Desk, node: string) => string | undefined}
 */
export function supportOf(desk, node) {
  const { hold } = holdOf(desk, node);
  if (!Array.isArray(hold)) return hold;
  return { "": "none", [MOVEMENTS[desk.data.up]]: "roller" }[hold.join()];
}

/** @type {(desk: Desk, node: string, kind: string | string[]) => Edit} */
export function setSupport(desk, node, kind) {
  return kind === "none" || !kind.length ? put(["supports", node], null) : put(holdOf(desk, node).path, kind);
}

/** @type {(desk: Desk, node: string, direction: string, held: boolean) => Edit} */
export function setHeld(desk, node, direction, held) {
  const others = heldAt(desk, node).filter((each) => !each.endsWith(direction));
  return setSupport(desk, node, held ? [...others, direction] : others);
}

/**
 * "start", "end", "both" or "", whether the file says so by `hinge` or by `releases`.
 * @type {(entry: Entry) => string}
 */
export function hingeOf({ hinge, releases }) {
  const ends = ["start", "end"].filter(
    (end) => [end, "both"].includes(hinge) || BENDING.some((direction) => releases?.[end]?.includes(direction)),
  );
  return ends.length > 1 ? "both" : (ends[0] ?? "");
}

/**
 * Only an end that changes loses the releases of bending that it had.
 * @type {(desk: Desk, member: string, hinge: string) => Edit[]}
 */
export function setHinge(desk, member, hinge) {
  const { releases } = entryOf(desk, member);
  const edits = [];
  const byHinge = [];
  for (const end of ["start", "end"]) {
    /** @type {string[]} */
    const released = releases?.[end] ?? [];
    const others = released.filter((direction) => !BENDING.includes(direction));
    const [wanted, had] = [[end, "both"].includes(hinge), others.length < released.length];
    if (had && !wanted) edits.push(put(["members", member, "releases", end], others.length ? others : null));
    if (wanted && !had) byHinge.push(end);
  }
  return [...edits, put(["members", member, "hinge"], byHinge.length > 1 ? "both" : (byHinge[0] ?? null))];
}
