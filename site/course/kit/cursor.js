/** A gesture on a whole stage. A cursor moved by the arrow keys does all that a mouse or a finger can. */

import { arrowOf } from "./handle.js";

/**
 * @typedef {import("./pen.js").Point} Point
 * @typedef {object} Gesture
 * @property {number} step places are multiples of it
 * @property {number} [stride] how far an arrow key moves
 * @property {number} [margin] kept clear along the frame
 * @property {boolean} [holds] whether a finger does the gesture, in place of scrolling the page
 * @property {boolean} [latches] whether Enter begins a stroke that lasts until the next Enter
 * @property {() => Point} [at] the cursor's place, if the state holds it; the cursor then always shows
 * @property {string} [colour]
 * @property {(at: Point) => void} [start] a stroke begins
 * @property {(at: Point) => void} [move] the stroke reaches a place, its first included
 * @property {() => void} [end]
 * @property {(at: Point) => void} [tap]
 * @property {(at: Point) => void} [follow] an arrow key has moved the cursor
 * @property {(by: Point) => void} [shift] a drag or an arrow key, as a movement; there is then no cursor
 * @property {() => void} [overlay] draws over the figure's own drawing
 */

export class Cursor {
  #stage;
  #gesture;
  /** @type {Point | undefined} */
  #at;
  #down = false;

  /**
   * @param {import("./stage.js").Stage} stage
   * @param {Gesture} gesture
   * @param {() => void} redraw
   */
  constructor(stage, gesture, redraw) {
    this.#stage = stage;
    this.#gesture = gesture;
    const { canvas, surface } = stage;
    canvas.style.touchAction = gesture.holds ? "none" : "pan-y pinch-zoom";
    canvas.style.cursor = gesture.shift ? "grab" : "crosshair";
    canvas.onpointerdown = (event) => {
      if (event.button !== 0 || !event.isPrimary) return;
      canvas.setPointerCapture(event.pointerId);
      this.#press(this.#confine(stage.locate(event)));
    };
    canvas.onpointermove = (event) => {
      if (this.#down && canvas.hasPointerCapture(event.pointerId)) this.#travel(this.#confine(stage.locate(event)));
    };
    canvas.onlostpointercapture = () => this.#lift();
    canvas.onclick = (event) => gesture.tap?.(this.#confine(stage.locate(event)));
    surface.onfocus = redraw;
    surface.onblur = () => {
      this.#lift();
      redraw();
    };
    surface.onkeydown = (event) => {
      if (event.target !== surface) return;
      this.#onKey(event);
      redraw();
    };
  }

  draw() {
    const { at, overlay, shift, colour = "gold", step } = this.#gesture;
    const stage = this.#stage;
    overlay?.();
    if (shift || !(at || stage.surface.matches(":focus-visible"))) return;
    stage.bright = true;
    const style = { colour, width: 3, halo: true };
    if (step === 1 && stage.scale > 8) stage.cell(this.#place, style);
    else stage.dots([this.#place], { ...style, radius: 8 });
  }

  get #place() {
    const [left, top, right, bottom] = this.#stage.window;
    return this.#gesture.at?.() ?? this.#at ?? this.#confine([(left + right) / 2, (top + bottom) / 2]);
  }

  /** @param {Point} point */
  #confine(point) {
    const { step, margin, shift } = this.#gesture;
    return shift ? point : this.#stage.confine(point, [step, step], margin);
  }

  /** @param {Point} point */
  #press(point) {
    [this.#at, this.#down] = [point, true];
    this.#gesture.start?.(point);
    this.#gesture.move?.(point);
  }

  /** @param {Point} point */
  #travel(point) {
    const from = this.#place;
    if (point.join() === from.join()) return;
    this.#at = point;
    this.#gesture.shift?.([point[0] - from[0], point[1] - from[1]]);
    this.#gesture.move?.(point);
  }

  #lift() {
    if (!this.#down) return;
    this.#down = false;
    this.#gesture.end?.();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { step, stride = step, shift, follow, tap, latches } = this.#gesture;
    const arrow = arrowOf(event, this.#stage)?.map((way) => way * stride);
    if (arrow) {
      const to = this.#confine(this.#place.map((value, axis) => value + arrow[axis]));
      if (shift) return shift(arrow);
      if (this.#down) return this.#travel(to);
      this.#at = to;
      follow?.(to);
    } else if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      if (this.#down) return this.#lift();
      this.#press(this.#place);
      tap?.(this.#place);
      if (!latches) this.#lift();
    }
  }
}
