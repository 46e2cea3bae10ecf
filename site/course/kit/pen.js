/** Drawing on a canvas. Places are in the panel's own coordinates; widths, radii of dots and text are in CSS pixels. */

import { drawLayers } from "../../studio/layers/draw.js";
import { make } from "../dom.js";
import { resolveColour } from "./colours.js";
import { fixed } from "./numbers.js";

/**
 * @typedef {number[]} Point x and y
 * @typedef {object} Style
 * @property {string} [colour] of the outline; "ink" unless the shape is filled
 * @property {string} [fill]
 * @property {number} [width]
 * @property {number} [alpha]
 * @property {boolean} [dash]
 * @property {boolean} [halo] a dark rim, for a line that crosses a picture
 */

const FONT = getComputedStyle(document.body).fontFamily;

export class Pen {
  canvas = make("canvas");
  /** For whatever the methods below do not draw. It works in CSS pixels: see `toScreen`. */
  context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
  /** The coordinates at the left, top, right and bottom of `area`. */
  window = [0, 0, 1, 1];
  /** Left, top, right and bottom, in CSS pixels. */
  area = [0, 0, 1, 1];
  /** Colours turn bright once a picture has been drawn. */
  bright = false;

  /** @param {Point} point */
  toScreen([x, y]) {
    const [[x0, y0, x1, y1], [left, top, right, bottom]] = [this.window, this.area];
    return [left + ((x - x0) / (x1 - x0)) * (right - left), top + ((y - y0) / (y1 - y0)) * (bottom - top)];
  }

  /** @param {Point} point in CSS pixels */
  fromScreen([x, y]) {
    const [[x0, y0, x1, y1], [left, top, right, bottom]] = [this.window, this.area];
    return [x0 + ((x - left) / (right - left)) * (x1 - x0), y0 + ((y - top) / (bottom - top)) * (y1 - y0)];
  }

  /** CSS pixels to one unit of x. */
  get scale() {
    return (this.area[2] - this.area[0]) / (this.window[2] - this.window[0]);
  }

  /** @param {string} name */
  colour(name) {
    return resolveColour(name, this.bright ? "bright" : "shape");
  }

  /** @type {(points: Point[], style?: Style) => void} */
  line(points, style) {
    this.lines([points], style);
  }

