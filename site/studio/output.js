/** The size and the name of a result, and handing it to the user. */

import { make } from "./dom.js";

/**
 * @import { Catalog } from "./catalog.js"
 * @import { Opened } from "./engine.js"
 * @import { Options } from "./settings.js"
 * @import { Studio } from "./studio.js"
 * @import { Size } from "./view/tiles.js"
 */

/** @type {Record<string, string>} by extension; the rest are plain data */
const TYPES = {
  png: "image/png",
  jpg: "image/jpeg",
  webp: "image/webp",
  gif: "image/gif",
  pdf: "application/pdf",
  svg: "image/svg+xml",
};

/**
 * The size of the result. Python's `round` takes halves to the even side, so this does too.
 * @param {Size} size
 * @param {number} factor
 */
export function outputSize({ width, height }, factor) {
  return [width * factor, height * factor].map((side) =>
    Math.max(1, side % 1 === 0.5 ? 2 * Math.round(side / 2) : Math.round(side)),
  );
}

/**
 * @param {Catalog} catalog
 * @param {Opened} opened
 * @param {{factor: number, file: Options}} wanted
 * @returns {string} why the result cannot be made, or nothing if it can
 */
export function tooLarge({ limits }, opened, { factor, file }) {
  const frames = file.first_frame ? 1 : opened.frames;
  const limit = frames > 1 ? limits.animation / frames : limits.output;
  const [width, height] = outputSize(opened, factor);
  if (width * height <= limit) return "";
  const most = Math.floor(10 * Math.sqrt(limit / (opened.width * opened.height))) / 10;
  const size = `${width}×${height}${frames > 1 ? ` in ${frames} frames` : ""}`;
  return `${size} is too large for a browser. Choose up to ${most}×, or use the command line.`;
}

/**
 * @param {Blob[]} pieces
 * @param {string} name
 */
export function save(pieces, name) {
  const type = TYPES[name.slice(name.lastIndexOf(".") + 1)] ?? "application/octet-stream";
  const href = URL.createObjectURL(new Blob(pieces, { type }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 30_000);
}

/**
 * @param {Studio} studio
 * @returns {string} what goes after the stem of a result's name
 */
export function suffix({ keepsSize, main, factor }) {
  return keepsSize ? `-${main.method?.replace(/e?$/, "ed")}` : `-${factor}x`;
}
