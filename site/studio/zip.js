/** The whole queue as one zip of PNG files, or in the Trace view of drawings. One bad file does not stop the rest. */

import { Zip, ZipPassThrough } from "fflate";
import { PythonError } from "../runtime/python.js";
import { Engine } from "./engine.js";
import { about } from "./jobs.js";
import { save, suffix, tooLarge } from "./output.js";
import { withTexture } from "./settings.js";
import { FileFault } from "./source.js";

/**
 * @import { Python } from "../runtime/python.js"
 * @import { Opened } from "./engine.js"
 * @import { Job } from "./jobs.js"
 * @import { Source } from "./source.js"
 * @import { Studio } from "./studio.js"
 */

const MOST_LISTED = 3;
/** A helper takes no larger file. The first Python takes those, and shares their tiles. */
const MOST_HELPED_PIXELS = 500_000;

/**
 * @typedef {Blob[] | Error} Made a file in pieces, or why there is none
 * @typedef {object} Order What to make of each file, with the settings as they were when the zip was asked for.
 * @property {string} ending of a name, after the stem
 * @property {string} extension
 * @property {(engine: Engine, source: Source, opened: Opened, job: Job) => Promise<Blob[]>} make
 */

/**
 * @param {Studio} studio
 * @param {Job} job
 */
export async function downloadAll(studio, job) {
  const { queue } = studio;
  const order = studio.settings.mode === "trace" ? drawings(studio) : enlargements(studio);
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
    else await add(zip, freeName(source.stem + order.ending, order.extension, taken), result);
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
      return await makeOne(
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
      makeOne(engine, queue[place], order, { signal: job.signal, report() {} })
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
 * @param {Engine} engine
 * @param {Source} source
 * @param {Order} order
 * @param {Job} job
 */
async function makeOne(engine, source, order, job) {
  const opened = await engine.open(source, job);
  if (opened.kind === "oversize") throw new FileFault("it is too large: choose it in the list to crop or shrink it");
  return order.make(engine, source, opened, job);
}

/**
 * @param {Studio} studio
 * @returns {Order}
 */
function enlargements(studio) {
  const { catalog, settings, factor } = studio;
  const wanted = { factor, extension: "png", file: settings.file };
  /** @type {Order["make"]} */
  const make = (engine, source, opened, job) => {
    const refusal = tooLarge(catalog, opened, wanted);
    if (refusal) throw new FileFault(refusal);
    const recipe = opened.kind === "mesh" ? { method: null, options: {} } : withTexture(settings.main, settings.file);
    return engine.export(source, recipe, wanted, job);
  };
  return { ending: suffix(studio), extension: "png", make };
}

/**
 * @param {Studio} studio
 * @returns {Order}
 */
function drawings({ settings }) {
  /** @type {Order["make"]} */
  const make = async (engine, source, _, job) => [
    new Blob([(await engine.trace(source, settings.trace, job, "svg")).file]),
  ];
  return { ending: "", extension: "svg", make };
}

/**
 * A PNG is compressed already and a drawing is small, so each is only stored.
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
 * @param {string} extension
 * @param {Set<string>} taken in lower case, since many disks do not tell the cases apart
 */
function freeName(stem, extension, taken) {
  const plain = stem.replace(/[\\/:]/g, "_");
  let name = `${plain}.${extension}`;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${plain}-${copy}.${extension}`;
  taken.add(name.toLowerCase());
  return name;
}
