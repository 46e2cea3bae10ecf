/** The whole queue as one zip of PNG files. One bad file does not stop the rest. */

import { Zip, ZipPassThrough } from "fflate";
import { PythonError } from "../runtime/python.js";
import { about } from "./jobs.js";
import { save, suffix, tooLarge } from "./output.js";
import { FileFault } from "./source.js";

/**
 * @import { Job } from "./jobs.js"
 * @import { Recipe } from "./settings.js"
 * @import { Source } from "./source.js"
 * @import { Studio } from "./studio.js"
 */

const MOST_LISTED = 3;

/**
 * @param {Studio} studio
 * @param {Job} job
 */
export async function downloadAll(studio, job) {
  const { queue, factor, settings } = studio;
  const ending = suffix(studio);
  /** @type {Blob[]} */
  const pieces = [];
  const zip = new Zip((_error, data) => pieces.push(new Blob([data])));
  const taken = new Set();
  const skipped = [];
  studio.tell(null);
  for (const [place, source] of queue.entries()) {
    const part = about(job, `${source.name} (${place + 1} of ${queue.length})`);
    try {
      const png = await enlarge(studio, source, settings.main, factor, part);
      await add(zip, freeName(source.stem + ending, taken), png);
    } catch (error) {
      const isFileAlone = error instanceof PythonError && ["user", "python"].includes(error.kind);
      if (!(error instanceof FileFault || isFileAlone)) throw error;
      skipped.push(`${source.name} (${error.message})`);
    }
  }
  job.signal.throwIfAborted();
  zip.end();
  if (taken.size) save(pieces, "erdlite.zip");
  const more = skipped.length > MOST_LISTED ? `; and ${skipped.length - MOST_LISTED} more` : "";
  const text = `Left out of the zip: ${skipped.slice(0, MOST_LISTED).join("; ")}${more}.`;
  if (skipped.length) studio.tell({ text, isFault: true });
}

/**
 * @param {Studio} studio
 * @param {Source} source
 * @param {Recipe} recipe
 * @param {number} factor
 * @param {Job} job
 */
async function enlarge(studio, source, recipe, factor, job) {
  const { engine } = studio;
  studio.zipping = source;
  try {
    const opened = await engine.open(source, job);
    if (opened.kind === "oversize") throw new FileFault("it is too large: choose it in the list to crop or shrink it");
    const refusal = tooLarge(studio, opened, factor);
    if (refusal) throw new FileFault(refusal);
    const own = opened.kind === "mesh" ? { method: null, options: {} } : recipe;
    return await engine.export(source, own, { factor, extension: "png" }, job);
  } finally {
    if (studio.zipping === source) studio.zipping = null;
    engine.keepOnly([studio.source, studio.zipping]);
  }
}

/**
 * A PNG is compressed already, so it is only stored.
 * @param {Zip} zip
 * @param {string} name
 * @param {Blob[]} pieces
 */
async function add(zip, name, pieces) {
  const entry = new ZipPassThrough(name);
  zip.add(entry);
  for (const piece of pieces) entry.push(new Uint8Array(await piece.arrayBuffer()));
  entry.push(new Uint8Array(), true);
}

/**
 * @param {string} stem
 * @param {Set<string>} taken in lower case, since many disks do not tell the cases apart
 */
function freeName(stem, taken) {
  const plain = stem.replace(/[\\/:]/g, "_");
  let name = `${plain}.png`;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${plain}-${copy}.png`;
  taken.add(name.toLowerCase());
  return name;
}
