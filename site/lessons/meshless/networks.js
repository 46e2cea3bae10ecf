/** The figures of edge inference. */

import { count, fixed } from "../../course/kit/numbers.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */
/** @typedef {import("../../course/kit/stage.js").Stage} Stage */

/**
 * Let the student paint the state's 3 × 3 `block`, or start from one that is ready made.
 * @param {import("../../course/kit/figure.js").Figure} figure
 * @param {Stage} stage
 * @param {Record<string, string>} presets nine digits each, from 0 for dark to 4 for light
 */
export function editBlock(figure, stage, presets) {
  stage.paint("block", (old) => (old >= 200 ? 40 : old + 40));
  /** @param {string} digits */
  const block = (digits) => digits.split(" ").map((row) => [...row].map((digit) => 40 + 40 * Number(digit)));
  figure.controls.choice(
    "block",
    "Start from",
    Object.entries(presets).map(([name, digits]) => [block(digits), name]),
  );
}

/**
 * A network's soft edge, its line, and on top a disc of each pixel's true grey.
 * @param {Stage} stage
 * @param {{surface: ImageBitmap, line: number[], block: number[][]}} network
 */
function drawNetwork(stage, { surface, line: [w1, w2, w3], block }) {
  stage.image(surface);
  block.forEach((row, y) => {
    for (const [x, grey] of row.entries()) {
      stage.circle([x, y], 0.14, { fill: `rgb(${grey} ${grey} ${grey})`, colour: "blue", width: 1.5 });
    }
  });
  const slope = Math.hypot(w1, w2);
  if (slope < 0.05) return;
  const [nx, ny, offset] = [w1 / slope, w2 / slope, -w3 / slope];
  stage.line(
    [-3, 3].map((along) => [1 + offset * nx - along * ny, 1 + offset * ny + along * nx]),
    { colour: "pink" },
  );
}

/** @type {SetUp} */
export function byHand(figure) {
  const pixels = figure.stage({ title: "Nine pixels", size: [3, 3], share: 1 / 3, phone: 1 / 2 });
  const edge = figure.stage({ title: "Your soft edge", size: [3, 3], share: 1 / 3, phone: 1 / 2 });
  figure.controls.slider("turn", "Turn", { min: -180, max: 180, format: (turn) => `${fixed(turn)}°` });
  figure.controls.slider("slide", "Slide", { min: -1, max: 1, step: 0.05, format: (by) => fixed(by, 2) });
  figure.controls.slider("steepness", "Steepness", { min: 0, max: 5, step: 0.1, format: (by) => fixed(by, 1) });
  figure.draw((result) => {
    pixels.pixels(result.block, { numbers: true });
    drawNetwork(edge, result);
    const [w1, w2, w3] = result.line.map((/** @type {number} */ weight) => fixed(weight, 2));
    return `[w₁ = ${w1}, w₂ = ${w2}, w₃ = ${w3}]{.pink}
      Typical error: **${fixed(result.error, 1)}** levels.${result.error < 5 ? " A good fit." : ""}`;
  });
}

/** @type {SetUp} */
export function training(figure) {
  const layout = { size: [3, 3], share: 1 / 3, phone: 1 / 2 };
  const pixels = figure.stage({ title: "Tap a pixel to change it", ...layout });
  const edge = figure.stage({ title: "The network's edge", ...layout });
  const plot = figure.plot({
    title: "[Typical error]{.orange}",
    x: { range: [0, 100], label: "Epoch" },
    y: { range: [0, 85] },
    aspect: 1,
    phoneAspect: 2.2,
    share: 1 / 3,
    phone: 1,
  });
  editBlock(figure, pixels, {
    Slant: "001 024 344",
    Upright: "014 014 014",
    Corner: "004 004 444",
    Line: "404 404 404",
  });
  figure.controls.player("epoch", "Epoch", { last: ({ errors }) => errors.length, perSecond: 12 });
  figure.draw((result) => {
    const { errors, epoch, error, middle, block } = result;
    pixels.pixels(figure.state.block, { numbers: true });
    drawNetwork(edge, result);
    plot.rescale({ x: { range: [0, Math.max(errors.length, 20)] } });
    plot.line(
      errors.map((/** @type {number} */ value, /** @type {number} */ index) => [index + 1, value]),
      { colour: "orange" },
    );
    plot.dots([[epoch, error]], { fill: "orange", radius: 5 });
    return `After ${count(epoch, "epoch")}, the typical error is [${fixed(error, 1)}]{.orange}.
      The middle pixel is ${block[1][1]}, and the network says ${fixed(middle)}.`;
  });
}

/** @type {SetUp} */
export function sixteenGuesses(figure) {
  const titles = { pixels: "Pixels", networks: "Networks" };
  const panels = Object.entries(titles).map(([key, name]) => ({
    key,
    name,
    blend: figure.stage({ title: `${name}, blended`, size: [8, 8], share: 1 / 4, phone: 1 / 2 }),
    said: figure.stage({ title: `What 16 ${key} say`, size: [4, 4], share: 1 / 4, phone: 1 / 2 }),
  }));
  figure.draw(({ first, weights, said, means, blends }, { probe }) => {
    for (const panel of panels) {
      panel.blend.image(blends[panel.key]);
      panel.blend.rect([first[0] - 0.5, first[1] - 0.5], [first[0] + 3.5, first[1] + 3.5], { colour: "blue" });
      panel.blend.handle(`Probe on the ${panel.key}`, probe, (to) => figure.set({ probe: to }), {
        step: 0.1,
        colour: "gold",
        limit: (to) => to.map((value) => Math.min(Math.max(value, 1), 5.9)),
      });
      panel.said.pixels(said[panel.key], { numbers: true });
      weights.forEach((/** @type {number[]} */ row, /** @type {number} */ y) => {
        for (const [x, weight] of row.entries()) {
          panel.said.rect([x - 0.45, y + 0.3], [x - 0.45 + 2 * weight, y + 0.42], { fill: "gold" });
        }
      });
    }
    return `At [the probe]{.gold}, the pixels' weighted mean is **${fixed(means.pixels)}**, and the networks' is **${fixed(means.networks)}**.
      The dark side is 40, and the light side 200.`;
  });
}

/** @type {SetUp} */
export function twoKnobs(figure) {
  const enlarged = figure.stage({ title: "Enlarged four times", size: [64, 64], share: 1 / 2 });
  const left = figure.stage({ title: "The noise (grey is zero)", size: [64, 64], share: 1 / 2 });
  figure.controls.slider("sharpness", "Sharpness", { min: 0, max: 6, step: 0.25 });
  figure.controls.slider("noise", "Noise put back", { min: 0, max: 1, step: 0.25, format: (by) => `${100 * by}%` });
  figure.controls.picture("image", ["camera", "puppy", "astronaut", "gear"]);
  figure.draw((result) => {
    enlarged.image(result.enlarged);
    left.image(result.left);
    return `Typical error against the original: **${fixed(result.error, 1)}** levels.`;
  });
}
