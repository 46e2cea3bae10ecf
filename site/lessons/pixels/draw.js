/** Lesson 1's figures. Each is set up by the function with its name. */

import { fixed } from "../../course/kit/numbers.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */
/** @typedef {import("../../course/kit/figure.js").Figure} Figure */

/** @type {Record<string, string>} */
const KERNELS = { nearest: "Nearest", bilinear: "Bilinear", bicubic: "Bicubic", lanczos: "Lanczos" };
const [DARK, LIGHT] = [40, 200];

/** @param {number} length */
const rowAxis = (length) => ({ range: [-0.5, length - 0.5], ticks: [...Array(length).keys()], label: "x, in pixels" });

/** @type {SetUp} */
export function fourWays(figure) {
  const layout = { share: 1 / 3, phone: 1 / 2 };
  const source = figure.stage({ title: "48 × 48 pixels", size: [48, 48], ...layout });
  /** @param {string} title */
  const panel = (title) => figure.stage({ title, size: [14, 14], ...layout });
  const panels = Object.fromEntries(Object.entries(KERNELS).map(([kernel, name]) => [kernel, panel(name)]));
  const truth = panel("The original");
  figure.controls.picture("image", ["bear", "apricot", "houses", "camera"]);
  figure.draw((result, { corner: [x, y] }) => {
    source.image(result.small);
    source.rect([x - 0.5, y - 0.5], [x + 13.5, y + 13.5], { colour: "pink", halo: true });
    source.handle("Window", [x + 13, y + 13], ([u, v]) => figure.set({ corner: [u - 13, v - 13] }), {
      limit: (to) => to.map((value) => Math.max(value, 13)),
    });
    truth.image(result.truth);
    const errors = Object.entries(KERNELS).map(([kernel, name]) => {
      panels[kernel].image(result.enlarged[kernel]);
      return `${name}\u00a0**${fixed(result.errors[kernel], 1)}**`;
    });
    return `Typical error (root mean square), in levels of 255:\n${errors.join(", ")}`;
  });
}

/**
 * A plot of the scene, whose edge can be dragged, with a strip of greys lined up under it.
 * @param {Figure} figure
 * @param {string} title
 */
function edgePlot(figure, title) {
  const plot = figure.plot({
    title,
    x: rowAxis(10),
    y: { range: [-50, 255], ticks: [0, DARK, 120, LIGHT] },
    phoneAspect: 1.3,
  });
  /** @param {number} edge */
  const drawScene = (edge) => {
    plot.line(
      [
        [-0.5, DARK],
        [edge, DARK],
        [edge, LIGHT],
        [9.5, LIGHT],
      ],
      { colour: "pink" },
    );
    plot.handle("Edge", [edge, 228], ([x]) => figure.set({ edge: x }), {
      axis: "x",
      step: 0.05,
      limit: ([x, y]) => [Math.min(Math.max(x, 1), 8), y],
    });
    plot.line(
      [
        [edge, LIGHT],
        [edge, 228],
      ],
      { colour: "pink", width: 1, dash: true },
    );
  };
  return { plot, drawScene };
}

/** @type {SetUp} */
export function oneEdge(figure) {
  const { plot, drawScene } = edgePlot(figure, "[The scene]{.pink} and [the pixels]{.blue} that measure it");
  figure.draw(({ pixels }, { edge }) => {
    /** @type {number[][]} */
    const tops = [...pixels.entries()];
    plot.bars(tops, { span: 0.97, alpha: 0.25 });
    for (const [x, value] of tops) {
      plot.line(
        [
          [x - 0.47, value],
          [x + 0.47, value],
        ],
        { colour: "blue", width: 3 },
      );
      plot.rect([x - 0.5, -50], [x + 0.5, -6], { fill: `rgb(${value} ${value} ${value})`, colour: "paper", width: 1 });
      plot.text([x, -28], fixed(value), {
        colour: value > 120 ? "black" : "white",
        halo: false,
        size: Math.min(12, plot.scale / 2.6),
      });
    }
    drawScene(edge);
    const cut = Math.round(edge);
    const dark = edge - (cut - 0.5);
    return `[The edge]{.pink} is at x = ${fixed(edge, 2)}, so ${fixed(100 * dark)}% of pixel ${cut} is dark.
      ${fixed(dark, 2)} × ${DARK} + ${fixed(1 - dark, 2)} × ${LIGHT} = [${fixed(pixels[cut])}]{.blue}`;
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
        limit: ([u, v]) => [Math.min(Math.max(u, low), high), v],
      });
    }
    camera.pixels(result.pixels, { numbers: true });
    const dark = (LIGHT - result.pixels[y][x]) / (LIGHT - DARK);
    return `${fixed(100 * dark)}% of [pixel (${x}, ${y})]{.gold} is dark, so it reads **${fixed(result.pixels[y][x])}**.`;
  });
}

