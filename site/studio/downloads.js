/** The download buttons. */

import { findMethod } from "./catalog.js";
import { find, make, setText } from "./dom.js";

/**
 * @import { Studio } from "./studio.js"
 * @import { Size } from "./view/tiles.js"
 */

/** @type {Record<string, string>} by extension; the rest are plain data */
const TYPES = { png: "image/png", jpg: "image/jpeg", webp: "image/webp", pdf: "application/pdf", svg: "image/svg+xml" };

/** @param {Studio} studio */
export function connectDownloads(studio) {
  const buttons = [...find("#downloads", HTMLElement).querySelectorAll("button")];
  const zipButton = find("#download-zip", HTMLButtonElement);
  const form = find("#settings", HTMLFormElement);
  for (const button of buttons) button.onclick = () => download(studio, button.value);
  zipButton.onclick = () => studio.jobs.run("zip", async (job) => (await import("./zip.js")).downloadAll(studio, job));

  const update = () => {
    const { opened, outcome, factor } = studio;
    const isValid = [...form.querySelectorAll(":invalid:is(input)")].every((input) => input.closest("[hidden]"));
    const refusal = opened ? tooLarge(studio, opened, factor) : "";
    const hasMesh = (findMethod(studio.catalog, studio.main.method)?.family ?? "mesh") === "mesh";
    for (const button of buttons) {
      button.disabled = !outcome || !isValid || (button.hasAttribute("data-mesh") ? !hasMesh : Boolean(refusal));
    }
    zipButton.disabled = !isValid;
    setText(find("#download-limit", HTMLElement), refusal);
  };
  studio.addEventListener("change", update);
  form.addEventListener("input", update);
}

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
 * @param {Studio} studio
 * @param {Size} size
 * @param {number} factor
 * @returns {string} why the result cannot be made, or nothing if it can
 */
export function tooLarge({ catalog }, size, factor) {
  const [width, height] = outputSize(size, factor);
  if (width * height <= catalog.limits.output) return "";
  const most = Math.floor(10 * Math.sqrt(catalog.limits.output / (size.width * size.height))) / 10;
  return `${width}×${height} is too large for a browser. Choose up to ${most}×, or use the command line.`;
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

/**
 * @param {Studio} studio
 * @param {string} extension
 */
function download(studio, extension) {
  const { source, main, factor } = studio;
  const isPixels = ["png", "jpg", "webp"].includes(extension);
  const name = `${source.stem}${isPixels ? suffix(studio) : ""}.${extension}`;
  studio.tell(null);
  studio.jobs.run(`download ${name}`, async (job) => {
    job.report(`Saving ${name}`);
    save(await studio.engine.export(source, main, { factor, extension }, job), name);
  });
}
