/** The command that does natively what the studio is showing. */

import { findMethod } from "./catalog.js";

/**
 * @import { Option } from "./catalog.js"
 * @import { Options } from "./settings.js"
 * @import { Studio } from "./studio.js"
 */

/** @param {Studio} studio */
export function commandLine(studio) {
  const { source, main, factor, modeName } = studio;
  const file = quote(source.name.startsWith("-") ? `./${source.name}` : source.name);
  if (modeName === "test") {
    const methods = studio.tested.map(({ method, options }) =>
      [method, ...Object.entries(options).map((pair) => pair.join("="))].join(":"),
    );
    return `erdlite evaluate ${file} -k ${studio.settings.factor} -m ${[...new Set(methods)].join(",")}`;
  }
  if (modeName === "trace") {
    return ["erdlite", "trace", file, ...flags(studio.catalog.traceOptions, studio.settings.trace)].join(" ");
  }
  if (main.method === null) return `erdlite render ${file} -k ${factor}`;
  const words = studio.keepsSize ? [main.method, file] : ["scale", file, "-k", factor, "-m", main.method];
  const steps = modeName === "steps" && !studio.keepsSize ? ["--steps", "steps"] : [];
  const own = flags(findMethod(studio.catalog, main.method)?.options ?? [], main.options);
  const fileOptions = studio.opened?.damaged ? { ...studio.settings.file, first_frame: true } : studio.settings.file;
  return ["erdlite", ...words, ...own, ...flags(studio.catalog.fileOptions, fileOptions), ...steps].join(" ");
}

/**
 * @param {Option[]} declared
 * @param {Options} options
 */
function flags(declared, options) {
  return declared.flatMap(({ name, flag }) => {
    const value = options[name];
    if (value === undefined) return [];
    if (typeof value === "boolean") return [value ? flag : flag.replace("--", "--no-")];
    return [flag, quote(`${value}`)];
  });
}

/**
 * Make any text one word for this computer's shell.
 * @param {string} text
 */
function quote(text) {
  if (/^[\p{L}\p{N}_./+-]+$/u.test(text)) return text;
  return navigator.userAgent.includes("Windows") ? quoteForWindows(text) : `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * Double quotes suit both cmd and PowerShell, but each still acts on a few characters inside them, and the two share
 * no escape. On Windows the command expands patterns itself, so `?` stands for those.
 * @param {string} text
 */
function quoteForWindows(text) {
  const active = /[$`"“”„]|%(?=.*%)/g;
  return `"${active.test(text) ? text.replace(active, "?").replaceAll("[", "?") : text}"`;
}
