/** The settings, and their form in the page's address. People keep links, so each version must stay readable. */

import { findMethod, findSample } from "./catalog.js";

/**
 * @import { Catalog, Option, Value } from "./catalog.js"
 * @typedef {Record<string, Value>} Options those that differ from their defaults
 * @typedef {{method: string | null, options: Options, texture?: Options, finish?: Options}} Recipe
 *   No method stands for an opened mesh.
 * @typedef {"compare" | "steps" | "trace" | "test"} ModeName
 * @typedef {object} Settings
 * @property {string | null} sample null while the user's own image is open
 * @property {number} factor
 * @property {ModeName} mode
 * @property {Recipe} main
 * @property {Recipe} against
 * @property {string[]} tested further methods for test mode
 * @property {Options} file the options that are about the file
 * @property {Options} trace the options of tracing
 */

const VERSION = "1";
/** Metadata can tell where a photo was taken, so no link can ask to keep it. */
const PRIVATE = "keep_metadata";
export const FACTORS = { low: 0.1, high: 64 };
/** @type {ModeName[]} */
const MODES = ["compare", "steps", "trace", "test"];
/** @type {["main" | "against", string][]} each recipe, and its key in the address */
const RECIPES = [
  ["main", "method"],
  ["against", "against"],
];

/**
 * @param {Settings} settings
 * @returns {string} such as "#v=1&sample=icon&k=4&method=mis&method.density=0.02&against=bicubic"
 */
export function writeAddress(settings) {
  const fields = new URLSearchParams({ v: VERSION });
  if (settings.sample) fields.set("sample", settings.sample);
  fields.set("k", `${settings.factor}`);
  for (const [side, key] of RECIPES) {
    fields.set(key, `${settings[side].method}`);
    for (const [name, value] of Object.entries(settings[side].options)) fields.set(`${key}.${name}`, `${value}`);
  }
  for (const [name, value] of Object.entries(settings.file))
    if (name !== PRIVATE) fields.set(`file.${name}`, `${value}`);
  for (const [name, value] of Object.entries(settings.trace)) fields.set(`trace.${name}`, `${value}`);
  if (settings.mode !== "compare") fields.set("mode", settings.mode);
  for (const name of settings.tested) fields.append("test", name);
  return `#${fields}`;
}

/**
 * Whatever is missing or wrong takes its default.
 * @param {string} hash
 * @param {Catalog} catalog
 * @returns {{settings: Settings, complaint: string | null}}
 */
export function readAddress(hash, catalog) {
  /** @type {Settings} */
  const settings = {
    sample: null,
    factor: 4,
    mode: "compare",
    main: { method: catalog.start.method, options: {} },
    against: { method: catalog.start.against, options: {} },
    tested: [],
    file: {},
    trace: {},
  };
  const fields = new URLSearchParams(hash.slice(1));
  if ((fields.get("v") ?? VERSION) !== VERSION) {
    return { settings, complaint: "This link is for another version of the page, so its settings were not used." };
  }
  // Shorter keys go first, which puts each method before its options.
  const ordered = [...fields].sort(([a], [b]) => a.length - b.length);
  const refused = ordered.filter(([key, text]) => !readField(settings, key, text, catalog));
  const list = refused.map(([key, text]) => `${key}=${text}`).join(", ");
  return { settings, complaint: list ? `Some of the link was not understood: ${list.slice(0, 100)}` : null };
}

/**
 * @param {Settings} settings
 * @param {string} key
 * @param {string} text
 * @param {Catalog} catalog
 * @returns {boolean} whether the field was good, and so was taken
 */
function readField(settings, key, text, catalog) {
  /** @param {Partial<Settings>} change */
  const take = (change) => Boolean(Object.assign(settings, change));
  const family = findMethod(catalog, text)?.family;
  const enlarges = family === "mesh" || family === "raster";
  const mode = MODES.find((name) => name === text);
  switch (key) {
    case "v":
      return true;
    case "sample":
      return findSample(catalog, text) !== undefined && take({ sample: text });
    case "k":
      return Number(text) >= FACTORS.low && Number(text) <= FACTORS.high && take({ factor: Number(text) });
    case "mode":
      return mode !== undefined && take({ mode });
    case "method":
      return family !== undefined && take({ main: { method: text, options: {} } });
    case "against":
      return enlarges && take({ against: { method: text, options: {} } });
    case "test":
      return enlarges && take({ tested: [...new Set([...settings.tested, text])] });
  }
  for (const [side, prefix] of RECIPES) {
    const option = findMethod(catalog, settings[side].method)?.options.find(({ name }) => key === `${prefix}.${name}`);
    const value = option && readValue(option, text);
    if (option && value !== undefined) return take({ [side]: withOption(settings[side], option, value) });
  }
  for (const option of catalog.traceOptions.filter(({ name }) => key === `trace.${name}`)) {
    const value = readValue(option, text);
    if (value !== undefined) return take({ trace: withValue(settings.trace, option, value) });
  }
  const option = catalog.fileOptions.find(({ name }) => key === `file.${name}` && name !== PRIVATE);
  const value = option && readValue(option, text);
  return option !== undefined && value !== undefined && take({ file: withValue(settings.file, option, value) });
}

/**
 * @param {Option} option
 * @param {string} text
 * @returns {Value | undefined} nothing if the option cannot take it
 */
export function readValue({ kind, choices, low, high }, text) {
  if (kind === "bool") return ["true", "false"].includes(text) ? text === "true" : undefined;
  if (kind === "choice") return choices.includes(text) ? text : undefined;
  if (kind !== "int" && kind !== "float") return text.trim() || undefined; // Python checks it, and says what is wrong
  const number = text.trim() ? Number(text) : Number.NaN;
  const isOfKind = kind === "int" ? Number.isInteger(number) : Number.isFinite(number);
  return isOfKind && number >= (low ?? -Infinity) && number <= (high ?? Infinity) ? number : undefined;
}

/**
 * @param {Recipe} recipe
 * @param {Option} option
 * @param {Value | null} value
 * @returns {Recipe}
 */
export function withOption({ method, options }, option, value) {
  return { method, options: withValue(options, option, value) };
}

/**
 * Options hold only what differs from the defaults, in order, so that equal ones are written alike.
 * @param {Options} options
 * @param {Option} option
 * @param {Value | null} value
 * @returns {Options}
 */
export function withValue(options, option, value) {
  const entries = Object.entries(options).filter(([name]) => name !== option.name);
  if (value !== null && value !== option.default) entries.push([option.name, value]);
  return Object.fromEntries(entries.sort(([a], [b]) => a.localeCompare(b)));
}

/**
 * @param {Recipe} recipe
 * @param {Options} file
 * @returns {Recipe} with those of the file's options that change the picture
 */
export function withTexture(recipe, file) {
  const parts = { texture: ["wrap", "separate_alpha"], finish: ["background", "keep_palette"] };
  const chosen = Object.entries(parts).flatMap(([part, names]) => {
    const entries = Object.entries(file).filter(([name]) => names.includes(name));
    return entries.length ? [[part, Object.fromEntries(entries)]] : [];
  });
  return { ...recipe, ...Object.fromEntries(chosen) };
}
