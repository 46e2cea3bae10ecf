/** Lesson 14's figures. Each is set up by the function with its name. */

import { count, fixed } from "../../course/kit/numbers.js";

/**
 * @typedef {import("../../course/kit/figure.js").SetUp} SetUp
 * @typedef {{outlines: number[][][], nodes: number[][][], colour: number[], width: number}} Shape filled if its width is 0
 */

const NODE = { fill: "gold", colour: "black", width: 1 };

/**
 * @param {import("../../course/kit/stage.js").Stage} stage
 * @param {Shape} shape
 */
function drawShape(stage, { outlines, colour, width }) {
  const css = `rgb(${[0, 1, 2].map((channel) => colour[channel] ?? colour[0]).join(" ")})`;
  stage.bright = true;
  // A hole runs the other way round from its shape, so drawing all the outlines as one path leaves it empty.
  stage.lines(outlines, width ? { colour: css, width: width * stage.scale } : { fill: css });
}

/** @type {SetUp} */
export function traced(figure) {
  figure.local({ stacking: false, marked: true });
  const { stacking } = figure.state;
  const titles = stacking ? ["The latest shape", "The stack so far"] : ["The pixels", "The drawing"];
  const [left, right] = titles.map((title) => figure.stage({ title, size: [64, 64], share: 1 / 2 }));
  if (stacking) figure.controls.player("shown", "Shape", { last: ({ shapes }) => shapes.length });
  else {
    figure.controls.slider("simplicity", "Simplicity", { min: 0, max: 1, step: 0.25 });
    figure.controls.toggle("marked", "[Nodes]{.gold}");
  }
  figure.controls.picture("image", ["elephant", "duck", "flower", "logo"]);
  figure.draw((result, { shown, marked }) => {
    /** @type {Shape[]} */
    const shapes = result.shapes.slice(0, shown);
    const nodes = shapes.flatMap((shape) => shape.nodes.flat());
    for (const shape of shapes) drawShape(right, shape);
    if (stacking) {
      for (const shape of shapes.slice(-1)) {
        drawShape(left, shape);
        left.dots(shape.nodes.flat(), { ...NODE, radius: 2.5 });
      }
      return `**${shapes.length}** of ${count(result.shapes.length, "shape")}, with [${count(nodes.length, "node")}]{.gold} so far.`;
    }
    left.image(result.pixels);
    if (marked) right.dots(nodes, { ...NODE, radius: 1 + right.scale / 3.5 });
    return `A mesh of ${count(result.triangles, "triangle")} has become **${count(shapes.length, "shape")}**, with [${count(nodes.length, "node")}]{.gold}.`;
  });
}

/** @type {SetUp} */
export function construction(figure) {
  const stage = figure.stage({ title: "[Four control points]{.blue}, and [their curve]{.pink}", size: [45, 25] });
  figure.controls.slider("t", "t", { min: 0, max: 1, step: 0.02, format: (t) => fixed(t, 2) });
  figure.draw(({ curve, stages, weights }, { controls, t }) => {
    stage.line(controls, { colour: "blue", width: 1 });
    stage.line(curve, { colour: "pink", width: 3 });
    for (const [index, colour] of ["teal", "green", "gold"].entries()) {
      stage.line(stages[index], { colour, width: 1.5 });
      stage.dots(stages[index], { fill: colour, radius: 4 + index });
    }
    for (const [index, point] of controls.entries()) {
      /** @param {number[]} to */
      const move = (to) => figure.set({ controls: figure.state.controls.with(index, to) });
      stage.text(point, `P${"₀₁₂₃"[index]}`, { colour: "blue", dx: index < 2 ? -24 : 24 });
      stage.handle(`Control point ${index}`, point, move, { colour: "blue" });
    }
    const shares = weights.map((/** @type {number} */ weight) => fixed(weight, 3)).join(", ");
    return `At t = ${fixed(t, 2)}, [the point]{.gold} is (${stages[2][0].map((/** @type {number} */ at) => fixed(at, 1)).join(", ")}).
      It mixes the four by ${shares}.`;
  });
}

/** @type {SetUp} */
export function oneCubic(figure) {
  const stage = figure.stage({
    title: "[The points]{.teal}, [the cubic]{.pink} and [its handles]{.blue}",
    size: [48, 33],
  });
  figure.controls.player("rounds", "Round", { last: () => 20, perSecond: 4 });
  figure.draw(({ points, controls, curve, feet, worst }, { rounds }) => {
    stage.resize([48, 33], [-4, -7]);
    stage.lines([controls.slice(0, 2), controls.slice(2)], { colour: "blue", width: 1 });
    stage.dots(controls.slice(1, 3), { fill: "blue" });
    stage.line(curve, { colour: "pink" });
    for (const [index, point] of points.entries()) stage.line([point, feet[index]], { colour: "orange", width: 3 });
    stage.dots(points, { fill: "teal" });
    return `After ${count(rounds, "round")}, the worst point is **${fixed(worst, 2)}** pixels from the curve.`;
  });
}

/** @type {SetUp} */
export function nodes(figure) {
  const stage = figure.stage({ title: "[The outline]{.teal}, and [the cheapest nodes]{.gold}", size: [60, 34] });
  const format = (/** @type {number} */ power) => `${Number((10 ** power).toPrecision(1))}`;
  figure.controls.slider("power", "Price of a piece", { min: -3, max: 3, step: 0.5, format });
  figure.draw(({ points, nodes, curves, error }) => {
    stage.dots(points, { fill: "teal", radius: 3 });
    stage.lines(curves, { colour: "pink" });
    stage.dots(nodes, { ...NODE, radius: 5 });
    return `[${count(curves.length, "piece")}]{.gold}, with a squared error of [${fixed(error, 2)}]{.orange}.`;
  });
}

/** @type {SetUp} */
export function hairline(figure) {
  const stage = figure.stage({ title: "Two dark shapes on a white page, as pixels", size: [48, 24] });
  figure.controls.toggle("stacked", "Let the red run on underneath");
  figure.draw(({ pixels, white }) => {
    stage.pixels(pixels, { grid: false });
    return `In the worst pixel, **${fixed(100 * white)}%** of the page shows through.`;
  });
}
