/** Lesson 1's figures. Each is set up by the function with its name. */

import { Magnifier } from "../../course/kit/magnifier.js";
import { clamp, fixed } from "../../course/kit/numbers.js";
import { DARK, KERNELS, LIGHT } from "./row.js";

export { enlargeEdge, kernelSum, oneEdge } from "./row.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

/** @type {SetUp} */
export function fourWays(figure) {
  const layout = { share: 1 / 3 };
  const source = figure.stage({ title: "48 × 48 pixels", size: [48, 48], ...layout });
  /** @param {string} title */
  const panel = (title) => figure.stage({ title, size: [14, 14], ...layout });
  const panels = Object.fromEntries(Object.entries(KERNELS).map(([kernel, name]) => [kernel, panel(name)]));
  const truth = panel("The original");
  figure.controls.picture("image", ["bear", "apricot", "houses", "camera"]);
  const magnifier = new Magnifier(figure, { side: 48, span: 14, corner: figure.state.corner });
  figure.draw((result) => {
    source.image(result.small);
    magnifier.frame(source);
    truth.image(result.truth);
    const errors = Object.entries(KERNELS).map(([kernel, name]) => {
      panels[kernel].image(result.enlarged[kernel]);
      return `${name}\u00a0**${fixed(result.errors[kernel], 1)}**`;
    });
    return `Typical error (root mean square), in levels of 255:\n${errors.join(", ")}`;
  });
}

/** @type {SetUp} */
export function coverage(figure) {
  const scene = figure.stage({ title: "The scene", size: [8, 6], share: 1 / 2, phone: 1 });
  const camera = figure.stage({ title: "Its pixels", size: [8, 6], share: 1 / 2, phone: 1 });
  figure.local({ pixel: [4, 2] });
  camera.pick("pixel");
  figure.draw((result, state) => {
    const [x, y] = state.pixel;
    scene.image(result.scene);
    scene.mask(result.pixels, { colour: "rgb(128 128 128 / 35%)", width: 1 });
    scene.cell(state.pixel, { colour: "gold", width: 3, halo: true });
    for (const [key, name, low, high] of /** @type {const} */ ([
      ["a", "Left point", 0, 3],
      ["b", "Right point", 4, 7],
    ])) {
      scene.handle(name, state[key], (to) => figure.set({ [key]: to }), {
        step: 0.05,
        stride: 2,
        limit: ([u, v]) => [clamp(u, low, high), v],
      });
    }
    camera.pixels(result.pixels, { numbers: true });
    const dark = (LIGHT - result.pixels[y][x]) / (LIGHT - DARK);
    return `${fixed(100 * dark)}% of [pixel (${x}, ${y})]{.gold} is dark, so it reads **${fixed(result.pixels[y][x])}**.`;
  });
}

/** @type {SetUp} */
export function stairs(figure) {
  const stage = figure.stage({
    title: "[The true edge]{.pink} and [the enlargement's edge]{.teal}",
    size: [16, 8],
    share: 3 / 5,
    phone: 1,
  });
  const y = { range: [-0.55, 0.55], ticks: [-0.5, -0.25, 0, 0.25, 0.5] };
  const plot = figure.plot({
    title: "The gap between them, in pixels",
    x: { range: [1.5, 13.5] },
    y,
    aspect: 1.32,
    phoneAspect: 2.4,
    share: 2 / 5,
    phone: 1,
  });
  figure.local({ marked: true });
  figure.controls.choice("kernel", "Kernel", KERNELS);
  figure.controls.slider("rise", "Tilt", { min: 0.5, max: 6, step: 0.1, format: (rise) => `${fixed(rise, 1)} in 16` });
  figure.controls.toggle("marked", "Mark the edges");
  figure.draw(({ enlarged, line, contour, stray, worst }, { marked }) => {
    stage.image(enlarged);
    if (marked) stage.line(line, { colour: "pink", width: 1.5 });
    if (marked) stage.line(contour, { colour: "teal", width: 1.5 });
    plot.line(
      [
        [0, 0],
        [16, 0],
      ],
      { colour: "pink" },
    );
    plot.line(stray, { colour: "teal" });
    return `The edge strays by up to [${fixed(worst, 2)} pixels]{.teal}. At 16× that is ${fixed(16 * worst, 1)} pixels on screen.`;
  });
}

