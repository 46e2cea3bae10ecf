/** Lesson 2's figures: Canny's stages here, and the junction in junction.js. */

import { count, fixed } from "../../course/kit/numbers.js";

export { junction, usan } from "./junction.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

const PICTURES = ["camera", "astronaut", "houses", "duck"];

/** @type {SetUp} */
export function overview(figure) {
  const picture = figure.stage({ title: "128 × 128 pixels", size: [128, 128], share: 1 / 2 });
  const found = figure.stage({ title: "What the detector sees", size: [128, 128], share: 1 / 2 });
  /** @type {Record<string, string>} */
  const kept = {
    slopes: "have some slope",
    ridges: "are steeper than their neighbours across the edge",
    edges: "are marked as edges",
  };
  figure.local({ shown: "edges" });
  figure.controls.choice("shown", "Stage", { slopes: "1. Slopes", ridges: "2. Ridges", edges: "3. Edges" });
  figure.controls.picture("image", PICTURES);
  figure.draw((result, { shown }) => {
    picture.image(result.picture);
    found.image(result.stages[shown]);
    return `Of 16,384 pixels, [${result.counts[shown].toLocaleString("en")}]{.teal} ${kept[shown]}.`;
  });
}

/** @type {SetUp} */
export function arithmetic(figure) {
  const grid = figure.stage({ title: "Pixels", size: [9, 9], share: 0.44, phone: 1 });
  const sums = ["dx", "dy"].map((key) => ({
    key,
    stage: figure.stage({ title: key, size: [3, 3], share: 0.28, phone: 1 / 2 }),
  }));
  figure.local({ pixel: [4, 3], arrows: false });
  grid.pick("pixel", { margin: 1 });
  figure.controls.choice("shape", "Scene", { disc: "Disc", corner: "Corner", ramp: "Ramp" });
  figure.controls.toggle("arrows", "Every pixel's gradient");
  figure.draw(({ pixels, slope, weights }, { pixel: [x, y], arrows }) => {
    /** @type {(u: number, v: number, length: number, width: number) => void} */
    const arrow = (u, v, length, width) => {
      const tip = [u + slope.dx[v][u] * length, v + slope.dy[v][u] * length];
      if (slope.magnitude[v][u] > 1) grid.arrow([u, v], tip, { colour: "pink", width });
    };
    grid.pixels(pixels, { numbers: !arrows });
    grid.rect([x - 1.5, y - 1.5], [x + 1.5, y + 1.5], { colour: "gold", width: 1.5, dash: true });
    if (arrows) for (let i = 0; i < 81; i++) arrow(i % 9, Math.floor(i / 9), 1 / 95, 2);
    else arrow(x, y, 1 / 45, 3);

    const block = [-1, 0, 1].map((v) => pixels[y + v].slice(x - 1, x + 2));
    for (const { key, stage } of sums) {
      stage.pixels(block);
      for (let i = 0; i < 9; i++) {
        const [u, v] = [i % 3, Math.floor(i / 3)];
        const [weight, colour] = [weights[key][v][u], block[v][u] > 120 ? "black" : "white"];
        if (Math.abs(weight) < 0.5) stage.cell([u, v], { fill: "#8586a3" });
        else {
          stage.text([u, v - 0.18], `${weight > 0 ? "+" : ""}${fixed(weight)} ×`, { colour, halo: false, size: 12 });
          stage.text([u, v + 0.18], fixed(block[v][u]), { colour, halo: false, size: 14 });
        }
      }
      stage.title = `${key === "dx" ? "Across" : "Down"}: ${fixed(8 * slope[key][y][x])}\u00a0÷\u00a08\u00a0=\u00a0**${fixed(slope[key][y][x], 1)}**`;
    }
    const [dx, dy, size] = ["dx", "dy", "magnitude"].map((key) => fixed(slope[key][y][x], 1));
    return `At [(${x}, ${y})]{.gold} [the gradient]{.pink} is (${dx}, ${dy}).\nIts length, the slope, is **${size}** levels per pixel.`;
  });
}