  /** @type {(polylines: Point[][], style?: Style) => void} */
  lines(polylines, style) {
    this.#paint(style, () => {
      for (const points of polylines) this.#trace(points);
    });
  }

  /** @type {(points: Point[], style?: Style) => void} */
  polygon(points, style) {
    this.#paint(style, () => {
      this.#trace(points);
      this.context.closePath();
    });
  }

  /** @type {(corner: Point, opposite: Point, style?: Style) => void} */
  rect([x0, y0], [x1, y1], style) {
    this.#paint(style, () => {
      const [[left, top], [right, bottom]] = [this.toScreen([x0, y0]), this.toScreen([x1, y1])];
      this.context.rect(left, top, right - left, bottom - top);
    });
  }

  /** The square of one pixel. @type {(at: Point, style?: Style & {inset?: number}) => void} */
  cell([x, y], style = {}) {
    const half = 0.5 - (style.inset ?? 0);
    this.rect([x - half, y - half], [x + half, y + half], style);
  }

  /** The squares of the pixels that are true. @type {(rows: unknown[][], style?: Style & {inset?: number}) => void} */
  mask(rows, style) {
    rows.forEach((row, y) => {
      for (const [x, on] of row.entries()) if (on) this.cell([x, y], style);
    });
  }

  /** The radius is in the panel's coordinates. @type {(centre: Point, radius: number, style?: Style) => void} */
  circle(centre, radius, style) {
    const [x, y] = this.toScreen(centre);
    this.#paint(style, () => this.context.arc(x, y, radius * this.scale, 0, 2 * Math.PI));
  }

  /** @type {(points: Point[], style?: Style & {radius?: number}) => void} */
  dots(points, { radius = 3.5, ...style } = {}) {
    this.#paint(style.colour ? style : { fill: "ink", ...style }, () => {
      for (const [x, y] of points.map((point) => this.toScreen(point))) {
        this.context.moveTo(x + radius, y);
        this.context.arc(x, y, radius, 0, 2 * Math.PI);
      }
    });
  }

  /** @type {(from: Point, to: Point, style?: Style) => void} */
  arrow(from, to, style) {
    const [[x0, y0], [x1, y1]] = [this.toScreen(from), this.toScreen(to)];
    const [angle, barb] = [Math.atan2(y1 - y0, x1 - x0), Math.min(8, Math.hypot(x1 - x0, y1 - y0) / 2.5)];
    /** @param {number} turn */
    const tip = (turn) => this.fromScreen([x1 - barb * Math.cos(angle + turn), y1 - barb * Math.sin(angle + turn)]);
    this.lines(
      [
        [from, to],
        [tip(0.5), to, tip(-0.5)],
      ],
      style,
    );
  }

  /** The outlines of triangles. @type {(vertices: Point[], faces: number[][], style?: Style) => void} */
  mesh(vertices, faces, style) {
    const outlines = faces.map(([a, b, c]) => [vertices[a], vertices[b], vertices[c], vertices[a]]);
    this.lines(outlines, { colour: "blue", width: 1, ...style });
  }

  /** Bars from zero, one at each [x, height]. @type {(tops: Point[], style?: Style & {span?: number}) => void} */
  bars(tops, { span = 0.9, ...style } = {}) {
    for (const [x, y] of tops) this.rect([x - span / 2, 0], [x + span / 2, y], { fill: "blue", ...style });
  }

  /**
   * @param {Point} at
   * @param {string} text
   * @param {{colour?: string, align?: CanvasTextAlign, dx?: number, dy?: number, size?: number, halo?: boolean}} style
   */
  text(at, text, { colour = "ink", align = "center", dx = 0, dy = 0, size = 13, halo = true } = {}) {
    const [x, y] = this.toScreen(at);
    const { context } = this;
    context.save();
    Object.assign(context, { font: `600 ${size}px ${FONT}`, textAlign: align, textBaseline: "middle" });
    Object.assign(context, {
      fillStyle: resolveColour(colour, this.bright ? "bright" : "text"),
      strokeStyle: this.colour("paper"),
      lineWidth: 4,
      lineJoin: "round",
    });
    if (halo) context.strokeText(text, x + dx, y + dy);
    context.fillText(text, x + dx, y + dy);
    context.restore();
  }

  /**
   * A bitmap from `to_image`. Its pixels show as squares, unless they are small.
   * @param {ImageBitmap | null} image null for an original that does not exist
   * @param {{box?: number[], alpha?: number}} options `box` is left, top, right and bottom; by default the whole panel
   */
  image(image, { box = this.window, alpha = 1 } = {}) {
    if (image === null) {
      const [x0, y0, x1, y1] = this.window;
      return this.text([(x0 + x1) / 2, (y0 + y1) / 2], "No original", { colour: "muted" });
    }
    const [[left, top], [right, bottom]] = [this.toScreen(box), this.toScreen(box.slice(2))];
    const smooth = (right - left) / image.width < 2;
    this.context.save();
    Object.assign(this.context, { globalAlpha: alpha, imageSmoothingEnabled: smooth, imageSmoothingQuality: "high" });
    this.context.drawImage(image, left, top, right - left, bottom - top);
    this.context.restore();
    this.bright = true;
  }

  /**
   * Fat pixels from rows of greys or of [r, g, b], 0 to 255.
   * @param {(number | number[])[][]} rows
   * @param {{at?: Point, numbers?: boolean | ((x: number, y: number) => string), grid?: boolean}} options
   *   `at` is the first pixel's centre; `numbers` writes each pixel's value, or another label, where there is room
   */
  pixels(rows, { at: [left, top] = [0, 0], numbers = false, grid = true } = {}) {
    this.bright = true;
    const size = Math.min(14, this.scale * 0.4);
    rows.forEach((row, y) => {
      row.forEach((value, x) => {
        const [r, g, b] = Array.isArray(value) ? [0, 1, 2].map((i) => value[i] ?? value[0]) : [value, value, value];
        const [fill, grey, at] = [`rgb(${r} ${g} ${b})`, 0.3 * r + 0.59 * g + 0.11 * b, [left + x, top + y]];
        this.cell(at, { fill, colour: fill, width: 0.75 });
        if (grid) this.cell(at, { colour: "rgb(128 128 128 / 35%)", width: 1 });
        if (!numbers || size < 7.5) return;
        const label = numbers === true ? fixed(grey) : numbers(x, y);
        this.text(at, label, { colour: grey > 120 ? "black" : "white", size, halo: false });
      });
    });
  }

  /**
   * A step's layers from `to_layers`, as the studio draws them.
   * @param {{backdrop: ImageBitmap, overlays: import("../../studio/layers/draw.js").Layers}} layers
   * @param {import("../../studio/layers/draw.js").LayerName[]} [shown]
   */
  layers({ backdrop, overlays }, shown) {
    this.image(backdrop, { box: [-0.5, -0.5, overlays.width - 0.5, overlays.height - 0.5] });
    const [x, y] = this.toScreen([-0.5, -0.5]);
    drawLayers(this.context, overlays, { k: this.scale, x, y }, { shown });
  }

  /** Show what `draw` draws only inside a rectangle. @type {(corner: Point, opposite: Point, draw: () => void) => void} */
  clip(corner, opposite, draw) {
    const [[left, top], [right, bottom]] = [this.toScreen(corner), this.toScreen(opposite)];
    this.context.save();
    this.context.beginPath();
    this.context.rect(left, top, right - left, bottom - top);
    this.context.clip();
    draw();
    this.context.restore();
  }

  /** @param {Point[]} points */
  #trace(points) {
    points.forEach((point, index) => {
      const [x, y] = this.toScreen(point);
      if (index) this.context.lineTo(x, y);
      else this.context.moveTo(x, y);
    });
  }

  /**
   * @param {Style | undefined} style
   * @param {() => void} path
   */
  #paint({ fill, colour = fill ? "" : "ink", width = 2, alpha = 1, dash = false, halo = false } = {}, path) {
    const { context } = this;
    context.save();
    Object.assign(context, { globalAlpha: alpha, lineJoin: "round", lineCap: "round" });
    context.setLineDash(dash ? [4, 4 + width] : []);
    context.beginPath();
    path();
    if (fill) Object.assign(context, { fillStyle: this.colour(fill) }).fill();
    if (halo) Object.assign(context, { strokeStyle: "rgb(0 0 0 / 60%)", lineWidth: width + 2 }).stroke();
    if (colour) Object.assign(context, { strokeStyle: this.colour(colour), lineWidth: width }).stroke();
    context.restore();
  }
}
