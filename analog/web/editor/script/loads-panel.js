// The loads, their cases, and the combinations of those.

import { find, html } from "../../explore/script/elements.js";
import { FORCES } from "../../explore/script/wording.js";
import { afterWork } from "./busy.js";
import { button, group, numberField, put, textField } from "./forms.js";

const USUAL_LOAD = -10;
const MOST_LISTED = 40;
const COMPONENT = /^[fmq][xyz]$/;
const NOT_NUMBERS = ["case", "node", "member", "axes", "projected"];

/** @type {(desk: Desk) => string} */
const caseToLoad = (desk) => (desk.cases.includes(desk.shownCase) ? desk.shownCase : desk.cases[0]);

/** @type {(desk: Desk, target: "node" | "member", name: string) => boolean} */
export const isLoaded = (desk, target, name) =>
  desk.model.loads.some(
    (load) => (load.case ?? "default") === caseToLoad(desk) && [load[target]].flat().includes(name),
  );

/**
 * A downward load in the case that is shown: on nodes, spread along members, or at a point of one.
 * @type {(desk: Desk, target: "node" | "member", names: string[], at?: number) => void}
 */
export function addLoad(desk, target, names, at) {
  const inCase = caseToLoad(desk);
  const key = (target === "member" && at === undefined ? "q" : "f") + "xyz"[desk.data.up];
  const load = { case: inCase === "default" ? undefined : inCase, [target]: names.length > 1 ? names : names[0], at };
  desk.edit([put(["loads", -1], { ...load, [key]: USUAL_LOAD })]);
}

/**
 * A row for each load that the test picks.
 * @type {(desk: Desk, wanted: (load: Entry) => boolean) => HTMLElement[]}
 */
export function loadRows(desk, wanted) {
  const numbers = desk.model.loads.flatMap((load, number) => (wanted(load) ? [number] : []));
  const rows = numbers.slice(0, MOST_LISTED).map((number) => loadRow(desk, number));
  const more = `${numbers.length - MOST_LISTED} more loads are not listed; select a part to see its own.`;
  return numbers.length > MOST_LISTED ? [...rows, html("p", {}, more)] : rows;
}

/** @type {(desk: Desk, number: number) => HTMLElement} */
function loadRow(desk, number) {
  const load = desk.model.loads[number];
  const keys = new Set([
    ...usualKeys(desk.data, load),
    ...Object.keys(load).filter((key) => !NOT_NUMBERS.includes(key)),
  ]);
  /** @type {(key: string) => (value: unknown) => void} */
  const set = (key) => (value) => {
    const isLast = COMPONENT.test(key) && Object.keys(load).every((other) => other === key || !COMPONENT.test(other));
    desk.edit([put(["loads", number, key], value ?? (isLast ? 0 : null))]); // with none, the row would lose its fields
  };
  /** @param {string} name */
  const setCase = (name) => {
    set("case")(name === "default" ? null : name);
    if (desk.cases.includes(desk.shownCase)) desk.showCase(name);
  };
  const names = [load.node ?? load.member ?? []].flat();
  const target = names.length > 3 ? `${names.slice(0, 2).join(", ")} and ${names.length - 2} more` : names.join(", ");
  const notes = [load.axes === "local" && "in local axes", load.projected && "projected"].filter(Boolean).join(", ");
  return group(
    `Load ${number + 1}${target && ` on ${target}`}`,
    ...[...keys].map((key) => numberField(key, load[key], set(key))),
    textField("case", load.case ?? "default", (name) => setCase(name || "default")),
    button("Remove", () => removeLoad(desk, number)),
    notes,
  );
}

/**
 * The later loads then have other numbers, so the panels take no clicks until they show those.
 * @type {(desk: Desk, number: number) => void}
 */
function removeLoad(desk, number) {
  const panels = find("#controls", HTMLElement);
  desk.edit([put(["loads", number], null)]);
  panels.style.pointerEvents = "none";
  afterWork(() => panels.style.removeProperty("pointer-events"));
}

/**
 * The components that a load of its sort may have in a frame of this kind.
 * @type {(data: Data, load: Entry) => string[]}
 */
function usualKeys({ directions }, load) {
  const has = (/** @type {RegExp} */ pattern) => Object.keys(load).some((key) => pattern.test(key));
  if (has(/^q[xyz]$/)) return directions.filter((k) => k < 3).map((k) => `q${"xyz"[k]}`);
  return has(/^[fm][xyz]$/) ? directions.map((k) => FORCES[k]) : [];
}

/** @type {(desk: Desk) => HTMLElement[]} */
export function loadsPanel(desk) {
  const { combinations } = desk.model;
  const factors = combinations.map(([name, own]) =>
    group(
      `Combination ${name}`,
      ...desk.cases.map((each) =>
        numberField(each, Object.hasOwn(own, each) ? own[each] : null, (factor) =>
          desk.edit([put(["combinations", name, each], factor)]),
        ),
      ),
      button("Remove", () => desk.edit([put(["combinations", name], null)])),
    ),
  );
  const adding = textField("name", "", (name) => {
    if (!name || combinations.some(([taken]) => taken === name)) return;
    desk.edit([put(["combinations", name], Object.fromEntries(desk.cases.map((each) => [each, 1])))]);
    desk.showCase(name);
  });
  const help =
    "Loads with the same case act together: type a new name there to start a case. A load that varies is “-4 to -6”.";
  return [html("p", {}, help), ...loadRows(desk, () => true), ...factors, group("New combination", adding)];
}
