/** Where three regions meet: how Canny's detector fails there, and how SUSAN works. */

import { count, fixed } from "../../course/kit/numbers.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

/** @type {SetUp} */
export function junction(figure) {
  const edges = figure.stage({ title: "[Canny's edges]{.teal}", size: [20, 20], share: 1 / 2 });
  const close = figure.stage({ title: "[Gradient directions]{.pink}, close up", size: [9, 9], share: 1 / 2 });
  close.resize([9, 9], [6, 5]);
  figure.controls.slider("sigma", "Blur σ", { min: 0.5, max: 2.5, step: 0.1, format: (sigma) => fixed(sigma, 1) });
  figure.draw((result) => {
    const { dx, dy, magnitude } = result.slope;
    for (const stage of [edges, close]) {
      stage.pixels(result.pixels, { grid: stage === close });
      stage.mask(result.edges, stage === close ? { colour: "teal", inset: 0.06 } : { fill: "teal", inset: 0.1 });
    }
    edges.rect([5.5, 4.5], [14.5, 13.5], { colour: "pink", width: 1.5, dash: true });
    for (let i = 0; i < 81; i++) {
      const [x, y] = [6 + (i % 9), 5 + Math.floor(i / 9)];
      const [u, v] = [dx, dy].map((part) => (0.32 * part[y][x]) / magnitude[y][x]);
      if (magnitude[y][x] > 1) close.arrow([x - u, y - v], [x + u, y + v], { colour: "pink" });
    }
    return `The edges are in [${count(result.pieces, "piece")}]{.teal}: ${result.pieces > 1 ? "the stem stops short of the bar" : "the junction is closed"}.`;
  });
}

/** @type {SetUp} */
export function usan(figure) {
  const layout = { size: [20, 20], share: 1 / 3, phone: 1 / 2 };
  const picture = figure.stage({ ...layout, title: "The disc, and [the pixels like its centre]{.green}", phone: 1 });
  const maps = {
    susan: figure.stage({ ...layout, title: "SUSAN" }),
    canny: figure.stage({ ...layout, title: "Canny" }),
  };
  picture.pick("pixel", { margin: 3 });
  figure.controls.slider("noise", "Noise", { min: 0, max: 20 });
  figure.draw(({ pixels, disc, area, response, edges, counts }, { pixel }) => {
    picture.pixels(pixels, { grid: false });
    picture.circle(pixel, 3.7, { colour: "gold", width: 1.5, halo: true });
    for (const [x, y, alike] of disc) {
      picture.cell([x, y], { colour: "muted", inset: 0.14, width: 1 });
      picture.cell([x, y], { fill: "green", inset: 0.14, alpha: alike });
    }
    for (const [name, stage] of Object.entries(maps)) {
      stage.pixels(pixels, { grid: false });
      stage.mask(edges[name], { fill: "teal", inset: 0.1 });
    }
    const verdict = response > 0 ? `${fixed(response, 1)} short of 27.75: an edge is near` : "not under 27.75: no edge";
    return `[${fixed(area, 1)} of 37]{.green} pixels are alike, which is ${verdict}.
      SUSAN marks ${counts.susan.pixels} pixels in ${count(counts.susan.pieces, "piece")}, and Canny ${counts.canny.pixels} in ${counts.canny.pieces}.`;
  });
}
