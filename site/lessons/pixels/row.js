/** The figures that look at a single row of pixels. */

import { clamp, fixed } from "../../course/kit/numbers.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */
/** @typedef {import("../../course/kit/figure.js").Figure} Figure */

/** @type {Record<string, string>} */
export const KERNELS = { nearest: "Nearest", bilinear: "Bilinear", bicubic: "Bicubic", lanczos: "Lanczos" };
export const [DARK, LIGHT] = [40, 200];

/** @param {number} length */
const rowAxis = (length) => ({ range: [-0.5, length - 0.5], ticks: [...Array(length).keys()], label: "x, in pixels" });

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
      limit: ([x, y]) => [clamp(x, 1, 8), y],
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
        limit: ([, y]) => [x, clamp(y, 0, 230)],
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
