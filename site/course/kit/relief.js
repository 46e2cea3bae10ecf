/** A surface in 3-D, with lightness as height. Dragging turns it. */

import { clamp } from "./numbers.js";

/**
 * @typedef {import("./pen.js").Point} Point
 * @typedef {{size: number[], vertices: Point[], faces: number[][], wedges: number[][], values: number[][],
 *   tears: number[][]}} Surface erdlite's own, as it arrives in a result
 */

const [WIDTH, HEIGHT] = [400, 340];
const DIAGONAL = 385; // of the picture, in the panel's units, so that it fits however it is turned
const TALLEST = 125;

/** @param {number[]} value a grey, or red, green and blue */
const lightness = ([r, g = r, b = r]) => 0.3 * r + 0.59 * g + 0.11 * b;
/** @param {number[]} value */
const css = ([r, g = r, b = r]) => `rgb(${r} ${g} ${b})`;

export class Relief {
  stage;
  #figure;
  #size = [1, 1];

  /**
   * @param {import("./figure.js").Figure} figure its state gains `turn` and `tilt`, in degrees, and `lift`, 0 to 1
   * @param {import("./stage.js").Layout} layout
   */
  constructor(figure, layout) {
    this.#figure = figure;
    this.stage = figure.stage({ ...layout, size: [WIDTH, HEIGHT] });
    figure.local({ turn: 25, tilt: 35, lift: 1 });
    this.stage.drag("Turn the surface", ([dx, dy]) => {
      const { turn, tilt } = figure.state;
      figure.set({ turn: turn - dx / 2, tilt: clamp(tilt + dy / 3, 10, 60) });
    });
  }

