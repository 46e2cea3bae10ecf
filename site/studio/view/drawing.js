/** A traced drawing on the viewer's canvas. It is drawn from its paths at every frame, so it is sharp at any zoom. */

/**
 * @import { Camera } from "../layers/draw.js"
 * @import { Size } from "./tiles.js"
 * @typedef {object} Shape As `erdlite/bridge/tracing.py` packs it.
 * @property {string} path in SVG's notation
 * @property {number[]} controls x and y of the four control points of each segment
 * @property {string[]} colours one, or one for each stop
 * @property {Pick<CanvasPathDrawingStyles, "lineWidth" | "lineCap" | "lineJoin"> | null} pen
 * @property {{radial: boolean, offsets: number[], matrix: number[]} | null} gradient
 * @typedef {"input" | "fills" | "outlines" | "nodes" | "handles"} Part
 */

/** Marks are left out while more nodes than this are in sight, since they would hide the drawing. */
const MOST_MARKS = 2500;
/** Half the side of a node's square, in CSS pixels. */
const NODE = 2.5;

export class DrawingView {
  #shapes;
  #size;
  #ink = getComputedStyle(document.documentElement).getPropertyValue("--curves");

  /**
   * @param {Shape[]} shapes from the bottom up
   * @param {Size} size
   */
  constructor(shapes, size) {
    this.#shapes = shapes.map((shape) => ({ ...shape, outline: new Path2D(shape.path) }));
    this.#size = size;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera in the canvas's pixels
   * @param {Part[]} parts
   */
  draw(context, { k, x, y }, parts) {
    const unit = context.canvas.width / Math.max(context.canvas.clientWidth, 1) / k;
    context.save();
    context.setTransform(k, 0, 0, k, x, y);
    if (parts.includes("fills")) this.#fill(context, parts.includes("input") ? 0.5 : 1);
    Object.assign(context, { strokeStyle: this.#ink, lineWidth: unit, lineJoin: "round" });
    if (parts.includes("outlines")) for (const { outline } of this.#shapes) context.stroke(outline);
    const { width, height } = context.canvas;
    this.#mark(context, parts, unit, [-x / k, -y / k, (width - x) / k, (height - y) / k]);
    context.restore();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} opacity
   */
  #fill(context, opacity) {
    context.save();
    context.beginPath();
    context.rect(0, 0, this.#size.width, this.#size.height);
    context.clip();
    Object.assign(context, { globalAlpha: opacity, miterLimit: 4 });
    for (const { outline, colours, pen, gradient } of this.#shapes) {
      Object.assign(context, pen, { fillStyle: colours[0], strokeStyle: colours[0] });
      if (gradient) shade(context, outline, gradient, colours);
      else if (pen) context.stroke(outline);
      else context.fill(outline);
    }
    context.restore();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Part[]} parts
   * @param {number} unit a CSS pixel, in the drawing's units
   * @param {number[]} sight left, top, right and bottom
   */
  #mark(context, parts, unit, [left, top, right, bottom]) {
    const [nodes, handles, half] = [new Path2D(), new Path2D(), NODE * unit];
    let count = 0;
    for (const { controls } of this.#shapes) {
      for (let at = 0; at < controls.length; at += 4) {
        // Each half of a segment is a node and its handle. In the second half the handle comes first.
        const [node, handle] = at % 8 ? [at + 2, at] : [at, at + 2];
        const [x, y, u, v] = [controls[node], controls[node + 1], controls[handle], controls[handle + 1]];
        if (x < left || x > right || y < top || y > bottom) continue;
        if (++count > 2 * MOST_MARKS) return;
        nodes.rect(x - half, y - half, 2 * half, 2 * half);
        handles.moveTo(x, y);
        handles.lineTo(u, v);
        handles.moveTo(u + half * 0.6, v);
        handles.arc(u, v, half * 0.6, 0, 2 * Math.PI);
      }
    }
    if (parts.includes("handles")) context.stroke(handles);
    if (!parts.includes("nodes")) return;
    context.fillStyle = "white";
    context.fill(nodes);
    context.stroke(nodes);
  }
}

/**
 * A canvas has no elliptical gradients, so the gradient is drawn in coordinates in which it is a unit circle.
 * @param {CanvasRenderingContext2D} context
 * @param {Path2D} outline
 * @param {NonNullable<Shape["gradient"]>} gradient
 * @param {string[]} colours
 */
function shade(context, outline, { radial, offsets, matrix }, colours) {
  const ramp = radial ? context.createRadialGradient(0, 0, 0, 0, 0, 1) : context.createLinearGradient(0, 0, 1, 0);
  for (const [stop, offset] of offsets.entries()) ramp.addColorStop(Math.min(offset, 1), colours[stop]);
  const [placing, path] = [new DOMMatrix(matrix), new Path2D()];
  path.addPath(outline, placing.inverse());
  context.save();
  context.setTransform(context.getTransform().multiply(placing));
  context.fillStyle = ramp;
  context.fill(path);
  context.restore();
}
