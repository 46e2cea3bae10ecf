/** Lesson 11's figures. Each is set up by the function with its name. */

import { Magnifier } from "../../course/kit/magnifier.js";
import { clamp, count, fixed } from "../../course/kit/numbers.js";

/**
 * @typedef {import("../../course/kit/figure.js").SetUp} SetUp
 * @typedef {import("../../course/kit/stage.js").Stage} Stage
 */

const RESIDUAL = "The residual: mesh [too dark]{.orange} or [too light]{.blue}";

/**
 * Tint each pixel by how far the mesh's mean is from the input, and write the number where there is room.
 * @param {Stage} stage
 * @param {number[][]} rows
 */
function drawResidual(stage, rows) {
  rows.forEach((row, y) => {
    for (const [x, value] of row.entries()) {
      const strength = Math.sqrt(Math.min(Math.abs(value) / 160, 1));
      stage.cell([x, y], { fill: value > 0 ? "orange" : "blue", alpha: 0.6 * strength });
      stage.cell([x, y], { colour: "line", width: 0.5 });
      if (stage.scale < 20 || Math.abs(value) < 0.5) continue;
      stage.text([x, y], fixed(value), { size: Math.min(13, stage.scale * 0.38), halo: false });
    }
  });
}

/** @type {(left: number, right: number) => number[][]} */
const tear = (left, right) => [-0.5, 6.5].map((x, end) => [x, end ? right : left]);

/** @type {SetUp} */
export function threeAnswers(figure) {
  /** @param {string} title */
  const panel = (title) => figure.stage({ title, size: [48, 48], share: 1 / 3 });
  const [source, pixels, truth] = ["48 × 48 pixels", "Close up", "The original"].map(panel);
  const names = { bicubic: "Bicubic", mis: "MIS", fit: "Fitted mesh" };
  const panels = Object.entries(names).map(([key, name]) => ({ key, name, stage: panel(name) }));
  const magnifier = new Magnifier(figure, { side: 48, span: 24, corner: [14, 6] });
  figure.controls.picture("image", ["flower", "elephant", "duck", "gear"]);
  figure.draw((result) => {
    source.image(result.small);
    magnifier.frame(source);
    magnifier.show(pixels, result.small);
    magnifier.show(truth, result.truth);
    for (const { key, stage } of panels) magnifier.show(stage, result.enlarged[key]);
    const errors = panels.map(({ key, name }) => `${name}\u00a0**${fixed(result.errors[key], 1)}**`);
    return `Typical error over the whole picture, in levels of 255:\n${errors.join(", ")}`;
  });
}

/** @type {SetUp} */
export function byHand(figure) {
  const [mesh, means, pixels, residual] = ["Your mesh", "Its pixel means", "The input", RESIDUAL].map((title) =>
    figure.stage({ title, size: [7, 5], share: 0.4, phone: 1 / 2 }),
  );
  figure.draw((result, { left, right }) => {
    mesh.image(result.mesh);
    mesh.line(tear(left, right), { colour: "pink" });
    // The handles stand on the tear a little inside the frame, where a finger can reach them.
    for (const [key, name, x] of /** @type {const} */ ([
      ["left", "Left end", -0.25],
      ["right", "Right end", 6.25],
    ])) {
      mesh.handle(name, [x, key === "left" ? left : right], ([, y]) => figure.set({ [key]: y }), {
        axis: "y",
        step: 0.05,
        limit: ([, y]) => [x, clamp(y, 0, 4)],
      });
    }
    means.pixels(result.means, { numbers: true });
    pixels.pixels(result.pixels, { numbers: true });
    drawResidual(residual, result.residual);
    return `[The tear]{.pink} runs from y = ${fixed(left, 2)} to y = ${fixed(right, 2)}.
      Typical difference: **${fixed(result.error, 1)}** levels.${result.error < 1 ? " You have found the edge." : ""}`;
  });
}

/** @type {SetUp} */
export function valley(figure) {
  const residual = figure.stage({ title: RESIDUAL, size: [7, 5], share: 0.45, phone: 1 });
  const plot = figure.plot({
    title: "The true error, and [the forecast]{.teal}",
    x: { range: [-1.5, 1.5], label: "Shift from the true edge, in pixels" },
    y: { range: [0, 6500], label: "Mean squared difference" },
    aspect: 1.7,
    share: 0.55,
    phone: 1,
  });
  figure.controls.button("Take the step", ({ shift }) => ({ shift: clamp(shift + figure.result.step, -1.5, 1.5) }), {
    enabled: () => !figure.busy,
  });
  figure.draw((result, { shift }) => {
    drawResidual(residual, result.residual);
    residual.line(tear(result.ends[0], result.ends[1]), { colour: "pink" });
    plot.line(result.valley);
    plot.line(result.parabola, { colour: "teal" });
    plot.line(
      [0, 6500].map((y) => [shift + result.step, y]),
      { colour: "teal", width: 1, dash: true },
    );
    plot.handle("Tear", [shift, result.error], ([x]) => figure.set({ shift: x }), { axis: "x", step: 0.05 });
    return `[The tear]{.pink} is **${fixed(Math.abs(shift), 3)}** pixels from the edge.
      [The forecast]{.teal} is lowest after a step of ${fixed(result.step, 3)}.`;
  });
}

