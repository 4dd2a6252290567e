// The panels for what is not drawn: sections, materials and the frame's settings.

import { html } from "../../explore/script/elements.js";
import { button, choice, group, numberField, put, textField } from "./forms.js";

const PROPERTIES = { space: ["A", "Iy", "Iz", "J"], plane: ["A", "Iy"], grid: ["Iy", "J"] };
const RIGIDITIES = { space: ["EA", "EI", "EIz", "GJ"], plane: ["EA", "EI"], grid: ["EI", "GJ"] };
/** @type {Pairs<string>} */
const KINDS = [
  ["plane", "plane frame"],
  ["space", "space frame"],
  ["grid", "grid, loaded across its plane"],
];

/**
 * A field for each key that the entry has, and for the usual ones.
 * @type {(desk: Desk, path: Path, entry: Entry, usual: string[]) => HTMLElement[]}
 */
function entryFields(desk, path, entry, usual) {
  return [...new Set([...usual, ...Object.keys(entry)])].map((key) => {
    const set = (/** @type {unknown} */ value) => desk.edit([put([...path, key], value === "" ? null : value)]);
    return typeof entry[key] === "string" ? textField(key, entry[key], set) : numberField(key, entry[key], set);
  });
}

/** @type {(desk: Desk) => HTMLElement[]} */
export function sectionsPanel(desk) {
  const { sections, materials } = desk.model;
  const kind = /** @type {keyof PROPERTIES} */ (desk.data.kind);
  const ofSections = sections.map(([name, entry]) => {
    const byRigidities = Object.keys(entry).some((key) => /^(E|GJ)/.test(key));
    const usual = entry.shape || entry.catalogue ? [] : (byRigidities ? RIGIDITIES : PROPERTIES)[kind];
    const removing = button("Remove", () => desk.edit([put(["sections", name], null)]));
    return group(`Section ${name}`, ...entryFields(desk, ["sections", name], entry, usual), removing);
  });
  const adding = textField("name", "", (name) => {
    if (!name || sections.some(([taken]) => taken === name)) return;
    desk.edit([put(["sections", name], sections.at(-1)?.[1] ?? { EI: 1 })]);
  });
  return [
    ...ofSections,
    group(
      "New section",
      adding,
      html("small", {}, "It starts as a copy of the last. Select members to give it to them."),
    ),
    ...materials.map(([name, entry]) =>
      group(`Material ${name}`, ...entryFields(desk, ["materials", name], entry, ["E"])),
    ),
  ];
}

/** @type {(desk: Desk) => HTMLElement[]} */
export function settingsPanel(desk) {
  const { settings } = desk.model;
  /** @type {(...path: string[]) => (value: string) => void} */
  const set =
    (...path) =>
    (value) =>
      desk.edit([put(path, value || null)]);
  /** @type {Pairs<string>} */
  const axial = [
    ["", "keep their length, by default"],
    ["rigid", "keep their length (rigid)"],
    ["elastic", "stretch (elastic)"],
  ];
  /** @type {Pairs<string>} */
  const signs = [
    ["", "sagging is a negative My"],
    ["sagging-positive", "sagging is positive"],
  ];
  return [
    group("Title", textField("title", settings.title, set("title"))),
    group(
      "Kind",
      choice("kind", KINDS, settings.kind, (kind) => desk.edit([{ type: "kind", kind }])),
    ),
    group("Axial", choice("members", axial, settings.axial, set("axial"))),
    group("Signs", choice("signs", signs, settings.signs.replace("sagging-negative", ""), set("signs"))),
    group(
      "Units",
      textField("length", settings.length, set("units", "length")),
      textField("force", settings.force, set("units", "force")),
      html("small", {}, "These are labels: no number is converted."),
    ),
  ];
}