  /**
   * Where a point of the picture appears when it is raised to a lightness. Call it after `draw`.
   * @param {Point} point
   * @param {number} level
   */
  place([x, y], level) {
    const [turn, tilt] = [this.#figure.state.turn, this.#figure.state.tilt].map((angle) => (angle * Math.PI) / 180);
    const scale = DIAGONAL / Math.hypot(...this.#size);
    const [u, v] = [x - (this.#size[0] - 1) / 2, y - (this.#size[1] - 1) / 2].map((offset) => offset * scale);
    const [across, towards] = [u * Math.cos(turn) - v * Math.sin(turn), u * Math.sin(turn) + v * Math.cos(turn)];
    const up = ((level - 110) / 255) * TALLEST * this.#figure.state.lift * Math.cos(tilt);
    return [WIDTH / 2 + across, HEIGHT / 2 + 0.8 * towards * Math.sin(tilt) - up];
  }

  /**
   * A handle that is dragged up and down to set a level, in fives from 0 to 255.
   * @param {string} name
   * @param {Point} point
   * @param {number} level
   * @param {(level: number) => void} set
   * @param {string} colour
   */
  handle(name, point, level, set, colour) {
    const [ground, top] = [this.place(point, 0)[1], this.place(point, 255)[1]];
    /** @param {Point} at */
    const levelAt = ([, y]) => clamp(5 * Math.round((51 * (ground - y)) / (ground - top)), 0, 255);
    this.stage.handle(name, this.place(point, level), (to) => set(levelAt(to)), {
      axis: "y",
      step: (ground - top) / 510,
      stride: 10,
      colour,
      limit: (to) => this.place(point, levelAt(to)),
    });
  }

  /**
   * Draw the faces from the back to the front. Tears show as pink cliffs.
   * @param {Surface} surface
   * @param {{triangles?: boolean}} options
   */
  draw({ size, vertices, faces, wedges, values }, { triangles = true } = {}) {
    this.#size = size;
    const { stage } = this;
    const levels = wedges.map((corners) => corners.map((wedge) => lightness(values[wedge])));
    const across = vertices.map((vertex) => this.place(vertex, 0)[0]);
    const owners = new Map(faces.flatMap((face, f) => face.map((from, k) => [`${from} ${face[(k + 1) % 3]}`, [f, k]])));
    const drawn = new Set();

    /** @param {number} f */
    const drawFace = (f) => {
      if (drawn.has(f)) return;
      drawn.add(f);
      const face = faces[f];
      const sides = [0, 1, 2].map((k) => {
        const next = (k + 1) % 3;
        return { k, next, behind: across[face[k]] < across[face[next]], twin: owners.get(`${face[next]} ${face[k]}`) };
      });
      // Only what lies beyond a far side can be hidden by this face, so that goes first.
      for (const { behind, twin } of sides) if (behind && twin) drawFace(twin[0]);
      const corners = face.map((vertex, k) => this.place(vertices[vertex], levels[f][k]));
      const colours = wedges[f].map((wedge) => values[wedge]);
      this.#shade(corners, colours);
      stage.bright = true;
      if (triangles) stage.polygon(corners, { colour: "blue", width: faces.length > 300 ? 0.4 : 1, alpha: 0.8 });
      for (const { k, next, behind, twin } of sides) {
        const beyond = twin ? [levels[twin[0]][(twin[1] + 1) % 3], levels[twin[0]][twin[1]]] : [-12, -12];
        if (beyond[0] >= levels[f][k] && beyond[1] >= levels[f][next]) continue;
        const feet = [k, next].map((end, i) => this.place(vertices[face[end]], Math.min(beyond[i], levels[f][end])));
        const [dx, dy] = [0, 1].map((axis) => vertices[face[next]][axis] - vertices[face[k]][axis]);
        const lit = (14 * Math.abs(dx)) / Math.hypot(dx, dy);
        const fill = twin ? `hsl(338 60% ${34 + lit}%)` : `hsl(235 22% ${58 + lit}%)`;
        if (!behind) stage.polygon([corners[k], corners[next], feet[1], feet[0]], { fill, colour: fill, width: 1 });
        stage.line([corners[k], corners[next]], { colour: twin ? "pink" : fill, width: twin ? 2 : 1 });
      }
    };
    for (const f of faces.keys()) drawFace(f);
  }

  /**
   * Fill a triangle with a canvas gradient that runs from its darkest corner to its lightest.
   * @param {Point[]} corners
   * @param {number[][]} colours
   */
  #shade(corners, colours) {
    const { context } = this.stage;
    const [a, b, c] = corners
      .map((corner, k) => ({ at: this.stage.toScreen(corner), level: lightness(colours[k]), css: css(colours[k]) }))
      .sort((one, other) => one.level - other.level);
    const [[bx, by], [cx, cy]] = [b, c].map(({ at }) => [at[0] - a.at[0], at[1] - a.at[1]]);
    const middle = (b.level - a.level) / (c.level - a.level);
    // The lightness is level along the line from b to the point that share of the way from a to c.
    const [nx, ny] = [by - middle * cy, middle * cx - bx];
    const length = (cx * nx + cy * ny) / (nx * nx + ny * ny);
    /** @type {string | CanvasGradient} */
    let fill = b.css;
    if (Math.abs(length) > 1e-6 && Number.isFinite(length)) {
      fill = context.createLinearGradient(a.at[0], a.at[1], a.at[0] + length * nx, a.at[1] + length * ny);
      fill.addColorStop(0, a.css);
      fill.addColorStop(middle, b.css);
      fill.addColorStop(1, c.css);
    }
    Object.assign(context, { fillStyle: fill, strokeStyle: fill, lineWidth: 1.25, lineJoin: "round" });
    const path = new Path2D(`M${a.at}L${b.at}L${c.at}Z`);
    context.fill(path);
    context.stroke(path);
  }
}

/**
 * Draw a surface's triangles and tears from above.
 * @param {import("./stage.js").Stage} stage
 * @param {Pick<Surface, "vertices" | "faces" | "tears">} surface
 * @param {{width?: number}} options of the triangles' sides; tears are thicker
 */
export function drawPlan(stage, { vertices, faces, tears }, { width = 1 } = {}) {
  stage.mesh(vertices, faces, { width });
  const torn = tears.map((ends) => ends.map((end) => vertices[end]));
  stage.lines(torn, { colour: "pink", width: width + 1.5 });
}
