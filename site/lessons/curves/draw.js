/** Lesson 3's figures. Each is set up by the function with its name. */

import { count, fixed } from "../../course/kit/numbers.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */
/** @typedef {import("../../course/kit/figure.js").Figure} Figure */

const VERTEX = { fill: "pink", colour: "paper", width: 1.5, radius: 4.5 };

/** @type {(figure: Figure, min: number, max: number) => HTMLInputElement} */
const toleranceSlider = (figure, min, max) =>
  figure.controls.slider("tolerance", "Tolerance", {
    min,
    max,
    step: 0.05,
    format: (value) => `${fixed(value, 2)} px`,
  });

/** @type {SetUp} */
export function outlines(figure) {
  const pixels = figure.stage({ title: "[Edge pixels]{.teal}", size: [96, 96], share: 1 / 2 });
  const curves = figure.stage({ title: "[Polylines]{.pink}", size: [96, 96], share: 1 / 2 });
  toleranceSlider(figure, 0, 5);
  figure.controls.picture("image", ["elephant", "duck", "gear", "camera"]);
  figure.draw(({ picture, edges, lines, points }) => {
    for (const stage of [pixels, curves]) {
      stage.image(picture);
      stage.rect([-0.5, -0.5], [95.5, 95.5], { fill: "white", alpha: 0.75 });
    }
    for (const at of edges) pixels.cell(at, { fill: "#008c9c" });
    curves.lines(lines, { colour: "pink", width: curves.scale / 2 });
    curves.dots(lines.flat(), { fill: "ink", radius: curves.scale * 0.65 });
    return `[${count(edges.length, "edge pixel")}]{.teal} have become [${count(lines.length, "polyline")}]{.pink} with **${points}** points in all.`;
  });
}

/**
 * An edge map to edit.
 * @param {Figure} figure
 * @param {string} title
 */
function edgeGrid(figure, title) {
  const stage = figure.stage({ title, size: [14, 9] });
  stage.paint("grid", (on) => !on);
  figure.controls.button("Clear", ({ grid }) => ({
    grid: grid.map((/** @type {boolean[]} */ row) => row.map(() => false)),
  }));
  /** @type {(result: any, grid: boolean[][], between: () => void) => void} */
  const drawGrid = ({ ends, junctions }, grid, between) => {
    stage.mask(
      grid.map((row) => row.map(() => true)),
      { colour: "line", width: 1 },
    );
    stage.mask(grid, { fill: "teal", alpha: 0.22, inset: 0.03 });
    between();
    stage.dots(ends, { fill: "paper", colour: "ink", width: 2.5, radius: stage.scale / 6 });
    for (const at of junctions) stage.cell(at, { fill: "orange", inset: 0.3 });
  };
  return { stage, drawGrid };
}

/** @type {SetUp} */
export function links(figure) {
  const { stage, drawGrid } = edgeGrid(figure, "Links, ends ○ and [junctions ■]{.orange}");
  figure.controls.toggle("careful", "No short cuts round corners");
  figure.draw((result, { grid }) => {
    drawGrid(result, grid, () => stage.lines(result.links, { colour: "teal", width: 2.5 }));
    return `${count(result.links.length, "link")}, ${count(result.ends.length, "end")} and [${count(result.junctions.length, "junction")}]{.orange}.`;
  });
}

/** @type {SetUp} */
export function walk(figure) {
  const { stage, drawGrid } = edgeGrid(figure, "One colour for each polyline");
  const colours = ["pink", "blue", "green", "gold"];
  figure.local({ step: 0 });
  figure.controls.player("step", "Links walked", { last: (result) => result.last, perSecond: 5 });
  figure.draw((result, { grid, step }) => {
    /** @type {number[][][]} */
    const lines = result.lines;
    let [left, finished] = [step, 0];
    drawGrid(result, grid, () => {
      stage.lines(result.links, { colour: "muted", width: 1 });
      for (const [index, line] of lines.entries()) {
        const [walked, colour] = [line.slice(0, left + 1), colours[index % colours.length]];
        stage.line(walked, { colour, width: 5 });
        left -= walked.length - 1;
        if (walked.length < line.length)
          return stage.dots(walked.slice(-1), { fill: colour, alpha: 0.5, radius: stage.scale / 2.6 });
        finished++;
      }
    });
    const closed = lines.filter((line) => line[0].join() === line.at(-1)?.join()).length;
    if (finished === lines.length)
      return `Every link has been walked: **${count(finished, "polyline")}**, ${closed} closed.`;
    return `Walking polyline **${finished + 1}** of ${lines.length}.`;
  });
}

/**
 * A panel on which the student can draw a curve in place of ours.
 * @param {Figure} figure
 */
function sketchPad(figure) {
  const stage = figure.stage({ title: "Draw here to replace the curve", size: [60, 34] });
  stage.sketch((drawn) => figure.set({ drawn, step: 0 }), { step: 0.25, stride: 2 });
  return stage;
}

/** @type {SetUp} */
export function everyNth(figure) {
  const stage = sketchPad(figure);
  figure.controls.slider("budget", "Points kept", { min: 2, max: 40 });
  figure.draw(({ points, kept, furthest, worst }) => {
    stage.dots(points, { fill: "teal", radius: stage.scale / 4.5 });
    stage.line(kept, { colour: "pink" });
    stage.dots(kept, VERTEX);
    stage.dots([furthest], { colour: "orange", width: 2.5, radius: 8 });
    return `[${kept.length}]{.pink} of [${points.length}]{.teal} points are kept. [The worst miss]{.orange} is ${fixed(worst, 2)} pixels.`;
  });
}

