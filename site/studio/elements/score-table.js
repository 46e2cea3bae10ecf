/** A row of scores for each method in test mode. It sends "choose" with the id of the row to look at. */

import { find, make } from "../dom.js";
import { fitCamera } from "../layers/draw.js";

/**
 * @import { Scores } from "../engine.js"
 * @import { Trial } from "../modes/trial.js"
 * @typedef {{id: string, title: string, trial?: Trial}} Row
 */

/** @type {{key: keyof Scores, digits: number, unit: string, merit: (score: number) => number}[]} */
const COLUMNS = [
  { key: "psnr", digits: 2, unit: " dB", merit: (score) => score },
  { key: "ssim", digits: 4, unit: "", merit: (score) => score },
  { key: "pee", digits: 1, unit: "%", merit: (score) => -Math.abs(score) },
  { key: "edge_error", digits: 1, unit: "%", merit: (score) => -score },
  { key: "seconds", digits: 2, unit: " s", merit: (score) => -score },
];

export class ScoreTable extends HTMLElement {
  #body = find("tbody", HTMLElement, this);

  /**
   * @param {Row[]} rows
   * @param {string} chosen
   */
  show(rows, chosen) {
    const hadFocus = this.#body.contains(document.activeElement);
    const scores = rows.flatMap(({ trial }) => (trial ? [trial.scores] : []));
    this.#body.replaceChildren(...rows.map((row) => this.#row(row, row.id === chosen, scores)));
    if (hadFocus) find(":checked", HTMLElement, this.#body).focus();
  }

  /**
   * @param {Row} row
   * @param {boolean} checked
   * @param {Scores[]} all the scores of every row, so that the best can be marked
   */
  #row({ id, title, trial }, checked, all) {
    const onchange = () => this.dispatchEvent(new CustomEvent("choose", { detail: id }));
    const choice = make("label", {}, make("input", { type: "radio", name: "trial", checked, onchange }), title);
    const cells = COLUMNS.map(({ key, digits, unit, merit }) => {
      if (!trial) return make("td", {}, "…");
      const score = trial.scores[key];
      const isBest = all.length > 1 && all.every((other) => merit(other[key]) <= merit(score));
      const text = `${score.toFixed(digits).replace("Infinity", "∞")}${unit}`;
      return make("td", {}, isBest ? make("strong", {}, text) : text);
    });
    const map = make("td", {}, trial ? thumbnail(trial.errors, title) : "…");
    return make("tr", {}, make("th", { scope: "row" }, choice), ...cells, map);
  }
}

/**
 * @param {ImageBitmap} errors
 * @param {string} title
 */
function thumbnail(errors, title) {
  const canvas = make("canvas", { width: 128, height: 80 });
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", `Errors of ${title}`);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const { k, x, y } = fitCamera(errors, canvas.width, canvas.height);
  context.imageSmoothingQuality = "high";
  context.drawImage(errors, x, y, k * errors.width, k * errors.height);
  return canvas;
}

customElements.define("score-table", ScoreTable);