/** @type {SetUp} */
export function steepPixels(figure) {
  const picture = figure.stage({ title: "After blurring", size: [64, 32], share: 1 / 2 });
  const marked = figure.stage({ title: "Over the threshold", size: [64, 32], share: 1 / 2 });
  const plot = figure.plot({
    title: "Slope along the dashed row",
    x: { range: [0, 63] },
    y: { range: [0, 85] },
    aspect: 4,
    phoneAspect: 1.9,
  });
  figure.local({ noisy: false });
  if (figure.state.noisy) {
    figure.controls.slider("noise", "Noise", { min: 0, max: 30 });
    figure.controls.slider("sigma", "Blur σ", { min: 0, max: 4, step: 0.1, format: (sigma) => fixed(sigma, 1) });
  }
  figure.draw((result, { threshold, noisy }) => {
    picture.image(result.blurred);
    picture.line(
      [
        [-0.5, 15],
        [63.5, 15],
      ],
      { colour: "white", width: 1, dash: true },
    );
    marked.image(result.marked);
    for (const [x, slope] of result.profile.entries())
      plot.bars([[x, slope]], { fill: slope > threshold ? "teal" : "muted", alpha: slope > threshold ? 1 : 0.45 });
    plot.line(
      [
        [0, threshold],
        [63, threshold],
      ],
      { colour: "gold" },
    );
    plot.handle("Threshold", [31.5, threshold], ([, y]) => figure.set({ threshold: y }), {
      axis: "y",
      colour: "gold",
      limit: ([x, y]) => [x, Math.max(y, 1)],
    });
    const [bright, faint] = result.widths.map((/** @type {number} */ width) =>
      width ? `[${count(width, "pixel")}]{.teal} wide` : "**lost**",
    );
    if (noisy) return `[${count(result.false, "false edge pixel")}]{.orange} away from the outlines.`;
    return `[Threshold ${threshold}]{.gold}: the bright edge is ${bright}, and the faint one is ${faint}.`;
  });
}

/** @type {SetUp} */
export function suppression(figure) {
  const grid = figure.stage({ title: "Slopes: lighter is steeper", size: [10, 10], share: 1 / 2, phone: 1 });
  const x = {
    range: [-1.6, 1.6],
    ticks: [-1, 0, 1],
    format: (/** @type {number} */ at) => ["behind", "here", "ahead"][at + 1],
  };
  const plot = figure.plot({
    title: "Along the gradient",
    x,
    y: { range: [0, 62] },
    aspect: 1,
    phoneAspect: 2,
    share: 1 / 2,
    phone: 1,
  });
  figure.local({ all: false });
  grid.pick("pixel", { margin: 1 });
  figure.controls.toggle("all", "Do it to every pixel");
  figure.draw(({ slopes, ridges, probes, values }, { pixel, all }) => {
    /** @type {number[][]} */
    const shown = all ? ridges : slopes;
    grid.pixels(
      shown.map((row) => row.map((slope) => 4.6 * slope)),
      { numbers: (u, v) => (all && !shown[v][u] ? "" : fixed(shown[v][u])) },
    );
    if (all) grid.mask(ridges, { colour: "teal", inset: 0.05 });
    grid.arrow(probes[0], probes[2], { colour: "pink", alpha: 0.8 });
    grid.dots([probes[0], probes[2]], { fill: "pink" });
    for (const [index, value] of values.entries()) {
      plot.bars([[index - 1, value]], { fill: index === 1 ? "gold" : "pink", span: 0.7, alpha: 0.8 });
      plot.text([index - 1, value], fixed(value, 1), { dy: -10 });
    }
    const [behind, here, ahead] = values.map((/** @type {number} */ value) => fixed(value, 1));
    const verdict = ridges[pixel[1]][pixel[0]]
      ? "It is the peak, so it is [kept]{.teal}."
      : "It is not the peak, so it is **dropped**.";
    return `Behind [${behind}]{.pink}, here [${here}]{.gold}, ahead [${ahead}]{.pink}.\n${verdict}`;
  });
}