/** @type {SetUp} */
export function solver(figure) {
  const layout = { size: [16, 16], share: 1 / 3, phone: 1 / 2 };
  const pixels = figure.stage({ title: "The input, and [the tear]{.pink}", ...layout, phone: 0.8 });
  const [mesh, residual] = ["The mesh", "The residual"].map((title) => figure.stage({ title, ...layout }));
  figure.controls.player("rounds", "Round", { last: ({ last }) => last, perSecond: 3 });
  figure.controls.toggle("move", "Let the vertices move");
  figure.draw((result, { centre, rounds }) => {
    pixels.image(result.pixels);
    pixels.lines(result.tears, { colour: "pink" });
    pixels.dots(result.tears.flat(), { fill: "pink", radius: 3 });
    pixels.handle("Start", centre, (to) => figure.set({ centre: to, rounds: 0 }), {
      step: 0.25,
      colour: "gold",
      limit: (to) => to.map((value) => clamp(value, 4, 11)),
    });
    mesh.image(result.mesh);
    drawResidual(residual, result.residual);
    return `After ${count(rounds, "round")}, the typical difference is **${fixed(result.error, 1)}** levels.
      The worst vertex is ${fixed(result.stray, 2)} pixels from the true circle.`;
  });
}

/** @type {SetUp} */
export function stages(figure) {
  const [whole, close] = ["", "Close up"].map((title) => figure.stage({ title, size: [48, 48], share: 1 / 2 }));
  const plot = figure.plot({
    title: "[The typical residual]{.orange}, in levels",
    x: { range: [0, 1] },
    y: { range: [0, 1] },
    aspect: 6,
    phoneAspect: 3.4,
  });
  const magnifier = new Magnifier(figure, { side: 48, span: 12, corner: [6, 22] });
  const names = {
    points: "[Points]{.gold}",
    curves: "[Tears]{.pink}",
    triangles: "[Triangles]{.blue}",
    error: "[Residual]{.orange}",
  };
  const keys = /** @type {(keyof typeof names)[]} */ (Object.keys(names));
  figure.local({ points: true, curves: true, triangles: true, error: true });
  figure.controls.player("stage", "Stage", { last: ({ last }) => last, perSecond: 1 });
  for (const key of keys) figure.controls.toggle(key, names[key]);
  figure.controls.picture("image", ["elephant", "flower", "duck", "gear"]);
  figure.draw(({ layers, errors, name, caption, last }, state) => {
    const shown = keys.filter((key) => state[key]);
    whole.title = name;
    // At this size the triangles would hide everything else.
    whole.layers(
      layers,
      shown.filter((key) => key !== "triangles"),
    );
    magnifier.frame(whole);
    close.resize([12, 12], state.corner);
    close.layers(layers, shown);
    const top = Math.ceil(Math.max(1, ...errors.map((/** @type {number[]} */ [, error]) => error)));
    const now = Math.min(state.stage, last);
    plot.rescale({ x: { range: [0, Math.max(last, 1)] }, y: { range: [0, top], ticks: [0, top] } });
    plot.rect([now, 0], [now, top], { colour: "gold" });
    plot.line(errors, { colour: "orange" });
    plot.dots(errors, { fill: "orange" });
    return `**${name}.** ${caption}`;
  });
}

/** @type {SetUp} */
export function trust(figure) {
  const [enlarged, map] = ["Enlarged eight times", "Trust in the mesh (white is full)"].map((title) =>
    figure.stage({ title, size: [48, 48], share: 1 / 2 }),
  );
  figure.controls.slider("detail", "Detail", { min: 0, max: 1, step: 0.25, format: (by) => `${100 * by}%` });
  figure.controls.picture("image", ["astronaut", "camera", "flower", "elephant"]);
  figure.draw((result) => {
    enlarged.image(result.enlarged);
    map.image(result.trust);
    return `Mean trust: ${fixed(100 * result.mean)}%. Typical error against the original: **${fixed(result.error, 1)}** levels.`;
  });
}