/** @type {SetUp} */
export function readBack(figure) {
  const stage = figure.stage({
    title: "Each pixel's light share, and [the edge that they give]{.green}",
    size: [8, 6],
  });
  figure.controls.slider("column", "Column", { min: 0, max: 7 });
  figure.local({ column: 3 });
  figure.draw(({ pixels, shares, found, worst }, state) => {
    const { column } = state;
    stage.pixels(pixels);
    stage.line([state.a, state.b], { colour: "pink" });
    stage.rect([column - 0.5, -0.5], [column + 0.5, 5.5], { colour: "gold", width: 3, halo: true });
    stage.dots(found, { fill: "green", colour: "white", width: 1.5, radius: 5 });
    /** @type {string[]} */
    const terms = shares.map((/** @type {number[]} */ row) => fixed(row[column], row[column] % 1 ? 2 : 0));
    for (const [y, term] of terms.entries()) {
      const clear = Math.abs(found[column][1] - y) < 0.28 ? y - Math.sign(found[column][1] - y || 1) * 0.28 : y;
      stage.text([column, clear], term, { colour: pixels[y][column] > 120 ? "black" : "white", halo: false });
    }
    for (const [key, name] of [
      ["a", "Left end"],
      ["b", "Right end"],
    ]) {
      stage.handle(name, state[key], (to) => figure.set({ [key]: to }), {
        axis: "y",
        step: 0.05,
        stride: 2,
        limit: ([x, y]) => [x, clamp(y, 0, 5)],
      });
    }
    return `[Column ${column}]{.gold}: y = −0.5 + ${terms.join(" + ")} = [${fixed(found[column][1], 2)}]{.green}
      The worst of the eight points is ${fixed(worst, 3)} pixels from [the true edge]{.pink}.`;
  });
}

/** @type {SetUp} */
export function wayAhead(figure) {
  const stage = figure.stage({ title: "Lanczos on the left, a mesh on the right", size: [48, 48] });
  figure.local({ split: 22 });
  figure.controls.picture("image", ["apricot", "bear", "flower", "camera"]);
  figure.draw(({ enlarged, errors }, { split }) => {
    stage.image(enlarged.kernel);
    stage.clip([split, -0.5], [47.5, 47.5], () => stage.image(enlarged.mesh));
    stage.line(
      [
        [split, -0.5],
        [split, 47.5],
      ],
      { colour: "pink", width: 3 },
    );
    stage.handle("Divider", [split, 28], ([x]) => figure.set({ split: x }), { axis: "x", step: 0.25, stride: 4 });
    return `Both from the same 48 × 48 pixels.
      Typical error: Lanczos **${fixed(errors.kernel, 1)}**, mesh **${fixed(errors.mesh, 1)}**.`;
  });
}

/** @type {SetUp} */
export function gamma(figure) {
  const plot = figure.plot({
    title: "[The sRGB curve]{.blue}, and [a mixture of two greys]{.gold}",
    x: { range: [0, 255], ticks: [0, DARK, 120, LIGHT, 255], label: "The stored number" },
    y: { range: [0, 1], label: "Light" },
    aspect: 1.8,
    phoneAspect: 1.1,
  });
  figure.draw(({ curve, light, stored, misplaced }, { share }) => {
    const mean = DARK + share * (LIGHT - DARK);
    plot.line(curve, { colour: "blue", width: 3 });
    plot.line([curve[DARK], curve[LIGHT]], { colour: "gold" });
    plot.dots([curve[DARK], curve[LIGHT]], { fill: "blue", radius: 5 });
    plot.arrow([mean, light], [stored, light], { colour: "teal" });
    plot.arrow([stored, light], [stored, 0], { colour: "teal" });
    /** @param {number[]} to */
    const move = ([x]) => figure.set({ share: clamp((x - DARK) / (LIGHT - DARK), 0, 1) });
    plot.handle("Mixture", [mean, light], move, { axis: "x", step: 8, colour: "gold" });
    return `${fixed(100 * share)}% light. The numbers average to [${fixed(mean)}]{.gold}, but the light is stored as [${fixed(stored)}]{.teal}.
      Ignoring that misplaces the edge by **${fixed(misplaced, 2)}** pixels.`;
  });
}