/** @type {SetUp} */
export function chordDistance(figure) {
  const stage = figure.stage({ title: "[A chord]{.pink} from a to b, and [a point]{.gold}", size: [27, 14] });
  figure.draw(({ chord: [a, b], t, foot, nearest, distance }, { point }) => {
    /** @param {number} along */
    const onLine = (along) => [0, 1].map((axis) => a[axis] + along * (b[axis] - a[axis]));
    stage.line([a, b], { colour: "pink", alpha: 0.1, width: 2 * distance * stage.scale });
    stage.line([onLine(-1), onLine(2)], { colour: "muted", width: 1, dash: true });
    stage.line([point, foot], { colour: "muted", width: 1, dash: true });
    stage.line([a, b], { colour: "pink", width: 3 });
    stage.line([point, nearest], { colour: "orange", width: 3 });
    stage.dots([a, b], VERTEX);
    stage.text(a, "a, t = 0", { dy: 18, colour: "pink", halo: false });
    stage.text(b, "b, t = 1", { dy: 18, colour: "pink", halo: false });
    stage.handle("Point", point, (to) => figure.set({ point: to }), { step: 0.25, stride: 2, colour: "gold" });
    const place = t < 0 ? "before a, so a is nearest" : t > 1 ? "beyond b, so b is nearest" : "on the chord";
    return `t = ${fixed(t, 2)}, which is ${place}.\n[The distance]{.orange} is ${fixed(distance, 2)}.`;
  });
}

/** @type {SetUp} */
export function splitting(figure) {
  const stage = sketchPad(figure);
  figure.local({ step: 0 });
  figure.controls.player("step", "Splits", { last: (result) => result.frames.length - 1, perSecond: 1.5 });
  toleranceSlider(figure, 0.25, 5);
  figure.draw(({ points, frames }, { step, tolerance }) => {
    const done = step >= frames.length - 1;
    /** @type {{kept: number[], furthest: number, worst: number}} */
    const { kept, furthest, worst } = done ? frames.at(-1) : frames[step];
    const line = kept.map((index) => points[index]);
    stage.line(line, { colour: "pink", alpha: 0.16, width: 2 * tolerance * stage.scale });
    stage.dots(points, { fill: "teal", radius: stage.scale / 4.5 });
    stage.line(line, { colour: "pink" });
    stage.dots(line, VERTEX);
    const tally = `[${kept.length}]{.pink} of [${points.length}]{.teal} points are kept.`;
    if (done) return `${tally}\nThe furthest is ${fixed(worst, 2)} away, within the tolerance: **done**.`;
    const next = kept.findIndex((index) => index > furthest);
    stage.line([line[next - 1], points[furthest], line[next]], { colour: "orange", width: 1.5, dash: true });
    stage.dots([points[furthest]], { colour: "orange", width: 2.5, radius: 8 });
    return `${tally}\n[The furthest]{.orange} is ${fixed(worst, 2)} away, over the tolerance: split there.`;
  });
}

/** @type {SetUp} */
export function price(figure) {
  const stage = figure.stage({ title: "A circle of radius 28", size: [64, 64], share: 2 / 5, phone: 0.75 });
  const x = {
    range: [-1, Math.log10(4)],
    label: "Tolerance, in pixels",
    ticks: [0.125, 0.25, 0.5, 1, 2, 4].map(Math.log10),
    format: (/** @type {number} */ power) => `${Number((10 ** power).toFixed(3))}`,
  };
  const plot = figure.plot({ title: "Points needed", x, y: { range: [0, 70] }, aspect: 1.53, share: 3 / 5, phone: 1 });
  toleranceSlider(figure, 0.1, 4);
  figure.controls.toggle("pixelated", "Traced from pixels");
  /** @param {number[][]} costs */
  const curve = (costs) => costs.map(([tolerance, points]) => [Math.log10(tolerance), points]);
  figure.draw(({ points, kept, costs, smooth }, { tolerance }) => {
    stage.line(points, { colour: "teal", width: 4, alpha: 0.35 });
    stage.line(kept, { colour: "pink", width: 1.5 });
    stage.dots(kept, { fill: "pink", radius: 2.5 });
    plot.line(curve(smooth), { colour: "muted", width: 1.5, dash: true });
    plot.line(curve(costs), { colour: "pink" });
    plot.dots(curve([[tolerance, kept.length - 1]]), { fill: "gold", radius: 6 });
    return `A tolerance of ${fixed(tolerance, 2)} needs [${kept.length - 1} points]{.pink}.`;
  });
}

/** @type {SetUp} */
export function crossing(figure) {
  const stage = figure.stage({ title: "The [outer]{.pink} and [inner]{.blue} side of a thin stroke", size: [48, 26] });
  toleranceSlider(figure, 0.25, 8);
  figure.draw(({ lines, simple, crossings }) => {
    stage.lines(lines, { colour: "muted", width: 1, dash: true });
    for (const [index, colour] of ["pink", "blue"].entries()) {
      stage.line(simple[index], { colour });
      stage.dots(simple[index], { ...VERTEX, fill: colour });
    }
    stage.dots(crossings, { colour: "orange", width: 2.5, radius: 9 });
    return crossings.length
      ? `The two sides cross at [${count(crossings.length, "place")}]{.orange}.`
      : "The two sides do not cross.";
  });
}
