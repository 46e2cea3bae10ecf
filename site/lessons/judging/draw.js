/** Lesson 17's figures. Each is set up by the function with its name. */

import { Magnifier } from "../../course/kit/magnifier.js";
import { clamp, fixed } from "../../course/kit/numbers.js";
import { chooseLineup, METHODS } from "./viewing.js";

export { blindTest, luck, wholeClass, yourRanks } from "./viewing.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

const DAMAGES = { darker: "Darker", shift: "Shifted", noise: "Noisy", blur: "Blurred", blot: "Blotted" };
const PICTURES = ["camera", "astronaut", "puppy"];
const SQUARE = { size: [96, 96], share: 1 / 3, phone: 1 / 2 };
const NO_SCORES = "This picture has no larger original, so there are no scores.";
const THIRD = { ...SQUARE, phone: 1 / 3 };
const [DARK, LIGHT] = [40, 200];

/** @type {SetUp} */
export function sameScore(figure) {
  const truth = figure.stage({ title: "The original", ...SQUARE });
  const panels = Object.entries(DAMAGES).map(([key, title]) => ({
    key,
    title,
    stage: figure.stage({ title, ...SQUARE }),
  }));
  figure.controls.slider("decibels", "PSNR", { min: 20, max: 35, format: (decibels) => `${decibels} dB` });
  figure.controls.picture("image", PICTURES);
  figure.draw((result) => {
    truth.image(result.truth);
    for (const { key, stage } of panels) stage.image(result.spoilt[key]);
    return `PSNR in dB: ${panels.map(({ key, title }) => `${title}\u00a0**${fixed(result.scores[key], 1)}**`).join(", ")}`;
  });
}

/** @type {SetUp} */
export function shiftOrBlur(figure) {
  /** @param {string} title */
  const panel = (title) =>
    figure.plot({
      title,
      x: { range: [-12, 12], label: "x, in output pixels" },
      y: { range: [-40, 235], ticks: [DARK, 120, LIGHT] },
      aspect: 1.35,
      phoneAspect: 1.6,
      share: 1 / 2,
      phone: 1,
    });
  const plots = { sharp: panel("[Sharp, but misplaced]{.teal}"), soft: panel("[In place, but blurred]{.teal}") };
  /** An edge that climbs between two places. @type {(start: number, end: number) => number[][]} */
  const edge = (start, end) => [-12, start, end, 12].map((x, index) => [x, index < 2 ? DARK : LIGHT]);
  figure.draw(({ strips, scores }, { shift, width }) => {
    for (const [key, plot] of Object.entries(plots)) {
      const rival = key === "sharp" ? edge(shift, shift) : edge(-width / 2, width / 2);
      plot.polygon([...rival, ...edge(0, 0).reverse()], { fill: "orange", alpha: 0.4 });
      plot.line(edge(0, 0), { colour: "pink" });
      plot.line(rival, { colour: "teal" });
      plot.image(strips[key], { box: [-12, 0, 12, -40] });
    }
    const options = { axis: /** @type {const} */ ("x"), step: 0.25, colour: "teal" };
    plots.sharp.handle("Sharp edge", [shift, LIGHT], ([x]) => figure.set({ shift: x }), {
      ...options,
      limit: ([x, y]) => [clamp(x, -4, 4), y],
    });
    plots.soft.handle("Top of the blur", [width / 2, LIGHT], ([x]) => figure.set({ width: 2 * x }), {
      ...options,
      limit: ([x, y]) => [clamp(x, 0.25, 11), y],
    });
    return `Misplaced by ${fixed(Math.abs(shift), 2)} pixels: **${fixed(scores.sharp, 1)} dB**
      Blurred over ${fixed(width, 1)} pixels: **${fixed(scores.soft, 1)} dB**`;
  });
}

/** @type {SetUp} */
export function windows(figure) {
  const whole = figure.stage({ title: "The result", ...SQUARE, phone: 0.8 });
  const [truth, result] = ["The original's window", "The result's window"].map((title) =>
    figure.stage({ title, ...SQUARE }),
  );
  const magnifier = new Magnifier(figure, { side: 96, span: 11, corner: figure.state.corner });
  figure.controls.choice("damage", "Damage, at 23 dB", DAMAGES);
  figure.controls.picture("image", PICTURES);
  figure.draw((found) => {
    whole.image(found.result);
    magnifier.frame(whole);
    magnifier.show(truth, found.truth);
    magnifier.show(result, found.result);
    return `SSIM in [this window]{.pink}: **${fixed(found.here, 2)}**\nThe mean of all the windows: **${fixed(found.whole, 2)}**`;
  });
}

