/**
 * The state of the studio, and the one path from a change in it to a new picture.
 *
 * Events: "change" when the state does, and "progress" when only the work in hand has moved on.
 */

import { Python } from "../runtime/python.js";
import { findMethod } from "./catalog.js";
import { pause } from "./dom.js";
import { Engine } from "./engine.js";
import { explain } from "./faults.js";
import { Helpers } from "./helpers.js";
import { Jobs } from "./jobs.js";
import { withTexture, writeAddress } from "./settings.js";
import { FileFault } from "./source.js";
import { wholeTile } from "./view/tiles.js";

/**
 * @import { Catalog } from "./catalog.js"
 * @import { Opened, Outcome } from "./engine.js"
 * @import { Job } from "./jobs.js"
 * @import { ModeName, Recipe, Settings } from "./settings.js"
 * @import { Source } from "./source.js"
 * @import { PictureViewer } from "./view/picture-viewer.js"
 * @typedef {{text: string, isFault?: boolean, actions?: Record<string, () => void>}} Message
 * @typedef {object} Mode
 * @property {() => void} label Names the panes, before any work is done.
 * @property {(job: Job, opened: Opened) => Promise<void>} show
 * @property {() => void} [stop] Called when what it shows goes out of date.
 */

/** Milliseconds in which a further keystroke or move of a slider saves starting the work. */
const TYPING = 150;
/** After a cancel, Python is restarted if it stays inside one call for this many milliseconds. */
const STUCK = 3000;

