/** The whole queue as one zip of PNG files. One bad file does not stop the rest. */

import { Zip, ZipPassThrough } from "fflate";
import { PythonError } from "../runtime/python.js";
import { Engine } from "./engine.js";
import { about } from "./jobs.js";
import { save, suffix, tooLarge } from "./output.js";
import { withTexture } from "./settings.js";
import { FileFault } from "./source.js";

/**
 * @import { Python } from "../runtime/python.js"
 * @import { Job } from "./jobs.js"
 * @import { Options, Recipe } from "./settings.js"
 * @import { Source } from "./source.js"
 * @import { Studio } from "./studio.js"
 */

const MOST_LISTED = 3;
/** A helper takes no larger file. The first Python takes those, and shares their tiles. */
const MOST_HELPED_PIXELS = 500_000;

/**
 * @typedef {Blob[] | Error} Made a file in pieces, or why there is none
 * @typedef {{recipe: Recipe, factor: number, file: Options, ending: string}} Order the settings when the zip was asked for
 */

/**
 * @param {Studio} studio
 * @param {Job} job
 */
export async function downloadAll(studio, job) {
  const { queue } = studio;
  const { main, file } = studio.settings;
  const order = { recipe: withTexture(main, file), factor: studio.factor, file, ending: suffix(studio) };
  studio.tell(null);
  const made = await makeAll(studio, queue, order, job);

  /** @type {Blob[]} */
  const pieces = [];
  const zip = new Zip((_error, data) => pieces.push(new Blob([data])));
  const taken = new Set();
  const skipped = [];
  for (const [place, source] of queue.entries()) {
    const result = made[place];
    if (result instanceof Error) skipped.push(`${source.name} (${result.message})`);
    else await add(zip, freeName(source.stem + order.ending, taken), result);
  }
  job.signal.throwIfAborted();
  zip.end();
  if (taken.size) save(pieces, "erdlite.zip");
  const more = skipped.length > MOST_LISTED ? `; and ${skipped.length - MOST_LISTED} more` : "";
  const text = `Left out of the zip: ${skipped.slice(0, MOST_LISTED).join("; ")}${more}.`;
  if (skipped.length) studio.tell({ text, isFault: true });
}

/**
 * Each Python takes the next file that nobody has begun. Whatever a helper fails at, the first Python tries again.
 * @param {Studio} studio
 * @param {Source[]} queue
 * @param {Order} order
 * @param {Job} job
 * @returns {Promise<Made[]>}
 */
async function makeAll(studio, queue, order, job) {
  /** @type {Promise<Made | null>[]} by place in the queue */
  const begun = [];
  /** @param {(place: number) => Promise<Made | null>} make */
  const takeTurns = async (make) => {
    while (begun.length < queue.length && !job.signal.aborted) {
      begun.push(make(begun.length));
      await begun.at(-1);
    }
  };
  /** @param {number} place */
  const makeHere = async (place) => {
    const source = queue[place];
    studio.zipping = source;
    try {
      return await enlarge(
        studio,
        studio.engine,
        source,
        order,
        about(job, `${source.name} (${place + 1} of ${queue.length})`),
      );
    } catch (error) {
      const isFileAlone = error instanceof PythonError && ["user", "python"].includes(error.kind);
      if (error instanceof FileFault || isFileAlone) return error;
      throw error;
    } finally {
      if (studio.zipping === source) studio.zipping = null;
      studio.engine.keepOnly([studio.source, studio.zipping]);
    }
  };
  /** @param {Python} helper */
  const help = (helper) => {
    const engine = new Engine(helper, (text) => studio.note(text), { most: MOST_HELPED_PIXELS });
    return takeTurns((place) =>
      enlarge(studio, engine, queue[place], order, { signal: job.signal, report() {} })
        .catch(() => null)
        .finally(() => engine.keepOnly([])),
    );
  };

  studio.engine.helpers?.employ(queue.length - 1, help, job.signal);
  await takeTurns(makeHere);
  const made = [];
  for (const place of queue.keys()) made.push((await begun[place]) ?? (await makeHere(place)));
  return made;
}

/**
 * @param {Studio} studio
 * @param {Engine} engine
 * @param {Source} source
 * @param {Order} order
 * @param {Job} job
 */
async function enlarge(studio, engine, source, { recipe, factor, file }, job) {
  const opened = await engine.open(source, job);
  if (opened.kind === "oversize") throw new FileFault("it is too large: choose it in the list to crop or shrink it");
  const refusal = tooLarge(studio.catalog, opened, { factor, file });
  if (refusal) throw new FileFault(refusal);
  const own = opened.kind === "mesh" ? { method: null, options: {} } : recipe;
  return engine.export(source, own, { factor, extension: "png", file }, job);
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
