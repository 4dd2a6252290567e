// What a click does with each tool. Drawing and dragging, which take several events, are in gestures.js.

import { ENDS } from "../../explore/script/wording.js";
import { addLoad, isLoaded } from "./loads-panel.js";
import { entryOf, hingeOf, setHinge, setSupport, supportOf } from "./parts.js";

const SUPPORTS = ["fixed", "pinned", "roller", "none"];

/** @type {(hit: Hit) => Parts} */
export const partsAt = ({ node, member }) => ({ nodes: node ? [node] : [], members: member ? [member] : [] });

/** @type {(names: string[], changed: string[]) => string[]} */
const toggled = (names, changed) =>
  [...names, ...changed].filter((name) => names.includes(name) !== changed.includes(name));

/** @type {(desk: Desk, member: string) => string[]} */
function hingedEnds(desk, member) {
  const hinge = hingeOf(entryOf(desk, member));
  return ENDS.filter((end) => [end, "both"].includes(hinge));
}

/** @type {(desk: Desk, member: string, end: string) => Edit[]} */
function toggledHinge(desk, member, end) {
  const ends = toggled(hingedEnds(desk, member), [end]);
  return setHinge(desk, member, ends.length > 1 ? "both" : (ends[0] ?? ""));
}

/**
 * Hinge every beam that meets at the node; or, if all are hinged, none.
 * @type {(desk: Desk, node: string) => void}
 */
function toggleHingesAt(desk, node) {
  const meeting = desk.model.members
    .filter(([, entry]) => entry.type !== "truss" && entry.nodes.includes(node))
    .map(([member, entry]) => ({ member, end: ENDS[entry.nodes.indexOf(node)] }));
  const rigid = meeting.filter(({ member, end }) => !hingedEnds(desk, member).includes(end));
  const edits = (rigid.length ? rigid : meeting).flatMap(({ member, end }) => toggledHinge(desk, member, end));
  if (edits.length) desk.edit(edits);
  desk.select({ nodes: [node], members: [] });
}

/** @type {Record<string, (desk: Desk, hit: Hit, adding: boolean) => void>} */
export const CLICKS = {
  select(desk, hit, adding) {
    const [{ nodes, members }, old] = [partsAt(hit), desk.selection];
    desk.select(
      adding ? { nodes: toggled(old.nodes, nodes), members: toggled(old.members, members) } : { nodes, members },
    );
  },

  /** A node that only truss bars meet cannot be fixed, so it starts as pinned. */
  support(desk, { node }) {
    if (!node) return;
    const bends = desk.model.members.some(([, entry]) => entry.nodes.includes(node) && entry.type !== "truss");
    const kinds = SUPPORTS.slice(bends ? 0 : 1);
    desk.edit([setSupport(desk, node, kinds[(kinds.indexOf(supportOf(desk, node) ?? "none") + 1) % kinds.length])]);
    desk.select({ nodes: [node], members: [] });
  },

  hinge(desk, { node, member, end }) {
    if (node) return toggleHingesAt(desk, node);
    if (!member || !end) return;
    desk.edit(toggledHinge(desk, member, end));
    desk.select({ nodes: [], members: [member] });
  },

  /** A part that has a load is only selected, so that a second click does not double it. */
  load(desk, hit) {
    const target = hit.node ? "node" : "member";
    const name = hit[target];
    if (name && !isLoaded(desk, target, name)) addLoad(desk, target, [name]);
    desk.select(partsAt(hit));
  },

  split(desk, { member, point }) {
    if (member && point) desk.edit([{ type: "join", at: point }]);
  },

  erase(desk, hit) {
    if (hit.node || hit.member) desk.edit([{ type: "delete", ...partsAt(hit) }]);
  },
};
