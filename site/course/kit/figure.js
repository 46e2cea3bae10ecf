/**
 * A figure: a state, a Python function of that state, and a drawing of what it returns.
 * A lesson's draw.js is handed one of these, and gives it stages, controls and a way to draw.
 */

import { decode } from "../decode.js";
import { find, messageOf, tell } from "../dom.js";
import { richText } from "./colours.js";
import { Controls } from "./controls.js";
import { Plot } from "./plot.js";
import { Stage } from "./stage.js";

/**
 * @typedef {Record<string, any>} State
 * @typedef {{name: string, state: State, parameters: string[], result: string}} FirstFrame
 * @typedef {(figure: Figure) => void} SetUp what draw.js exports for each figure
 */

const REMEMBERED = 12; // recent results, so that going back to a setting is instant
const SPARE = 48; // pixels of the screen that a figure leaves free, since its readout may grow by a line or two
const SMALLEST = 60; // percent of their width that panels keep, however short the screen

/** @type {WeakMap<FirstFrame, Promise<unknown>>} */
const firstResults = new WeakMap();

/**
 * The result that the build computed for a figure, decoded once.
 * @param {FirstFrame} frame
 */
export function firstResult(frame) {
  if (!firstResults.has(frame)) firstResults.set(frame, decode(frame.result));
  return firstResults.get(frame);
}

export class Figure {
  /** The latest state. It runs ahead of `result` while Python works. @type {State} */
  state;
  /** The result on show. @type {any} */
  result;
  /** The figure's sliders, buttons and so on. */
  controls;
  element;

  #frame;
  #initial;
  #notebook;
  #compute;
  /** The arguments that gave `result`, as JSON. */
  #shown;
  /** @type {Map<string, unknown>} */
  #results = new Map();
  /** @type {Promise<void> | undefined} */
  #working;
  /** @type {string[]} */
  #kept = [];
  /** @type {Stage[]} */
  #stages = [];
  /** @type {(result: any, state: State) => string} */
  #draw = () => "";
  /** The width of screen that the panels were last fitted to. */
  #fitted = 0;

  /**
   * @param {HTMLElement} element
   * @param {FirstFrame} frame
   * @param {import("../lesson.js").Notebook} notebook
   * @param {(state: string) => Promise<string>} compute
   */
  constructor(element, frame, notebook, compute) {
    this.element = element;
    this.#frame = frame;
    this.#notebook = notebook;
    this.#compute = compute;
    this.state = this.#initial = frame.state;
    this.#shown = this.#arguments();
    this.controls = new Controls(this, find(".controls", element));
  }

