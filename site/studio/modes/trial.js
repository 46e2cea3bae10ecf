/** Test mode: shrink the image, enlarge it back with each method, and score the results against the original. */

import { find, make, setText } from "../dom.js";
import { ScoreTable } from "../elements/score-table.js";
import { subjectId } from "../engine.js";
import { about } from "../jobs.js";
import { drawLayers } from "../layers/draw.js";
import { wholeTile } from "../view/tiles.js";

/**
 * @import { Opened, Scores } from "../engine.js"
 * @import { Job } from "../jobs.js"
 * @import { Raster } from "../layers/draw.js"
 * @import { Recipe } from "../settings.js"
 * @import { Studio } from "../studio.js"
 * @typedef {{scores: Scores, result: ImageBitmap, errors: ImageBitmap, small: [number, number]}} Trial
 */

export class TrialMode {
  #table = find("score-table", ScoreTable);
  #showErrors = find("#show-errors", HTMLInputElement);
  #choices = find("#tested", HTMLElement);
  /** @type {Map<string, Trial>} finished trials, by their subject and factor */
  #trials = new Map();
  /** @type {{id: string, title: string, recipe: Recipe}[]} */
  #entrants = [];
  #chosen = "";
  #studio;

  /** @param {Studio} studio */
  constructor(studio) {
    this.#studio = studio;
    const methods = studio.catalog.methods.filter(({ family }) => family !== "restore");
    const addThesis = () =>
      studio.change({ tested: [...new Set([...studio.settings.tested, ...studio.catalog.thesisMethods])] });
    this.#choices.append(
      make("button", { type: "button", onclick: addThesis }, "Add the thesis's six methods"),
      ...methods.map(({ name, title }) =>
        make("label", { className: "check" }, make("input", { type: "checkbox", value: name }), title),
      ),
    );
    this.#choices.oninput = () => {
      const ticked = this.#boxes.filter((box) => box.checked && !box.disabled);
      studio.change({ tested: ticked.map((box) => box.value) });
    };
    this.#showErrors.oninput = () => this.#display();
    this.#table.addEventListener("choose", (event) => {
      this.#chosen = /** @type {CustomEvent} */ (event).detail;
      this.#display();
    });
  }

  label() {
    const studio = this.#studio;
    const { main, against, tested, factor } = studio.settings;
    const entrants = studio.tested.map((recipe) => ({
      id: `${subjectId(studio.source, recipe)} ${factor}`,
      title: this.#title(recipe),
      recipe,
    }));
    this.#entrants = [...new Map(entrants.map((entrant) => [entrant.id, entrant])).values()];
    const ids = this.#entrants.map(({ id }) => id);
    for (const id of this.#trials.keys()) if (!ids.includes(id)) this.#trials.delete(id);
    if (!ids.includes(this.#chosen)) this.#chosen = ids[0];
    for (const box of this.#boxes) {
      box.disabled = [main.method, against.method].includes(box.value);
      box.checked = box.disabled || tested.includes(box.value);
    }
    this.#display();
  }

  /**
   * @param {Job} job
   * @param {Opened} opened
   */
  async show(job, opened) {
    const { engine, viewer, source, settings } = this.#studio;
    viewer.left.hold({ ...opened.tile, blocky: true });
    for (const { id, title, recipe } of this.#entrants) {
      if (this.#trials.has(id)) continue;
      const { error, ...trial } = await engine.trial(source, recipe, settings.factor, about(job, title));
      this.#trials.set(id, { ...trial, errors: errorMap(error) });
      this.#display();
    }
  }

  get #boxes() {
    return [...this.#choices.querySelectorAll("input")];
  }

  /** @param {Recipe} recipe */
  #title(recipe) {
    const options = Object.entries(recipe.options).map(([name, value]) => `${name.replaceAll("_", " ")} ${value}`);
    return [this.#studio.titleOf(recipe), ...options].join(", ");
  }

  #display() {
    const { viewer } = this.#studio;
    const rows = this.#entrants.map(({ id, title }) => ({ id, title, trial: this.#trials.get(id) }));
    this.#table.show(rows, this.#chosen);
    const { id, title, trial } = rows.find((row) => row.id === this.#chosen) ?? rows[0];
    const errors = this.#showErrors.checked;
    viewer.label({ text: "Original" }, { text: errors ? `Errors of ${title}` : title, id });
    const shrunk = trial ? `to ${trial.small.join("×")}` : "";
    setText(find("#trial-size", HTMLElement), shrunk);
    if (!trial) return;
    const bitmap = errors ? trial.errors : trial.result;
    viewer.right.hold(wholeTile(bitmap, bitmap, true), id);
  }
}

/**
 * @param {Raster} error
 * @returns {ImageBitmap} black where the result is right, and brighter where it is not
 */
function errorMap(error) {
  const [height, width] = error.shape;
  const canvas = new OffscreenCanvas(width, height);
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.fillRect(0, 0, width, height);
  drawLayers(context, { width, height, error }, { k: 1, x: 0, y: 0 });
  return canvas.transferToImageBitmap();
}
