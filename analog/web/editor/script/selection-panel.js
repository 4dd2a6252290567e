// The controls for the nodes and members that are selected.

import { html } from "../../explore/script/elements.js";
import { minus, norm, plus, scaled } from "../../explore/script/vectors.js";
import { MOVEMENTS } from "../../explore/script/wording.js";
import { button, choice, common, group, numberField, put, tick } from "./forms.js";
import { addLoad, loadRows } from "./loads-panel.js";
import { entryOf, heldAt, hingeOf, pointOf, setHeld, setHinge, setSupport, supportOf } from "./parts.js";

const MOST_NAMES = 4; // in a heading
/** @type {(...words: string[]) => Pairs<string>} */
const optionsOf = (...words) => words.map((word) => [word, word]);

/** @type {(noun: string, names: string[]) => string} */
function headingOf(noun, names) {
  if (names.length > MOST_NAMES) return `${names.length} ${noun.toLowerCase()}s`;
  return `${noun}${names.length > 1 ? "s" : ""} ${names.join(", ")}`;
}

/** @type {(desk: Desk) => HTMLElement[]} */
export function selectionPanel(desk) {
  const { nodes, members } = desk.selection;
  if (!nodes.length && !members.length) {
    return [
      html("p", {}, "Click a node or a member to change it. Shift and a click, or a box, selects several."),
      finder(desk),
    ];
  }
  /** @type {(given: string | string[] | undefined, names: string[]) => boolean} */
  const names = (given, chosen) => [given ?? []].flat().some((name) => chosen.includes(name));
  return [
    ...(nodes.length ? nodeControls(desk, nodes) : []),
    ...(members.length ? [memberControls(desk, members), additions(desk, members)] : []),
    ...loadRows(desk, (load) => names(load.node, nodes) || names(load.member, members)),
    finder(
      desk,
      button("Delete", () => desk.edit([{ type: "delete", nodes, members }])),
    ),
  ];
}

/**
 * Lists from which to select, for the keyboard and for a crowded frame.
 * @type {(desk: Desk, ...more: HTMLElement[]) => HTMLElement}
 */
function finder(desk, ...more) {
  const [nodes, members] = [desk.model.nodes, desk.model.members].map((pairs) => pairs.map(([name]) => name));
  return group(
    "Select",
    choice("node", optionsOf(...nodes), undefined, (name) => desk.select({ nodes: [name], members: [] })),
    choice("member", optionsOf(...members), undefined, (name) => desk.select({ nodes: [], members: [name] })),
    ...more,
  );
}

/** @type {(desk: Desk, nodes: string[]) => HTMLElement[]} */
function nodeControls(desk, nodes) {
  const { directions } = desk.data;
  const springs = new Map(desk.model.springs);
  /** @type {(edit: (node: string) => Edit) => void} */
  const forEach = (edit) => desk.edit(nodes.map(edit));
  const axes = desk.data.kind === "grid" ? [0, 1] : directions.filter((k) => k < 3);
  const coordinates = axes.map((axis) =>
    numberField("xyz"[axis], common(nodes.map((node) => pointOf(desk, node)[axis])), (value) => {
      if (typeof value === "number")
        forEach((node) => ({ type: "move", node, to: [0, 1, 2].map((k) => (k === axis ? value : null)) }));
    }),
  );
  const kinds = optionsOf("none", "fixed", "pinned", "roller");
  const holds = directions.map((k) =>
    tick(
      MOVEMENTS[k],
      nodes.every((node) => heldAt(desk, node).some((each) => each.endsWith(MOVEMENTS[k]))),
      (held) => forEach((node) => setHeld(desk, node, MOVEMENTS[k], held)),
    ),
  );
  const rates = directions.map((k) =>
    numberField(MOVEMENTS[k], common(nodes.map((node) => springs.get(node)?.[MOVEMENTS[k]])), (rate) =>
      forEach((node) => put(["springs", node, MOVEMENTS[k]], rate)),
    ),
  );
  const support = choice("kind", kinds, common(nodes.map((node) => supportOf(desk, node))), (kind) =>
    forEach((node) => setSupport(desk, node, kind)),
  );
  return [
    group(
      headingOf("Node", nodes),
      ...coordinates,
      button("Add a load", () => addLoad(desk, "node", nodes)),
    ),
    group("Support", support, "holds", ...holds),
    group("Springs", ...rates),
  ];
}

/** @type {(desk: Desk, members: string[]) => HTMLElement} */
function memberControls(desk, members) {
  const entries = members.map((name) => entryOf(desk, name));
  const sections = desk.model.sections.map(([name]) => name);
  /** @type {(key: string, value: string | null) => Edit[]} */
  const set = (key, value) => members.map((name) => put(["members", name, key], value));
  const section = common(entries.map((entry) => entry.section ?? sections[0]));
  const type = common(entries.map(({ type, acts }) => (acts ? `${acts} only` : type ? "truss bar" : "beam")));
  /** @type {(chosen: string) => void} */
  const setType = (chosen) => {
    const acts = chosen.match(/(\w+) only/)?.[1] ?? null;
    desk.edit([...set("type", chosen === "beam" ? null : "truss"), ...set("acts", acts)]);
  };
  const [start, end] = members.length > 1 ? ["the start", "the end"] : entries[0].nodes;
  const hinges = Object.entries({ "": "none", start: `at ${start}`, end: `at ${end}`, both: "at both ends" });
  return group(
    headingOf("Member", members),
    choice("section", optionsOf(...sections), section, (name) => desk.edit(set("section", name))),
    choice("type", optionsOf("beam", "truss bar", "tension only", "compression only"), type, setType),
    choice("hinge", hinges, common(entries.map(hingeOf)), (hinge) =>
      desk.edit(members.flatMap((name) => setHinge(desk, name, hinge))),
    ),
  );
}

/** @type {(desk: Desk, members: string[]) => HTMLElement} */
function additions(desk, members) {
  const entries = members.map((name) => entryOf(desk, name));
  const ends = entries.map((entry) => entry.nodes.map((/** @type {string} */ node) => pointOf(desk, node)));
  const shortest = Math.min(...ends.map(([start, end]) => norm(minus(end, start))));
  /** @type {Edit[]} */
  const halving = ends.map(([start, end]) => ({ type: "join", at: scaled(plus(start, end), 0.5) }));
  return group(
    "Add",
    button("a spread load", () => addLoad(desk, "member", members)),
    button("a point load", () => addLoad(desk, "member", members, Number((shortest / 2).toPrecision(3)))),
    entries.some((entry) => entry.through) ? "" : button("a node at the middle", () => desk.edit(halving)),
  );
}
