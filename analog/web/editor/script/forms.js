// The controls of the panels. Each has a `name` by which it keeps the focus when its panel is made again.

import { find, html } from "../../explore/script/elements.js";

/** @type {(path: Path, value: unknown) => Edit} */
export const put = (path, value) => ({ type: "put", path, value });

/** @type {(label: string, act: () => void, attributes?: Attributes) => HTMLElement} */
export function button(label, act, attributes = {}) {
  const element = html("button", { type: "button", name: label, ...attributes }, label);
  element.addEventListener("click", act);
  return element;
}

/** @type {(heading: string, ...controls: (Node | string)[]) => HTMLElement} */
export function group(heading, ...controls) {
  for (const control of controls) {
    const named = control instanceof HTMLElement ? [control, ...control.querySelectorAll("[name]")] : [];
    for (const each of named.filter((element) => element.hasAttribute("name"))) {
      each.setAttribute("name", `${heading} ${each.getAttribute("name")}`);
    }
  }
  return html("div", { class: "group", role: "group", "aria-label": heading }, html("b", {}, heading), ...controls);
}

/** @type {(label: string, value: string, commit: (text: string, input: HTMLInputElement) => void) => HTMLElement} */
export function textField(label, value, commit) {
  const input = html("input", { name: label, value, autocomplete: "off", spellcheck: "false" });
  input.addEventListener("input", () => input.setCustomValidity(""));
  input.addEventListener("change", () => {
    input.defaultValue = input.value;
    commit(input.value.trim(), input);
  });
  return html("label", {}, label, input);
}

/**
 * An empty field gives null. Two numbers, as for a load that varies, give a list.
 * @type {(label: string, value: unknown, commit: (value: number | number[] | null) => void) => HTMLElement}
 */
export function numberField(label, value, commit) {
  const shown = [value ?? []].flat().map((each) => (typeof each === "number" ? typed(each) : each));
  const field = textField(label, shown.join(" to "), (text, input) => {
    const numbers = text ? text.split(/\s+to\s+|[,;]?\s+|;/).map(numberIn) : [];
    if (numbers.every(Number.isFinite)) return commit(numbers.length > 1 ? numbers : (numbers[0] ?? null));
    input.setCustomValidity("Type a number, such as -4.5 or 2.1e8, with no separator of thousands.");
    input.reportValidity();
  });
  field.classList.add("number");
  return field;
}

/**
 * A comma is a decimal point, unless it might part thousands, as in 1,000.
 * @param {string} word
 */
export const numberIn = (word) =>
  /^[-+−]?[1-9]\d{0,2},\d{3}$/.test(word) ? NaN : Number(word.replace("−", "-").replace(",", ".") || NaN);

/** @type {(value: number) => string} */
const typed = (value) =>
  value && (Math.abs(value) >= 1e6 || Math.abs(value) < 1e-3) ? value.toExponential().replace("+", "") : String(value);

/**
 * A value that is none of the options, as when the selected parts differ, shows as a dash.
 * @type {(label: string, options: Pairs<string>, value: string | undefined, commit: (value: string) => void) => HTMLElement}
 */
export function choice(label, options, value, commit) {
  const list = html("select", { name: label }, ...options.map(([key, text]) => html("option", { value: key }, text)));
  const chosen = options.findIndex(([key]) => key === value);
  if (chosen < 0) list.append(html("option", { disabled: "" }, "–"));
  list.selectedIndex = chosen < 0 ? options.length : chosen;
  list.addEventListener("change", () => commit(list.value));
  return html("label", {}, label, list);
}

/** @type {(label: string, checked: boolean, commit: (checked: boolean) => void) => HTMLElement} */
export function tick(label, checked, commit) {
  const box = html("input", { type: "checkbox", name: label, ...(checked && { checked: "" }) });
  box.addEventListener("change", () => commit(box.checked));
  return html("label", {}, box, label);
}

/**
 * The value that all have, if they have the same.
 * @template T
 * @param {T[]} values
 */
export const common = (values) =>
  new Set(values.map((each) => JSON.stringify(each))).size > 1 ? undefined : values[0];

/**
 * Fill a panel again. One that is being typed in is left alone, and is filled once that entry is made.
 * @type {(selector: string, controls: Node[]) => void}
 */
export function refill(selector, controls) {
  const [panel, active] = [find(selector, HTMLElement), document.activeElement];
  const name = active && panel.contains(active) ? active.getAttribute("name") : null;
  const typing = name && active instanceof HTMLInputElement && active.type === "text";
  if (typing && (active.value !== active.defaultValue || !active.validity.valid)) return;
  panel.replaceChildren(...controls);
  const again = name && panel.querySelector(`[name="${CSS.escape(name)}"]`);
  if (again instanceof HTMLElement) again.focus();
  if (again instanceof HTMLInputElement && typing) again.select();
}
