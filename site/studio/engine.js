/** The page's side of `erdlite.bridge.session`. Every call can be aborted, and none gives a result after that. */

import { PythonError } from "../runtime/python.js";
import { FileFault } from "./source.js";
import { toBitmap, wholeTile } from "./view/tiles.js";

/**
 * @import { Python } from "../runtime/python.js"
 * @import { Helpers } from "./helpers.js"
 * @import { Job } from "./jobs.js"
 * @import { Layers, Raster } from "./layers/draw.js"
 * @import { Options, Recipe } from "./settings.js"
 * @import { Decoded, Source } from "./source.js"
 * @import { Shape } from "./view/drawing.js"
 * @import { Subject } from "./view/pane.js"
 * @import { Pixels, Size, Tile } from "./view/tiles.js"
 * @typedef {Size & {kind: "image" | "mesh" | "oversize", frames: number, damaged?: boolean, tile: Tile}} Opened
 *   `damaged` marks an animation of which only the first frame can be read
 * @typedef {{name: string, caption: string}} StepName
 * @typedef {Record<"psnr" | "ssim" | "pee" | "edge_error" | "seconds", number>} Scores
 */

/**
 * @typedef {object} Outcome
 * @property {StepName[]} steps
 * @property {number} seconds
 * @property {string[]} findings what the method recognised in the file, and allowed for
 * @property {string[]} [notes] on the result
 * @property {number} [vertices]
 * @property {number} [faces]
 */

const MODULE = "erdlite.bridge.session";
const READING = "erdlite.bridge.reading";

/**
 * @param {Source} source
 * @param {Recipe} recipe
 * @param {number | null} [step]
 * @returns {string} a name for the pixels that these give
 */
export function subjectId(source, recipe, step = null) {
  return JSON.stringify([source.key, recipe, step]);
}

export class Engine {
  /** @type {Map<number, Opened>} what Python holds, by the source's key */
  #held = new Map();
  /** @type {Set<number>} keys that Python may hold, which includes those whose opening was aborted too late */
  #sent = new Set();
  #onNotice;
  #most;

  /**
   * @param {Python} python
   * @param {(text: string) => void} onNotice
   * @param {{helpers?: Helpers, most?: number}} [means] who shares its work, and a lower limit on an image's pixels
   */
  constructor(python, onNotice, { helpers, most } = {}) {
    this.python = python;
    this.helpers = helpers;
    this.#onNotice = onNotice;
    this.#most = most ?? null;
  }

  /** Call this when Python has stopped, and so holds nothing any more. */
  forget() {
    this.#held.clear();
  }

