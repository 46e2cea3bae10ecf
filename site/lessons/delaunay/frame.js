/** The rectangle that most of this lesson's figures triangulate. */

import { clamp } from "../../course/kit/numbers.js";

/**
 * A panel with a little room round the frame, which runs from (0, 0) to (40, 26).
 * @param {import("../../course/kit/figure.js").Figure} figure
 * @param {import("../../course/kit/stage.js").Layout} layout
 */
export function framed(figure, layout) {
  const stage = figure.stage({ ...layout, size: [43, 29] });
  stage.resize([43, 29], [-1, -1]);
  return stage;
}

/** @param {number[]} point */
export const inside = ([x, y]) => [clamp(x, 1, 39), clamp(y, 1, 25)];

/** How a point in the frame is dragged. */
export const DRAGGED = { step: 0.25, stride: 2, limit: inside };

/**
 * @param {import("../../course/kit/stage.js").Stage} stage
 * @param {{vertices: number[][], faces: number[][]}} mesh
 */
export function drawMesh(stage, { vertices, faces }) {
  stage.mesh(vertices, faces, { width: 1.5 });
  stage.dots(vertices, { fill: "ink" });
}
