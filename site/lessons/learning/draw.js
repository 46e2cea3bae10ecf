/** Lesson 16's figures. Each is set up by the function with its name. */

import { Magnifier } from "../../course/kit/magnifier.js";
import { count, fixed } from "../../course/kit/numbers.js";

/**
 * @typedef {import("../../course/kit/figure.js").SetUp} SetUp
 * @typedef {import("../../course/kit/figure.js").Figure} Figure
 */

const SQUARE = { size: [48, 48] };
const ROUNDS = 20; // as in tiny.py
const STEPS_A_ROUND = 40; // likewise

/**
 * A whole enlargement with a window on it, close-ups of the original and of each result, and their scores.
 * @param {Figure} figure
 * @param {Record<string, string>} names of the results, by their keys
 * @param {{span: number, corner: number[]}} window
 */
function compareCloseUps(figure, names, window) {
  const methods = Object.entries(names);
  const layout = { ...SQUARE, share: methods.length > 2 ? 1 / 3 : 1 / 4, phone: methods.length > 2 ? 1 / 3 : 1 / 2 };
  const [whole, truth] = ["The whole picture", "The original"].map((title) => figure.stage({ title, ...layout }));
  const panels = methods.map(([key, title]) => ({ key, title, stage: figure.stage({ title, ...layout }) }));
  const magnifier = new Magnifier(figure, { side: 48, ...window });
  figure.draw(({ enlarged, scores, ...result }) => {
    whole.image(result.truth ?? enlarged.bicubic);
    magnifier.frame(whole);
    magnifier.show(truth, result.truth);
    for (const { key, stage } of panels) magnifier.show(stage, enlarged[key]);
    return `PSNR, in dB: ${panels.map(({ key, title }) => `${title}\u00a0**${fixed(scores[key], 1)}**`).join(", ")}`;
  });
}

/** @type {SetUp} */
export function learnt(figure) {
  figure.controls.picture("image", ["flower", "elephant", "logo", "camera"]);
  compareCloseUps(figure, { bicubic: "Bicubic", srcnn: "SRCNN" }, { span: 20, corner: [14, 6] });
}

/** @type {SetUp} */
export function example(figure) {
  const titles = ["The original", "The input", "The target × 2 (grey is zero)"];
  const panels = titles.map((title) => figure.stage({ title, ...SQUARE, share: 1 / 3 }));
  figure.controls.slider("factor", "Factor", { min: 2, max: 4, format: (factor) => `${factor}×` });
  figure.controls.picture("image", ["duck", "houses", "astronaut"]);
  figure.draw(({ images, error }) => {
    for (const [index, stage] of panels.entries()) stage.image(images[index]);
    return `The input's typical error, which the network must remove, is **${fixed(error, 1)}** levels.`;
  });
}

/** @type {SetUp} */
export function oneFilter(figure) {
  const [input, filter, output] = ["The input", "The filter", "Its response (grey is zero)"].map((title) =>
    figure.stage({ title, size: [3, 3], share: 1 / 3 }),
  );
  figure.controls.choice("kind", "Filter", { across: "Lighter to the right", down: "Lighter below", peak: "Peak" });
  figure.controls.toggle("rectified", "Rectifier");
  figure.draw(({ weights, images, range }) => {
    input.image(images[0]);
    output.image(images[1]);
    const greys = weights.map((/** @type {number[]} */ row) =>
      row.map((weight) => 128 + 50 * Math.max(-2, Math.min(weight, 2))),
    );
    filter.pixels(greys, { numbers: (x, y) => fixed(weights[y][x]) });
    return `The response runs from **${fixed(range[0])}** to **${fixed(range[1])}**.`;
  });
}

/** @type {SetUp} */
export function training(figure) {
  const [bicubic, network] = ["Bicubic", "Your network"].map((title) =>
    figure.stage({ title, ...SQUARE, share: 0.29, phone: 1 / 2 }),
  );
  const filters = figure.stage({ title: "Its 12 first filters", size: [33, 25], share: 0.38, phone: 1 / 2 });
  const plot = figure.plot({
    title: "[Its gain on bicubic]{.teal}, in dB",
    x: { range: [0, ROUNDS], ticks: [0, 10, 20] },
    y: { range: [-1, 3], ticks: [-1, 0, 1, 2, 3] },
    aspect: 5,
    phoneAspect: 1.32,
    phone: 1 / 2,
  });
  figure.controls.player("rounds", "Round", { last: () => ROUNDS, perSecond: 3 });
  figure.controls.choice(
    "rate",
    "Learning rate",
    [0.0003, 0.01, 1].map((rate) => [rate, `${rate}`]),
  );
  figure.controls.choice("pictures", "Train on", { drawings: "Drawings", photograph: "A photograph" });
  figure.controls.picture("image", ["elephant", "flower", "logo", "camera"]);
  figure.draw(({ images, gains, ...result }, { rounds }) => {
    for (const [index, stage] of [bicubic, network].entries()) {
      stage.resize([28, 28], [4, 10]);
      stage.image(images[index], { box: [-0.5, -0.5, 47.5, 47.5] });
    }
    filters.image(result.filters);
    const points = [...gains.entries()];
    plot.rescale({ y: { range: [Math.min(-0.5, ...gains), Math.max(2, ...gains)], ticks: undefined } });
    plot.line(points, { colour: "teal" });
    plot.dots(points.slice(-1), { fill: "teal" });
    return `After ${count(rounds * STEPS_A_ROUND, "step")}, it gains [${fixed(gains.at(-1) ?? null, 2)} dB]{.teal} on a picture that it was not trained on.`;
  });
}

/** @type {SetUp} */
export function wrongFactor(figure) {
  /** @type {(factors: number[]) => [number, string][]} */
  const options = (factors) => factors.map((factor) => [factor, `${factor}×`]);
  figure.controls.choice("factor", "Used at", options([2, 3, 4, 8]));
  figure.controls.choice(
    "trained",
    "Trained",
    options([2, 3, 4]).map(([factor, name]) => [factor, `for ${name}`]),
  );
  figure.controls.picture("image", ["elephant", "logo", "camera"]);
  compareCloseUps(figure, { bicubic: "Bicubic", srcnn: "SRCNN" }, { span: 18, corner: [5, 22] });
}

/** @type {SetUp} */
export function againstTheMesh(figure) {
  figure.controls.choice("factor", "Factor", [
    [4, "4×, from 96 pixels"],
    [8, "8×, from 48"],
  ]);
  figure.controls.picture("image", ["logo", "camera", "elephant", "astronaut"]);
  compareCloseUps(figure, { bicubic: "Bicubic", srcnn: "SRCNN", fit: "Fitted mesh" }, { span: 18, corner: [15, 9] });
}