  /** @param {SetUp} setUp */
  async start(setUp) {
    this.result = await firstResult(this.#frame);
    this.#results.set(this.#shown, this.result);
    setUp(this);
    // Coming back into view is a resize too, and by then another figure may have changed what they share.
    const observer = new ResizeObserver(() => {
      this.#recall();
      requestAnimationFrame(() => this.#fit());
    });
    for (const stage of this.#stages) observer.observe(stage.surface);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
    this.#recall();
  }

  /**
   * A panel in picture coordinates.
   * @param {import("./stage.js").StageOptions} options
   */
  stage(options) {
    return this.#add(new Stage(this, options));
  }

  /**
   * A panel with axes, and y upwards.
   * @param {import("./plot.js").PlotOptions} options
   */
  plot(options) {
    return this.#add(new Plot(this, options));
  }

  /**
   * Add state that Python does not take. Changing it only draws again.
   * @param {State} defaults
   */
  local(defaults) {
    this.state = this.#initial = { ...defaults, ...this.#initial };
  }

  /**
   * Store these keys with the student's progress, in common with the lesson's other figures that share them.
   * Reset leaves them alone.
   * @param {...string} keys
   */
  share(...keys) {
    this.#kept.push(...keys);
  }

  /**
   * Say how to draw. `draw` gets a result with the state that gave it, and returns the readout.
   * @param {(result: any, state: State) => string} draw
   */
  draw(draw) {
    this.#draw = draw;
  }

  /**
   * Change the state. However fast changes come, Python is asked only about the latest.
   * @param {State} change
   */
  set(change) {
    this.state = { ...this.state, ...change };
    for (const key of this.#kept) {
      if (key in change) this.#notebook.write(({ kept }) => ({ kept: { ...kept, [key]: change[key] } }));
    }
    if (this.#arguments() === this.#shown) this.warn("");
    else this.#working ??= this.#catchUp();
    this.redraw();
  }

  reset() {
    this.controls.pause();
    this.set(Object.fromEntries(Object.entries(this.#initial).filter(([key]) => !this.#kept.includes(key))));
  }

  /** Whether the result on show is about to be replaced. */
  get busy() {
    return this.#working !== undefined && this.#arguments() !== this.#shown;
  }

  /** Resolves, once Python has caught up, with whether it gave a result. */
  async settled() {
    await this.#working;
    return this.#arguments() === this.#shown;
  }

  /** @param {string} message shown under the figure until its next result */
  warn(message) {
    tell(find(".notice", this.element), message);
  }

  redraw() {
    this.element.ariaBusy = String(this.busy);
    this.controls.sync();
    for (const stage of this.#stages) stage.begin();
    const text = this.#draw(this.result, { ...this.state, ...JSON.parse(this.#shown) });
    for (const stage of this.#stages) stage.end();
    const readout = find(".readout", this.element);
    if (readout.dataset.text === text) return;
    readout.dataset.text = text;
    readout.replaceChildren(...richText(text));
  }

  /** Ask Python about the state as it is now, and again afterwards if it has moved on meanwhile. */
  async #catchUp() {
    const asked = this.#arguments();
    try {
      const result = await this.#resultFor(asked);
      // The student may have gone back to what is on show.
      if (this.busy) [this.result, this.#shown] = [result, asked];
      this.warn("");
    } catch (error) {
      this.warn(`This figure could not be updated: ${messageOf(error)}`);
    }
    this.#working = [this.#shown, asked].includes(this.#arguments()) ? undefined : this.#catchUp();
    this.redraw();
    await this.#working;
  }

  /** @param {string} asked */
  async #resultFor(asked) {
    const result = this.#results.get(asked) ?? (await decode(await this.#compute(asked)));
    this.#results.set(asked, result);
    // The first entry is the first frame, which stays so that Reset never needs Python.
    if (this.#results.size > REMEMBERED) this.#results.delete([...this.#results.keys()][1]);
    return result;
  }

  /** On a phone, shrink the panels until they, the controls and the readout are all in view together. */
  #fit() {
    if (this.#fitted === innerWidth || !this.element.offsetParent) return;
    this.#fitted = innerWidth; // not the height, which changes whenever the browser's own bars come and go
    const [stages, readout] = [find(".stages", this.element), find(".readout", this.element)];
    const height = () => readout.getBoundingClientRect().bottom - stages.getBoundingClientRect().top;
    stages.style.width = "";
    if (!matchMedia("(max-width: 40rem)").matches) return;
    for (let width = 95; width >= SMALLEST && height() > innerHeight - SPARE; width -= 5)
      stages.style.width = `${width}%`;
  }

  #arguments() {
    return JSON.stringify(Object.fromEntries(this.#frame.parameters.map((key) => [key, this.state[key]])));
  }

  #recall() {
    const kept = this.#kept.map((key) => [key, this.#notebook.read().kept?.[key]]);
    this.set(Object.fromEntries(kept.filter(([, value]) => value !== undefined)));
  }

  /**
   * @template {Stage} Kind
   * @param {Kind} stage
   */
  #add(stage) {
    this.#stages.push(stage);
    find(".stages", this.element).append(stage.element);
    return stage;
  }
}