/** @type {SetUp} */
export function enlargeEdge(figure) {
  const { plot, drawScene } = edgePlot(figure, "[The scene]{.pink}, [its pixels]{.blue} and [the enlargement]{.teal}");
  figure.local({ offered: Object.keys(KERNELS) });
  figure.controls.choice(
    "kernel",
    "Method",
    figure.state.offered.map((/** @type {string} */ key) => [key, KERNELS[key]]),
  );
  figure.draw(({ pixels, curve, strip, rise, range }, { edge }) => {
    plot.rect([rise[0], 0], [rise[1], 255], { fill: "teal", alpha: 0.12 });
    drawScene(edge);
    plot.line(curve, { colour: "teal", width: 3 });
    plot.dots([...pixels.entries()], { fill: "blue", radius: 4.5 });
    plot.image(strip, { box: [-0.5, -6, 9.5, -50] });
    const ringing = Math.max(DARK - range[0], range[1] - LIGHT);
    return `Blur: the rise takes [${fixed(rise[1] - rise[0], 2)} pixels]{.teal}.
      Values run from ${fixed(range[0])} to ${fixed(range[1])}: ${ringing < 0.5 ? "no overshoot" : `an overshoot of **${fixed(ringing)}**`}.`;
  });
}

/** @type {SetUp} */
export function kernelSum(figure) {
  const title = "[One kernel for each pixel]{.blue}, and [their sum]{.teal}";
  const plot = figure.plot({ title, x: rowAxis(8), y: { range: [-60, 260] }, aspect: 2.3, phoneAspect: 1.1 });
  figure.controls.choice("kernel", "Kernel", KERNELS);
  figure.draw(({ shares, curve, terms, total }, { values, probe }) => {
    /** @type {{x: number, weight: number, value: number}[]} */
    const used = terms;
    for (const [x, share] of shares.entries()) {
      const active = used.some((term) => term.x === x);
      plot.polygon(share, { fill: "blue", alpha: active ? 0.14 : 0.04 });
      plot.line(share, { colour: "blue", width: 1.25, alpha: active ? 1 : 0.3 });
      plot.handle(`Pixel ${x}`, [x, values[x]], ([, y]) => figure.set({ values: figure.state.values.with(x, y) }), {
        axis: "y",
        step: 5,
        colour: "blue",
        limit: ([, y]) => [x, Math.min(Math.max(y, 0), 230)],
      });
    }
    plot.line(curve, { colour: "teal", width: 3 });
    plot.line(
      [
        [probe, -45],
        [probe, total],
      ],
      { colour: "gold", dash: true },
    );
    plot.dots(
      used.map(({ weight, value }) => [probe, weight * value]),
      { fill: "blue" },
    );
    plot.dots([[probe, total]], { fill: "gold", radius: 5.5 });
    plot.handle("Probe", [probe, -45], ([x]) => figure.set({ probe: x }), { axis: "x", step: 0.05, colour: "gold" });
    const sum = used.map(({ weight, value }) => `[${fixed(weight, 2)}]{.blue}\u00a0×\u00a0${value}`).join(" + ");
    return `At [x = ${fixed(probe, 2)}]{.gold}:\n${sum.replaceAll("+ [−", "− [")} = [${fixed(total)}]{.teal}`;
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
        limit: ([x, y]) => [x, Math.min(Math.max(y, 0), 5)],
      });
    }
    return `[Column ${column}]{.gold}: y = −0.5 + ${terms.join(" + ")} = [${fixed(found[column][1], 2)}]{.green}
      The worst of the eight points is ${fixed(worst, 3)} pixels from [the true edge]{.pink}.`;
  });
}

/** @type {SetUp} */
export function wayAhead(figure) {
  const stage = figure.stage({ title: "Lanczos on the left, a mesh on the right", size: [48, 48] });
  figure.local({ split: 30 });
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
    stage.handle("Divider", [split, 30], ([x]) => figure.set({ split: x }), { axis: "x", step: 0.25, stride: 4 });
    return `Both from the same 48 × 48 pixels.
      Typical error: Lanczos **${fixed(errors.kernel, 1)}**, mesh **${fixed(errors.mesh, 1)}**.`;
  });
}
