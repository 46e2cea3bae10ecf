/** The control for one option of a method, made from its entry in the registry. */

import { make } from "../dom.js";
import { readValue } from "../settings.js";

/**
 * @import { Option, Value } from "../catalog.js"
 * @typedef {{element: HTMLElement, set: (value: Value | null) => void}} Field
 * @typedef {(value: Value | null) => void} OnChange null leaves it to the method
 */

/** @type {Record<string, string>} the placeholder for each kind of option that is typed as text */
const EXAMPLES = {
  names: "jpeg,blurred",
  length: "e.g. 20mm",
  palette: "#14284b,#f2c230",
  recolouring: "#14284b=black",
};

/**
 * @param {Option} option
 * @param {string} id for the control
 * @param {OnChange} onChange
 * @returns {Field}
 */
export function optionField(option, id, onChange) {
  const isNumber = option.kind === "int" || option.kind === "float";
  const isSwitch = option.kind === "bool" && option.default !== null;
  const build = isNumber ? numberControl : isSwitch ? checkbox : option.kind in EXAMPLES ? textControl : menu;
  const { control, extras = [], set } = build(option, onChange);
  control.id = id;
  control.setAttribute("aria-describedby", `${id}-help`);
  const label = make("label", { htmlFor: id }, labelOf(option));
  const help = make("p", { id: `${id}-help`, className: "muted" }, option.help);
  return { element: make("div", { className: "option" }, label, control, ...extras, help), set };
}

/** @typedef {(option: Option, onChange: OnChange) => {control: HTMLElement, extras?: Node[], set: Field["set"]}} Build */

/** @type {Build} */
function checkbox(_option, onChange) {
  const control = make("input", { type: "checkbox", oninput: () => onChange(control.checked) });
  return { control, set: (value) => Object.assign(control, { checked: value === true }) };
}

/** @type {Build} */
function menu(option, onChange) {
  const texts = option.kind === "bool" ? { true: "on", false: "off" } : option.choices.map((text) => [text, text]);
  const entries = Array.isArray(texts) ? texts : Object.entries(texts);
  if (option.default === null) entries.unshift(["", "automatic"]);
  const control = make("select", {}, ...entries.map(([value, text]) => make("option", { value }, text)));
  control.oninput = () => onChange(readValue(option, control.value) ?? null);
  return { control, set: (value) => Object.assign(control, { value: `${value ?? ""}` }) };
}

/** @type {Build} */
function textControl(option, onChange) {
  const control = make("input", { type: "text", placeholder: EXAMPLES[option.kind], spellcheck: false });
  control.onchange = () => onChange(readValue(option, control.value) ?? null);
  /** @type {Field["set"]} */
  const set = (value) => {
    if (document.activeElement !== control) control.value = `${value ?? ""}`;
  };
  return { control, set };
}

/** @type {Build} */
function numberControl(option, onChange) {
  const { kind, low, high } = option;
  const range = { min: `${low ?? ""}`, max: `${high ?? ""}` };
  const placeholder = `${option.default ?? "auto"}`;
  const control = make("input", { type: "number", ...range, step: kind === "int" ? "1" : "any", placeholder });
  control.oninput = () => control.validity.valid && onChange(readValue(option, control.value) ?? null);

  const span = low === null || high === null ? "" : ` from ${low} to ${high}`;
  const rule = `Enter a ${kind === "int" ? "whole " : ""}number${span || (low === null ? "" : ` of at least ${low}`)}.`;
  const slider = span && option.default !== null ? sliderFor(option, onChange) : null;
  /** @type {Field["set"]} */
  const set = (value) => {
    if (document.activeElement !== control) control.value = `${value ?? ""}`;
    if (slider) slider.value = `${value}`;
  };
  return { control, extras: [...(slider ? [slider] : []), make("p", { className: "rule" }, rule)], set };
}

/**
 * @param {Option} option with a range
 * @param {OnChange} onChange
 */
function sliderFor(option, onChange) {
  const [low, high] = [Number(option.low), Number(option.high)];
  const step = option.kind === "int" ? 1 : 10 ** Math.floor(Math.log10((high - low) / 20));
  const slider = make("input", { type: "range", min: `${low}`, max: `${high}`, step: `${step}` });
  slider.setAttribute("aria-label", `${labelOf(option)} slider`);
  slider.oninput = () => onChange(slider.valueAsNumber);
  return slider;
}

/** @param {Option} option */
function labelOf({ name }) {
  if (name === "dpi") return "DPI";
  return name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
}