export class Studio extends EventTarget {
  /** @type {Opened | null} what is known of the source, once Python has read it */
  opened = null;
  /** @type {Outcome | null} set only while the result matches the source and the settings */
  outcome = null;
  /** @type {Message | null} */
  message = null;
  /** @type {Source | null} one that a zip is being made of, which Python must keep too */
  zipping = null;
  /** @type {Partial<Record<ModeName | "oversize", Mode>>} */
  modes = {};
  jobs = new Jobs({ onProgress: () => this.#emit("progress"), onError: (error) => this.fail(error) });
  engine = new Engine(new Python({ onState: (state) => this.#follow(state) }), (text) => this.note(text), {
    helpers: new Helpers(),
  });
  /** The key of the source in the viewer. */
  #framed;
  /** What to go back to if no new file opens. */
  #fallback;

  /**
   * @param {{catalog: Catalog, settings: Settings, viewer: PictureViewer, source: Source, isFramed: boolean}} start
   *   `isFramed` tells whether the viewer shows the source already
   */
  constructor({ catalog, settings, viewer, source, isFramed }) {
    super();
    this.catalog = catalog;
    this.settings = settings;
    this.viewer = viewer;
    this.source = source;
    this.queue = [source];
    this.#framed = isFramed ? source.key : 0;
    this.#fallback = { source, queue: this.queue };
    viewer.addEventListener("fault", (event) => this.fail(/** @type {CustomEvent} */ (event).detail));
  }

  /** @returns {Recipe} */
  get main() {
    return this.opened?.kind === "mesh"
      ? { method: null, options: {} }
      : withTexture(this.settings.main, this.settings.file);
  }

  /** @returns {Recipe} */
  get against() {
    return this.keepsSize ? { method: "nearest", options: {} } : withTexture(this.settings.against, this.settings.file);
  }

  /** @returns {Recipe[]} those that test mode scores */
  get tested() {
    const { main, against, tested } = this.settings;
    const recipes = [main, against, ...tested.map((method) => ({ method, options: {} }))];
    return recipes.filter(({ method }) => findMethod(this.catalog, method)?.family !== "restore");
  }

  /** Whether the method cleans the image up and does not enlarge it. */
  get keepsSize() {
    return findMethod(this.catalog, this.main.method)?.family === "restore";
  }

  get factor() {
    return this.keepsSize ? 1 : this.settings.factor;
  }

  /** The most pixels that an image may have with these settings. Only what works in tiles takes a phone's photo. */
  get limit() {
    const { limits } = this.catalog;
    /** @param {Recipe} recipe */
    const isLight = ({ method, options, texture }) =>
      findMethod(this.catalog, method)?.anySize && !texture && !("points" in options || "density" in options);
    return this.settings.mode === "compare" && [this.main, this.against].every(isLight) ? limits.input : limits.whole;
  }

  get modeName() {
    const { opened } = this;
    return opened && opened.width * opened.height > this.limit ? "oversize" : this.settings.mode;
  }

  /** @param {Recipe} recipe */
  titleOf(recipe) {
    return findMethod(this.catalog, recipe.method)?.title ?? "Saved mesh";
  }

  /** @param {Partial<Settings>} change */
  change(change) {
    this.settings = { ...this.settings, ...change };
    this.message = null;
    this.#record();
    this.refresh(TYPING);
  }

  /**
   * @param {Source} source
   * @param {Source[]} [queue] that it is one of
   */
  open(source, queue = this.queue) {
    this.message = null;
    this.#turnTo(source, queue);
  }

  /** Bring the picture up to date. Python keeps what it has done, so only what is new costs time. */
  refresh(delay = 0) {
    this.outcome = null;
    this.#stop();
    this.modes[this.modeName]?.label();
    this.jobs.run("show", (job) => this.#show(job, delay));
    this.#emit("change");
  }

  /** @param {Outcome} outcome of the main recipe, which is now on show */
  finish(outcome) {
    this.outcome = outcome;
    this.#emit("change");
  }

  async cancel() {
    const wasShowing = this.jobs.has("show");
    this.jobs.cancel();
    if (wasShowing) this.#stop();
    this.tell({ text: "Cancelled.", actions: wasShowing ? { Resume: () => this.retry() } : undefined });
    const { python } = this.engine;
    if (python.state.phase !== "ready" || (await python.responds(STUCK))) return;
    const wasWanted = this.jobs.latest || this.outcome;
    this.jobs.cancel();
    python.restart();
    if (wasWanted) this.refresh();
  }

  retry() {
    this.message = null;
    this.refresh();
  }

  /** @param {Message | null} message */
  tell(message) {
    this.message = message;
    this.#emit("change");
  }

  /** @param {string} text to add to what has been said since the user last did something */
  note(text) {
    const said = this.message?.text ?? "";
    if (!said.includes(text)) this.tell({ ...this.message, text: `${said} ${text}`.trim() });
  }

  /** @param {unknown} error */
  fail(error) {
    if (this.engine.python.state.phase === "failed") this.outcome = null;
    this.tell(explain(error, this));
  }

  /**
   * @param {Job} job
   * @param {number} delay
   */
  async #show(job, delay) {
    const { source, engine, viewer } = this;
    if (engine.python.state.phase === "failed") engine.python.restart();
    await pause(delay, job.signal);
    try {
      if (engine.python.state.phase === "loading" && this.#framed !== source.key) await this.#glimpse(job);
      this.opened = await engine.open(source, job);
    } catch (error) {
      if (!(error instanceof FileFault) || job.signal.aborted) throw error;
      return this.#refuse(error.message);
    }
    const { opened } = this;
    if (this.#framed !== source.key) viewer.begin(opened, opened.tile, this.modeName === "compare" ? this.factor : 0);
    this.#framed = source.key;
    this.#fallback = { source, queue: this.queue };
    engine.keepOnly([source, this.zipping]);
    this.#emit("change");
    this.modes[this.modeName]?.label();
    await this.modes[this.modeName]?.show(job, opened);
  }

  /**
   * Show the file as the browser sees it, while it waits for Python.
   * @param {Job} job
   */
  async #glimpse({ signal }) {
    const decoded = await this.source.decode(this.catalog.limits.whole);
    signal.throwIfAborted();
    if (!decoded) return;
    this.viewer.begin(decoded, wholeTile(decoded.bitmap, decoded));
    this.#framed = 0;
  }

  /** @param {string} reason why the source cannot be opened */
  #refuse(reason) {
    const { source, queue } = this;
    source.fault = reason;
    this.message = { text: `Could not open ${source.name}: ${reason}.`, isFault: true };
    const next = queue.find(({ fault }) => !fault);
    if (next) this.#turnTo(next, queue);
    else if (this.#fallback.source.fault) this.#emit("change");
    else this.#turnTo(this.#fallback.source, this.#fallback.queue);
  }

  /**
   * @param {Source} source
   * @param {Source[]} queue
   */
  #turnTo(source, queue) {
    this.source = source;
    this.queue = queue;
    this.opened = null;
    this.settings = { ...this.settings, sample: source.sample };
    this.#record();
    this.refresh();
  }

  /** @param {Python["state"]} state */
  #follow({ phase, message }) {
    if (phase !== "ready") this.engine.forget();
    if (phase === "failed") this.fail(new Error(message));
    else this.#emit("progress");
  }

  #stop() {
    for (const mode of Object.values(this.modes)) mode.stop?.();
    this.viewer.left.freeze();
    this.viewer.right.freeze();
  }

  #record() {
    try {
      history.replaceState(null, "", writeAddress(this.settings));
    } catch {
      // Browsers refuse after some hundred changes in a few seconds, which a slider can make.
    }
  }

  /** @param {"change" | "progress"} name */
  #emit(name) {
    this.dispatchEvent(new Event(name));
  }
}
