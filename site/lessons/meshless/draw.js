/** Lesson 15's figures. Each is set up by the function with its name. */

import { Magnifier } from "../../course/kit/magnifier.js";
import { clamp, count, fixed } from "../../course/kit/numbers.js";
import { editBlock } from "./networks.js";

export { byHand, sixteenGuesses, training, twoKnobs } from "./networks.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

const METHODS = { "edge-inference": "Edge inference", ccem: "CCEM", "canny-sobel": "Canny-Sobel" };

/** @type {SetUp} */
export function threeWays(figure) {
  /** @param {string} title */
  const panel = (title) => figure.stage({ title, size: [48, 48], share: 1 / 3 });
  const [source, truth] = [panel("48 × 48 pixels"), panel("The original")];
  const panels = Object.entries({ bicubic: "Bicubic", ...METHODS }).map(([key, name]) => ({
    key,
    name,
    stage: panel(name),
  }));
  const magnifier = new Magnifier(figure, { side: 48, span: 18, corner: [5, 22] });
  figure.controls.picture("image", ["elephant", "flower", "puppy", "camera"]);
  figure.draw((result) => {
    source.image(result.small);
    magnifier.frame(source);
    magnifier.show(truth, result.truth);
    for (const { key, stage } of panels) magnifier.show(stage, result.enlarged[key]);
    const errors = panels.map(({ key, name }) => `${name}\u00a0**${fixed(result.errors[key], 1)}**`);
    return `Typical error over the whole picture, in levels of 255:\n${errors.join(", ")}`;
  });
}

/** @type {SetUp} */
export function patches(figure) {
  const plot = figure.plot({
    title: "[Pixels]{.blue}, and [a patch for each]{.teal}",
    x: { range: [-0.5, 7.5], ticks: [...Array(8).keys()], label: "x, in pixels" },
    y: { range: [0, 255] },
    aspect: 2.2,
    phoneAspect: 1.1,
  });
  figure.local({ blended: false });
  figure.controls.toggle("blended", "[Blend the patches]{.green}");
  figure.draw((result, { values, pixel, blended }) => {
    plot.bars([...values.entries()], { span: 0.98, alpha: 0.2 });
    plot.bars([[pixel, values[pixel]]], { span: 0.98, alpha: 0.2 });
    plot.lines(result.patches, { colour: "teal", width: blended ? 1 : 3 });
    if (blended) plot.line(result.surface, { colour: "green", width: 3 });
    for (const [x, value] of values.entries()) {
      /** @param {number[]} to */
      const move = ([, y]) => figure.set({ values: figure.state.values.with(x, y), pixel: x });
      plot.handle(`Pixel ${x}`, [x, value], move, {
        axis: "y",
        step: [1, 5],
        colour: "blue",
        limit: ([, y]) => [x, clamp(y, 30, 225)],
      });
    }
    return `[Pixel ${pixel}]{.blue} is ${values[pixel]}.
      [Its patch]{.teal} is ${fixed(result.centre, 1)} at the centre, and its mean is **${fixed(result.mean, 1)}**.`;
  });
}

/** @type {SetUp} */
export function directions(figure) {
  const layout = { size: [3, 3], share: 1 / 3, phone: 1 / 2 };
  const pixels = figure.stage({ title: "Tap a pixel to change it", ...layout });
  const star = figure.stage({ title: "[How much each direction counts]{.teal}", ...layout });
  const names = ["upright", "falling", "level", "rising"];
  editBlock(figure, pixels, {
    Ramp: "012 123 234",
    Edge: "000 004 044",
    "Centred edge": "002 024 244",
    Line: "440 404 044",
    Speck: "004 000 000",
  });
  figure.draw(({ steps, bends, weights }, { block }) => {
    pixels.pixels(figure.state.block, { numbers: true });
    star.pixels(block);
    const most = Math.max(...weights);
    for (const [index, [x, y]] of steps.entries()) {
      const ends = [-1, 1].map((way) => [1 + way * x, 1 + way * y]);
      const share = weights[index] / most;
      star.line(ends, { colour: "teal", width: 1 + 9 * share, dash: share < 0.02, halo: share >= 0.02 });
    }
    /** @param {(index: number) => string} value */
    const list = (value) => names.map((name, index) => `${name}\u00a0${value(index)}`).join(", ");
    return `Bends: ${list((index) => fixed(bends[index]))}
      [Weights]{.teal}: ${list((index) => `**${weights[index] === 1 ? 1 : `1/${fixed(1 + bends[index] ** 2)}`}**`)}`;
  });
}

/** @type {SetUp} */
export function doubling(figure) {
  const layout = { share: 1 / 3, phone: 1 / 2 };
  const source = figure.stage({ title: "Pixels, and [edge directions]{.teal}", size: [10, 10], ...layout, phone: 0.6 });
  const plain = figure.stage({ title: "Doubled: bilinear", size: [19, 19], ...layout });
  const steered = figure.stage({ title: "Doubled: Canny-Sobel", size: [19, 19], ...layout });
  figure.local({ marked: true });
  figure.controls.slider("angle", "Angle", { min: 0, max: 180, step: 5, format: (angle) => `${angle}°` });
  figure.controls.toggle("marked", "[Mark the changes]{.orange}");
  figure.controls.toggle("zigzag", "Suppress zig-zags");
  figure.draw((result, { marked }) => {
    source.pixels(result.pixels);
    // Level, upright, rising and falling, as the package lists them.
    for (const [kind, degrees] of [0, 90, -45, 45].entries()) {
      const [dx, dy] = [Math.cos, Math.sin].map((part) => 0.35 * part((degrees * Math.PI) / 180));
      /** @param {number[]} at */
      const tick = ([x, y]) => [-1, 1].map((way) => [x + way * dx, y + way * dy]);
      source.lines(result.kinds[kind].map(tick), { colour: "teal", width: kind < 2 ? 1 : 3, halo: true });
    }
    plain.image(result.plain);
    steered.image(result.steered);
    if (marked) steered.dots(result.changed, { fill: "orange", radius: 2.5 });
    const diagonal = result.kinds[2].length + result.kinds[3].length;
    return `${count(diagonal, "edge pixel")} count as [diagonal]{.teal}.
      Following them changes [${result.changed.length} of the 261 new pixels]{.orange}.`;
  });
}

/** @type {SetUp} */
export function closeUp(figure) {
  const panels = Object.entries({ ...METHODS, fit: "Fitted mesh" }).map(([key, name]) => ({
    key,
    name,
    stage: figure.stage({ title: name, size: [96, 96], share: 1 / 4, phone: 1 / 2 }),
  }));
  figure.controls.slider("factor", "Factor", { min: 8, max: 32, step: 4, format: (factor) => `${factor}×` });
  figure.draw(({ views, widths }) => {
    for (const { key, stage } of panels) stage.image(views[key]);
    const told = panels.map(({ key, name }) => `${name}\u00a0**${fixed(widths[key], 1)}**`);
    return `Output pixels that the edge takes to climb from 10% to 90%:\n${told.join(", ")}`;
  });
}
