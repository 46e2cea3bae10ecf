/** The figures of the three wedge rules. */

import { clamp, count, fixed } from "../../course/kit/numbers.js";
import { drawPlan } from "../../course/kit/relief.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

const SIZE = [21, 13];
const HUB = [10, 6];
const LIGHT = 200;

/** @param {number} value */
const verdict = (value) => (LIGHT - value < 0.5 ? "just right" : `**${fixed(LIGHT - value)} too dark**`);

/** @type {SetUp} */
export function search(figure) {
  const plan = figure.stage({ title: "A wedge, and its bisector", size: SIZE, share: 0.42, phone: 0.8 });
  const plot = figure.plot({
    title: "Along the bisector: the picture, and [how much it bends]{.orange}",
    x: {
      range: [4, 16],
      ticks: [4, 6, 8, 10, 12, 14, 16],
      format: (x) => fixed(x - 10),
      label: "pixels from the tear",
    },
    y: { range: [0, 230], ticks: [40, 120, 200] },
    aspect: 1.7,
    share: 0.58,
    phone: 1,
  });
  figure.controls.slider("blur", "Blur", { min: 0, max: 3, step: 0.25 });
  figure.draw(({ surface, picture, row, bend, range, found }) => {
    plan.image(picture);
    drawPlan(plan, surface);
    plan.arrow(HUB, [14.5, 6], { colour: "ink", width: 1.5 });
    plan.dots([HUB], { fill: "pink", radius: 4 });
    plan.dots([[found[0], 6]], { fill: "gold", radius: 5 });
    plot.rect([range[0], 0], [range[1], 230], { fill: "gold", alpha: 0.25 });
    plot.rect([10, 0], [10, 230], { colour: "pink" });
    /** @type {number[]} */
    const bends = bend;
    const curve = bends.map((share, x) => [x, 100 * share]);
    plot.line(curve, { colour: "orange", dash: true });
    plot.line([...row.entries()]);
    plot.dots([...row.entries()]);
    plot.dots([found], { fill: "gold", radius: 6 });
    return `The search stops ${fixed(found[0] - 10, 2)} pixels out, and reads [${fixed(found[1])}]{.gold}.
      The light side is really ${LIGHT}, so that is ${verdict(found[1])}.`;
  });
}

/** @type {SetUp} */
export function oneFace(figure) {
  const plan = figure.stage({ title: "One triangle, and its pixels", size: SIZE, share: 0.42, phone: 0.55 });
  const layout = { aspect: 1.6, share: 0.5, phone: 1, phoneAspect: 2.1 };
  plan.element.style.marginInline = "10%";
  const side = figure.plot({
    title: "From the side. Drag [the corner]{.gold}",
    x: { range: [9.5, 18.5], ticks: [10, 12, 14, 16, 18], format: (x) => fixed(x - 10), label: "pixels from the tear" },
    y: { range: [100, 250], ticks: [120, 160, 200, 240] },
    ...layout,
  });
  const bowl = figure.plot({
    title: "[The sum of squared misses]{.orange}",
    x: { range: [110, 240], ticks: [120, 160, 200, 240], label: "value at the corner" },
    y: { range: [0, 1] },
    ...layout,
  });
  figure.local({ value: 120 });
  figure.controls.slider("width", "Width of the triangle", { min: 2, max: 8, format: (width) => `${width} px` });
  figure.controls.button("Solve", () => ({ value: Math.round(figure.result.best) }));
  figure.draw(({ picture, row, triangle, pixels, errors, best }, { value, width }) => {
    plan.image(picture);
    plan.rect([10, -0.5], [10, 12.5], { colour: "pink" });
    plan.polygon(triangle, { colour: "blue" });
    plan.dots(pixels, { fill: "ink", radius: 2 });
    plan.dots([HUB], { fill: "gold", radius: 5 });

    const far = [10 + width, row[10 + width]];
    side.line([[10, value], far], { colour: "blue", width: 3 });
    for (let x = 11; x <= far[0]; x++) {
      const level = value + ((far[1] - value) * (x - 10)) / width;
      const many = pixels.filter((/** @type {number[]} */ pixel) => pixel[0] === x).length;
      side.rect([x, level], [x, row[x]], { colour: "orange", width: 3 });
      side.dots([[x, row[x]]], { radius: 2.5 * Math.sqrt(many) });
    }
    side.handle("Corner", [10, value], ([, y]) => figure.set({ value: y }), {
      axis: "y",
      colour: "gold",
      limit: ([x, y]) => [x, clamp(y, 110, 240)],
    });

    bowl.rescale({ y: { range: [0, Math.max(errors[110], errors[240])] } });
    bowl.line([...errors.entries()].slice(110, 241), { colour: "orange", width: 3 });
    bowl.dots([[value, errors[value]]], { fill: "gold", radius: 6 });
    const solved = Math.abs(value - best) <= 1.5;
    return `With the corner at [${value}]{.gold}, the error is [${Math.round(errors[value]).toLocaleString("en")}]{.orange}.
      ${solved ? `That is the bottom of the bowl, and it is ${verdict(value)}.` : `Try ${value < best ? "higher" : "lower"}.`}`;
  });
}

/** @type {SetUp} */
export function neighbours(figure) {
  const plan = figure.stage({ title: "[The pixels that are read]{.gold}", size: SIZE, share: 1 / 2, phone: 1 });
  const drawn = figure.stage({ title: "The mesh, enlarged", size: SIZE, share: 1 / 2, phone: 1 });
  figure.controls.toggle("joined", "Run [another tear]{.pink} through both neighbours");
  figure.draw((result, state) => {
    plan.image(result.picture);
    plan.mask(result.read, { fill: "gold", halo: true, inset: -0.1 });
    drawPlan(plan, result.surface);
    plan.dots([HUB], { fill: "pink", radius: 5 });
    for (const [key, name, top] of /** @type {const} */ ([
      ["a", "Upper neighbour", 1],
      ["b", "Lower neighbour", 7],
    ])) {
      plan.handle(name, state[key], (to) => figure.set({ [key]: to }), {
        colour: state.joined ? "blue" : "gold",
        limit: ([x, y]) => [clamp(x, 11, 18), clamp(y, top, top + 4)],
      });
    }
    drawn.image(result.drawn);
    const [value] = result.surface.values[result.wedge];
    return `The wedge on the right of [the middle vertex]{.pink} reads ${count(result.read.flat().filter(Boolean).length, "pixel")}.
      It gets [${fixed(value)}]{.gold}, which is ${verdict(value)}.`;
  });
}

/** @type {SetUp} */
export function threeRules(figure) {
  const rules = { "line-search": "Line search", optimise: "Optimisation", backfill: "Backfilling" };
  /** @param {string} title */
  const panel = (title) => figure.stage({ title, size: [64, 64], share: 0.36, phone: 1 / 2 });
  const source = panel("The pixels, and [the tears]{.pink}");
  const panels = Object.entries(rules).map(([rule, name]) => ({ rule, name, stage: panel(name) }));
  figure.controls.picture("image", ["elephant", "moon", "duck", "flower", "camera"]);
  figure.draw((result) => {
    source.layers(result.source);
    const errors = panels.map(({ rule, name, stage }) => {
      stage.image(result.pictures[rule]);
      return `${name}\u00a0**${fixed(result.errors[rule], 1)}**`;
    });
    return `Typical error against the pixels:\n${errors.join(", ")}`;
  });
}
