/** Lesson 10's figures. Each is set up by the function with its name. */

import { clamp, count, fixed } from "../../course/kit/numbers.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

/** @param {number[]} values */
const sumOfSquares = (values) => values.reduce((sum, value) => sum + value * value, 0);

/** A number with no needless zeros. @param {number} value */
const brief = (value) => fixed(value, 2).replace(/\.?0+$/, "");

/**
 * A plot of the three pixels, and a function that draws them with a scene and its residuals.
 * @param {import("../../course/kit/figure.js").Figure} figure
 */
function threePixels(figure) {
  const plot = figure.plot({
    title: "[The pixels]{.blue}, the prediction (dashed) and [the residuals]{.orange}",
    x: { range: [0.5, 3.5], ticks: [1, 2, 3], format: (x) => `pixel ${x}` },
    y: { range: [0, 255] },
    aspect: 2.2,
    phoneAspect: 1.2,
  });
  /** @type {(pixels: number[], predicted: number[], dark: number, light: number) => void} */
  const show = (pixels, predicted, dark, light) => {
    for (const [index, value] of pixels.entries()) {
      const x = index + 1;
      plot.bars([[x, value]], { span: 0.98, alpha: 0.2 });
      plot.rect([x - 0.49, value], [x + 0.49, value], { colour: "blue", width: 2.5 });
      plot.rect([x + 0.25, value], [x + 0.33, predicted[index]], { fill: "orange" });
      plot.line(
        [-0.49, 0.49].map((dx) => [x + dx, predicted[index]]),
        { dash: true, width: 1.5 },
      );
    }
    plot.rect([2, dark], [2, light], { colour: "muted", width: 1 });
    plot.rect([0.5, dark], [2, dark], { colour: "pink", alpha: 0.7 });
    plot.rect([2, light], [3.5, light], { colour: "teal", alpha: 0.7 });
  };
  return { plot, show };
}

/** @type {SetUp} */
export function guess(figure) {
  const { plot, show } = threePixels(figure);
  figure.draw(({ pixels, predicted, residuals }, { dark, light }) => {
    show(pixels, predicted, dark, light);
    plot.handle("Dark grey", [1, dark], ([, y]) => figure.set({ dark: y }), { axis: "y" });
    plot.handle("Light grey", [3, light], ([, y]) => figure.set({ light: y }), { axis: "y", colour: "teal" });
    return `[d = ${dark}]{.pink} and [ℓ = ${light}]{.teal} predict ${predicted.map(brief).join(", ")}.
      That leaves [${residuals.map(brief).join(", ")}]{.orange}.`;
  });
}

/** @type {SetUp} */
export function bowl(figure) {
  const plot = figure.plot({
    title: "[The sum of squares]{.orange}, and [its slope]{.teal}",
    x: { range: [160, 250], label: "The light grey, ℓ" },
    y: { range: [0, 3000] },
    aspect: 2.2,
    phoneAspect: 1.3,
  });
  figure.draw(({ curve, residuals }, { light }) => {
    const [error, vote] = [sumOfSquares(residuals), residuals[1] / 2 + residuals[2]];
    plot.line(curve, { colour: "orange", width: 3 });
    plot.line(
      [-12, 12].map((step) => [light + step, error - 2 * vote * step]),
      { colour: "teal" },
    );
    plot.handle("Light grey", [light, error], ([x]) => figure.set({ light: x }), { axis: "x", colour: "teal" });
    const advice = vote === 0 ? "**This is the bottom.**" : `Go ${vote > 0 ? "higher" : "lower"}.`;
    return `At ℓ = ${light} the residuals are ${residuals.map(brief).join(", ")}, so [E = ${brief(error)}]{.orange}.
      [½ r₂ + r₃ = ${brief(vote)}]{.teal}. ${advice}`;
  });
}

