// What a click does with each tool. Drawing and dragging, which take several events, are in gestures.js.

import { addLoad } from "./loads-panel.js";
import { entryOf, hingeOf, setHinge, setSupport, supportOf } from "./parts.js";

const SUPPORTS = ["fixed", "pinned", "roller", "none"];

/** @type {(hit: Hit) => Parts} */
export const partsAt = ({ node, member }) => ({ nodes: node ? [node] : [], members: member ? [member] : [] });

/** @type {(names: string[], changed: string[]) => string[]} */
const toggled = (names, changed) =>
  [...names, ...changed].filter((name) => names.includes(name) !== changed.includes(name));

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

  hinge(desk, { member, end }) {
    if (!member || !end) return;
    const hinge = hingeOf(entryOf(desk, member));
    const ends = toggled(hinge === "both" ? ["start", "end"] : [hinge].filter(Boolean), [end]);
    desk.edit(setHinge(desk, member, ends.length > 1 ? "both" : (ends[0] ?? "")));
    desk.select({ nodes: [], members: [member] });
  },

  load(desk, hit) {
    if (hit.node) addLoad(desk, "node", [hit.node]);
    else if (hit.member) addLoad(desk, "member", [hit.member]);
    desk.select(partsAt(hit));
  },

  split(desk, { member, point }) {
    if (member && point) desk.edit([{ type: "join", at: point }]);
  },

  erase(desk, hit) {
    if (hit.node || hit.member) desk.edit([{ type: "delete", ...partsAt(hit) }]);
  },
};