  /**
   * @param {Source} source
   * @param {Job} job
   * @returns {Promise<Opened>}
   */
  async open(source, job) {
    const { key } = source;
    const held = this.#held.get(key);
    if (held) return held;
    job.report(`Opening ${source.name}`);
    this.#sent.add(key);
    const { pixels, ...facts } = await this.#read(source, job).catch((error) => {
      throw error instanceof PythonError && error.kind === "user" ? new FileFault(error.message) : error;
    });
    const opened = { ...facts, tile: wholeTile(await bitmapOf(pixels, job.signal), facts) };
    this.#held.set(key, opened);
    this.#makeRoom();
    return opened;
  }

  /**
   * Free Python's memory of every source but these.
   * @param {(Source | null)[]} sources
   */
  keepOnly(sources) {
    for (const key of this.#sent) {
      if (sources.some((source) => source?.key === key)) continue;
      this.#sent.delete(key);
      this.#held.delete(key);
      this.python.call(MODULE, "close_file", [key]).catch(() => {}); // a dead worker holds nothing
    }
    this.#makeRoom();
  }

  /**
   * Make a recipe's model, or finish making it.
   * @param {Source} source
   * @param {Recipe} recipe
   * @param {Job} job
   * @param {object} [listeners]
   * @param {(draft: ImageBitmap) => void} [listeners.onDraft] gets rough pictures while the work goes on
   * @param {() => void} [listeners.onBetter] called when the preview of the part in sight could be drawn better
   * @returns {Promise<Outcome>}
   */
  async prepare(source, recipe, job, { onDraft, onBetter } = {}) {
    let drafts = Promise.resolve();
    const outcome = await this.#call("prepare", source, [recipe, Boolean(onDraft)], job, ({ draft, redraw }) => {
      if (redraw) onBetter?.();
      if (!draft) return;
      drafts = drafts
        .then(() => toBitmap(draft))
        .then((bitmap) => (job.signal.aborted ? undefined : onDraft?.(bitmap)));
    });
    await drafts;
    job.signal.throwIfAborted();
    return outcome;
  }

  /**
   * A prepared model, or the surface at one of its steps, for a pane to follow.
   * @param {Source} source
   * @param {Recipe} recipe
   * @param {number | null} [step]
   * @returns {Subject}
   */
  subject(source, recipe, step = null) {
    return { id: subjectId(source, recipe, step), paint: this.#painter("paint", [source.key, recipe], { step }) };
  }

  /**
   * The part in sight as the recipe will make it, for a pane to follow while the whole of a large image is worked on.
   * @param {Source} source
   * @param {Recipe} recipe
   * @param {boolean} leading whether it is the recipe that is being worked on, whose tiles in sight then go first
   * @returns {Subject}
   */
  preview(source, recipe, leading) {
    const paint = this.#painter("preview", [source.key, recipe], { leading });
    return { id: `preview ${subjectId(source, recipe)}`, paint };
  }

  /**
   * @param {Source} source
   * @param {Recipe} recipe
   * @param {number} index
   * @param {AbortSignal} signal
   * @returns {Promise<{layers: Layers, backdrop: ImageBitmap | null, shaded: boolean}>}
   */
  async step(source, recipe, index, signal) {
    const step = await this.python.call(MODULE, "show_step", [source.key, recipe, index], { signal });
    return { ...step, backdrop: step.backdrop && (await bitmapOf(step.backdrop, signal)) };
  }

  /**
   * Shrink the image, enlarge it again and score the result.
   * @param {Source} source
   * @param {Recipe} recipe
   * @param {number} factor
   * @param {Job} job
   * @returns {Promise<{scores: Scores, result: ImageBitmap, error: Raster, small: [number, number]}>}
   */
  async trial(source, recipe, factor, job) {
    const trial = await this.#call("trial", source, [recipe, factor], job);
    return { ...trial, result: await bitmapOf(trial.result, job.signal) };
  }

  /**
   * @param {Source} source
   * @param {Recipe} recipe
   * @param {{factor: number, extension: string, file: Options}} wanted
   * @param {Job} job
   * @returns {Promise<Blob[]>} the file, in pieces
   */
  async export(source, recipe, { factor, extension, file }, job) {
    /** @type {Blob[]} */
    const pieces = [];
    await this.#call("export", source, [recipe, factor, extension, file], job, ({ piece }) => {
      if (piece) pieces.push(new Blob([piece]));
    });
    return pieces;
  }

  /**
   * The drawing's shapes; or, with an extension, the drawing as a file.
   * @param {Source} source
   * @param {Recipe["options"]} options
   * @param {Job} job
   * @param {string | null} [extension]
   * @returns {Promise<Omit<Outcome, "steps"> & {shapes: Shape[], summary: string, file: BlobPart}>}
   */
  trace(source, options, job, extension = null) {
    return this.#call("trace", source, [options, source.stem, extension], job);
  }

  /**
   * @param {string} name
   * @param {unknown[]} args
   * @param {Record<string, unknown>} [kwargs]
   * @returns {Subject["paint"]}
   */
  #painter(name, args, kwargs) {
    return async ({ whole, window }, signal) => {
      const pixels = await this.python.call(MODULE, name, [...args, whole, window], { kwargs, signal });
      return pixels && bitmapOf(pixels, signal);
    };
  }

  /**
   * @param {Source} source
   * @param {Job} job
   */
  async #read(source, job) {
    const content = await source.content();
    /** @param {Decoded | null} decoded */
    const send = async (decoded) =>
      this.#call("open_file", source, [await content.arrayBuffer(), source.trim, decoded, this.#most], job);
    try {
      return await send(null);
    } catch (error) {
      if (!(error instanceof PythonError && error.type === "NoDecoderError")) throw error;
      const request = [await content.arrayBuffer(), !source.trim];
      const copy = await source.transcode(
        await this.python.call(READING, "list_tracks", request, { signal: job.signal }),
      );
      if (!copy) throw error;
      if (copy.shrunk) this.#onNotice(`${source.name}: the browser could hand it over only at a smaller size.`);
      return send(copy.decoded);
    }
  }

  /**
   * @param {string} name
   * @param {Source} source whose key is the first argument
   * @param {unknown[]} args
   * @param {Job} job
   * @param {(item: any) => void} [onItem]
   */
  #call(name, source, args, { signal, report }, onItem) {
    const over = new AbortController();
    const call = this.python.call(MODULE, name, [source.key, ...args], {
      signal,
      onWarning: (text) => this.#onNotice(`${source.name}: ${text}.`),
      onItem: (item) => {
        if (item.name) report(item.name, item.progress);
        if (item.share) this.helpers?.join(this.python, item, over.signal);
        onItem?.(item);
      },
    });
    return call.finally(() => over.abort());
  }

  #makeRoom() {
    const held = [...this.#held.values()].filter(({ kind }) => kind !== "oversize");
    this.helpers?.makeRoom(held.reduce((pixels, { width, height }) => pixels + width * height, 0));
  }
}

/**
 * @param {Pixels} pixels
 * @param {AbortSignal} signal
 */
async function bitmapOf(pixels, signal) {
  const bitmap = await toBitmap(pixels);
  signal.throwIfAborted();
  return bitmap;
}