/** @type {SetUp} */
export function foolPee(figure) {
  const result = figure.stage({ title: "Your result", ...SQUARE, phone: 0.6 });
  const edges = ["Its edge strength", "The original's"].map((title) => figure.stage({ title, ...SQUARE }));
  figure.controls.slider("blur", "Blur", { min: 0, max: 2, step: 0.1, format: (sigma) => fixed(sigma, 1) });
  figure.controls.slider("noise", "Noise", { min: 0, max: 60 });
  figure.controls.toggle("upturned", "Upside down");
  figure.draw((found) => {
    result.image(found.result);
    edges[0].image(found.edges[1]);
    edges[1].image(found.edges[0]);
    const verdict = Math.abs(found.pee) < 2 ? "as sharp as" : found.pee > 0 ? "blurrier than" : "sharper than";
    return `PEE is **${fixed(found.pee, 1)}%**: ${verdict} the original.
      Subtracting first gives an edge error of ${fixed(found.placed)}%.`;
  });
}

/**
 * @param {import("../../course/kit/figure.js").Figure} figure
 * @param {Record<string, string>} names of the rows, by their keys in the result's scores
 */
function scoreTable(figure, names) {
  figure.controls.table("Scores", ({ scores }) => [
    ["Result", "PSNR, dB", "SSIM", "PEE, %"],
    ...Object.keys(scores ?? {}).map((key) => [
      names[key],
      ...[1, 3, 1].map((digits, i) => fixed(scores[key][i], digits)),
    ]),
  ]);
}

/** @type {SetUp} */
export function parting(figure) {
  const names = { nearest: "Nearest", bicubic: "Bicubic", moved: "Moved" };
  const panels = Object.entries(names).map(([key, title]) => ({
    key,
    title,
    stage: figure.stage({ title, ...THIRD }),
  }));
  figure.controls.slider("shift", "Moved by", { min: 1, max: 4, format: (shift) => `${shift / 4} source pixels` });
  figure.controls.picture("image", ["elephant", "flower", "astronaut", "camera"]);
  scoreTable(figure, names);
  figure.draw(({ images, scores }) => {
    for (const { key, stage } of panels) stage.image(images[key]);
    if (!scores) return NO_SCORES;
    const order = panels.toSorted((a, b) => scores[b.key][0] - scores[a.key][0]).map(({ title }) => title);
    return `Best first, by **PSNR**: ${order.join(", ")}.`;
  });
}

/** @type {SetUp} */
export function scoreboard(figure) {
  const [whole, truth] = ["The original", "Close up"].map((title) => figure.stage({ title, ...THIRD }));
  const panels = Object.entries(METHODS).map(([key, title]) => ({ key, stage: figure.stage({ title, ...THIRD }) }));
  const magnifier = new Magnifier(figure, { side: 96, span: 32, corner: [12, 42] });
  figure.controls.picture("image", ["elephant", "flower", "astronaut", "gear", "duck", "camera"]);
  chooseLineup(figure);
  scoreTable(figure, METHODS);
  figure.draw(({ scores, enlarged, ...result }) => {
    whole.image(result.truth);
    magnifier.frame(whole);
    magnifier.show(truth, result.truth);
    for (const { key, stage } of panels) stage.element.hidden = !(key in enlarged);
    const shown = panels.filter(({ key }) => key in enlarged);
    for (const { key, stage } of shown) magnifier.show(stage, enlarged[key]);
    if (!scores) return NO_SCORES;
    /** @param {(scores: number[]) => number} fault */
    const order = (fault) =>
      shown
        .toSorted((a, b) => fault(scores[a.key]) - fault(scores[b.key]))
        .map(({ key }) => METHODS[key])
        .join(", ");
    return `Best first, by **PSNR**: ${order(([psnr]) => -psnr)}
      by **SSIM**: ${order(([, ssim]) => -ssim)}
      by **PEE**: ${order(([, , pee]) => Math.abs(pee))}`;
  });
}