/** @type {SetUp} */
export function chooseCut(figure) {
  const layout = { x: { range: [0, 1], label: "Ridge strength" }, phone: 1, phoneAspect: 2.5 };
  const pixels = {
    range: [0, 4.4],
    ticks: [0, 1, 2, 3, 4],
    format: (/** @type {number} */ power) => ["1", "10", "100", "1k", "10k"][power],
  };
  const histogram = figure.plot({ ...layout, title: "How many pixels", y: pixels, share: 3 / 5, aspect: 1.53 });
  const map = figure.stage({ title: "Ridges [above the cut]{.teal}", size: [128, 128], share: 2 / 5, phone: 0.55 });
  const score = figure.plot({
    ...layout,
    title: "[Otsu's score]{.green} for each cut",
    y: { range: [0, 1] },
    aspect: 4.5,
  });
  figure.controls.picture("image", PICTURES);
  figure.controls.button("Go to the peak", () => ({ cut: Number(figure.result.best.toFixed(1)) }));
  figure.draw((result, { cut }) => {
    /** @type {{bars: number[][], scores: number[][]}} */
    const { bars, scores } = result;
    const span = bars[1][0] - bars[0][0];
    const x = { range: [0, Math.max(bars[63][0] + span / 2, cut)] };
    map.image(result.kept);
    histogram.rescale({ x });
    for (const [at, number] of bars)
      histogram.bars([[at, number && Math.log10(number + 0.3)]], {
        span: 0.85 * span,
        fill: at > cut ? "teal" : "muted",
      });
    for (const mean of result.means) histogram.text([mean, 4.25], "▼ mean", { align: "left", dx: -5, size: 11 });
    histogram.line(
      [
        [cut, 0],
        [cut, 3.4],
      ],
      { colour: "gold" },
    );
    histogram.handle("Cut", [cut, 3.4], ([to]) => figure.set({ cut: to }), {
      axis: "x",
      step: 0.5,
      stride: 2,
      colour: "gold",
    });
    score.rescale({ x, y: { range: [0, 1.15 * Math.max(1, ...scores.map(([, value]) => value))] } });
    score.line(scores, { colour: "green" });
    score.dots([[cut, result.score]], { fill: "gold", radius: 6 });
    const [low, high] = result.means;
    return `[Cut at ${fixed(cut, 1)}]{.gold}: ${fixed(100 * result.share, 1)}% of the pixels are above it.
      ${fixed(1 - result.share, 3)} × ${fixed(result.share, 3)} × (${fixed(high, 1)} − ${fixed(low, 1)})² = [${fixed(result.score, 1)}]{.green}`;
  });
}

/** @type {SetUp} */
export function linking(figure) {
  const stage = figure.stage({
    title: "[Strong]{.teal}, [weak]{.orange}, and [weak but linked]{.green}",
    size: [64, 40],
  });
  figure.local({ step: 0 });
  figure.controls.player("step", "Spread", { last: (result) => result.last, perSecond: 8 });
  figure.controls.slider("low", "Low threshold", { min: 1, max: 20 });
  figure.controls.slider("high", "High threshold", { min: 10, max: 55 });
  figure.draw((result, { step }) => {
    /** @type {number[][]} */
    const steps = result.steps;
    const strong = steps.map((row) => row.map((reached) => reached === 0));
    const linked = steps.map((row) => row.map((reached) => reached > 0 && reached <= step));
    const weak = steps.map((row, y) => row.map((_, x) => result.weak[y][x] && !strong[y][x] && !linked[y][x]));
    const done = step >= result.last;
    stage.image(result.picture);
    stage.mask(weak, { fill: "orange", inset: done ? 0.34 : 0.12 });
    stage.mask(linked, { fill: "green" });
    stage.mask(strong, { fill: "teal" });
    const [a, b, c] = [strong, linked, weak].map((mask) => mask.flat().filter(Boolean).length);
    return `[${a} strong]{.teal}, [${b} linked]{.green}, [${c} weak]{.orange} ${done ? "and never reached: these are dropped" : "and waiting"}.`;
  });
}