/** @type {SetUp} */
export function landscape(figure) {
  const plot = figure.plot({
    title: "The sum of squares: darker is lower",
    x: { range: [-40, 140], label: "The dark grey, d" },
    y: { range: [110, 290], label: "The light grey, ℓ" },
    aspect: 1.1,
  });
  figure.local({ trail: [], narrowing: false });
  if (figure.state.narrowing) {
    const options = { min: 0.05, max: 0.45, step: 0.05, format: (/** @type {number} */ by) => fixed(by, 2) };
    figure.controls.slider("spread", "Spread of the shares", options);
  } else {
    for (const [index, label] of ["Best d", "Best ℓ"].entries()) {
      /** @param {import("../../course/kit/figure.js").State} state */
      const turn = ({ greys, trail }) => ({
        greys: greys.with(index, figure.result.turns[index]),
        trail: [...trail, greys],
      });
      figure.controls.button(label, turn, { enabled: () => !figure.busy });
    }
  }
  figure.draw(({ map, dark, light, error, best }, { greys, trail, spread, narrowing }) => {
    plot.image(map);
    plot.line(dark, { colour: "pink" });
    plot.line(light, { colour: "teal" });
    if (narrowing) {
      plot.dots([[40, 204]], { colour: "ink", radius: 6 });
      plot.text([40, 204], "truth", { dx: 12, dy: -12, align: "left" });
      plot.dots([best], { fill: "gold", colour: "ink", width: 1, radius: 5 });
      return `The pixels are ${[1, 0, -1].map((way) => `${fixed(50 + 100 * way * spread)}%`).join(", ")} dark.
        Least squares says [d = ${fixed(best[0])} and ℓ = ${fixed(best[1])}]{.gold}.`;
    }
    plot.line([...trail, greys], { colour: "ink" });
    plot.handle("Guess", greys, (to) => figure.set({ greys: to, trail: [] }), { colour: "gold", stride: 2 });
    return `[d = ${fixed(greys[0], 1)} and ℓ = ${fixed(greys[1], 1)}]{.gold} give E = **${fixed(error, 1)}**.`;
  });
}

/** @type {SetUp} */
export function worked(figure) {
  const { plot, show } = threePixels(figure);
  figure.draw(({ right, greys: [dark, light], predicted }, { pixels }) => {
    show(pixels, predicted, dark, light);
    for (const [index, value] of pixels.entries()) {
      /** @param {number[]} to */
      const move = ([, y]) => figure.set({ pixels: figure.state.pixels.with(index, y) });
      plot.handle(`Pixel ${index + 1}`, [index + 0.8, value], move, {
        axis: "y",
        step: [0.1, 2],
        colour: "blue",
        limit: ([x, y]) => [x, clamp(y, 20, 230)],
      });
    }
    return `1.25 d + 0.25 ℓ = ${pixels[0]} + ${pixels[1] / 2} = ${right[0]}
      0.25 d + 1.25 ℓ = ${pixels[1] / 2} + ${pixels[2]} = ${right[1]}
      So [d = ${brief(dark)}]{.pink} and [ℓ = ${brief(light)}]{.teal}.`;
  });
}

/** @type {SetUp} */
export function witnesses(figure) {
  const picture = figure.stage({ title: "One noisy picture", size: [2, 2], share: 0.44 });
  const plot = figure.plot({
    title: "[Its answer]{.gold}, and 199 more",
    x: { range: [-10, 90], ticks: [0, 40, 80], label: "dark" },
    y: { range: [150, 250], ticks: [160, 200, 240] },
    aspect: 1.27,
    share: 0.56,
  });
  figure.controls.slider("power", "Pixels", { min: 1, max: 5, format: (power) => `${4 ** power}` });
  figure.controls.button("New noise", ({ seed }) => ({ seed: seed + 1 }));
  figure.draw((result, { power }) => {
    picture.image(result.picture);
    plot.dots(result.answers, { fill: "blue", radius: 2, alpha: 0.5 });
    plot.dots([result.answers[0]], { fill: "gold", colour: "ink", width: 1, radius: 5 });
    return `With ${count(4 ** power, "pixel")}, the greys are typically **${fixed(result.error, 1)}** levels from the truth.`;
  });
}
