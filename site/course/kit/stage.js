/** One panel of a figure: a canvas that is drawn afresh each time, with handles and gestures on it. */

import { make } from "../dom.js";
import { richText } from "./colours.js";
import { Cursor } from "./cursor.js";
import { Handle } from "./handle.js";
import { clamp } from "./numbers.js";
import { Pen } from "./pen.js";

/**
 * @typedef {import("./pen.js").Point} Point
 * @typedef {object} Layout
 * @property {string} title shown above the panel, and its name for a screen reader
 * @property {number} [share] of the figure's width: 1, 1 / 2, 1 / 3...
 * @property {number} [phone] the share on a narrow screen, if it differs
 * @typedef {Layout & {size: number[]}} StageOptions `size` is columns and rows; pixel centres are at whole numbers
 */

export class Stage extends Pen {
  /** The panel with its title. Set `hidden` to leave it out. */
  element;
  surface;
  /** @type {Map<string, Handle>} */
  #handles = new Map();
  #figure;
  #title;
  /** @type {Cursor | undefined} */
  #cursor;

  /**
   * @param {import("./figure.js").Figure} figure
   * @param {StageOptions} options
   */
  constructor(figure, { title, size, share = 1, phone = share }) {
    super();
    this.#figure = figure;
    this.#title = make("p", { className: "stage-title" });
    this.surface = make("div", { className: "surface" }, this.canvas);
    this.element = make("div", { className: "stage" }, this.#title, this.surface);
    this.element.style.cssText = `--share: ${share}; --phone: ${phone}; --aspect: ${size[0] / size[1]}`;
    this.canvas.role = "img";
    this.title = title;
    this.resize(size);
  }

  /** @param {string} text */
  set title(text) {
    this.#title.replaceChildren(...richText(text));
    this.canvas.ariaLabel = this.#title.textContent;
  }

  /**
   * Show another number of columns and rows, or another part of the picture. Call it before drawing.
   * @param {number[]} size
   * @param {Point} first the pixel at the top left
   */
  resize([width, height], [x, y] = [0, 0]) {
    this.window = [x - 0.5, y - 0.5, x + width - 0.5, y + height - 0.5];
  }

  /**
   * Call this while drawing, for each point that can be dragged or moved by arrow keys.
   * @param {string} name unique in the panel; a screen reader says it
   * @param {Point} at
   * @param {(to: Point) => void} move
   * @param {import("./handle.js").HandleOptions} options
   */
  handle(name, at, move, options = {}) {
    const handle = this.#handles.get(name) ?? new Handle(this, name);
    this.#handles.set(name, handle);
    handle.update(at, move, options, this.#figure.busy);
  }

  /**
   * Let the student choose a pixel, which is kept in the state as [x, y] and outlined.
   * @param {string} key
   * @param {{margin?: number, colour?: string}} options `margin` pixels along the frame cannot be chosen
   */
  pick(key, { margin = 0, colour = "gold" } = {}) {
    const at = () => this.#figure.state[key];
    /** @param {Point} point */
    const choose = (point) => this.#figure.set({ [key]: point });
    this.#listen("Choose a pixel", "Arrow keys move the choice.", {
      step: 1,
      margin,
      at,
      colour,
      move: choose,
      follow: choose,
    });
  }

  /**
   * Let the student paint the rows of values that the state holds under `key`.
   * @param {string} key
   * @param {(old: any) => unknown} brush gives a stroke's value from the value where it starts
   */
  paint(key, brush) {
    /** @type {unknown} */
    let value;
    let last = [0, 0];
    /** @param {Point} point */
    const start = (point) => {
      last = point;
      value = brush(this.#figure.state[key][point[1]][point[0]]);
    };
    /** A quick stroke skips pixels, so the whole way from the last one is painted. @param {Point} point */
    const move = (point) => {
      const rows = structuredClone(this.#figure.state[key]);
      const length = Math.max(1, Math.abs(point[0] - last[0]), Math.abs(point[1] - last[1]));
      for (let i = 0; i <= length; i++) {
        const [x, y] = last.map((from, axis) => Math.round(from + ((point[axis] - from) * i) / length));
        rows[y][x] = value;
      }
      last = point;
      this.#figure.set({ [key]: rows });
    };
    this.#listen("Paint pixels", "Arrow keys move, Enter paints.", { step: 1, start, move, holds: true });
  }

  /**
   * Act on a click or a tap.
   * @param {string} name what it does, such as "Add a point"
   * @param {(at: Point) => void} act
   * @param {{step?: number, stride?: number}} options places are multiples of `step`; an arrow key moves by `stride`
   */
  tap(name, act, { step = 1, stride = step } = {}) {
    this.#listen(name, "Arrow keys move, Enter acts.", { step, stride, tap: act });
  }

  /**
   * Let the student draw a curve freehand.
   * @param {(points: Point[]) => void} done
   * @param {{step?: number, stride?: number, colour?: string}} options
   */
  sketch(done, { step = 1, stride = step, colour = "ink" } = {}) {
    /** @type {Point[]} */
    let points = [];
    this.#listen("Draw a curve", "Enter puts the pen down and lifts it. Arrow keys move.", {
      step,
      stride,
      holds: true,
      latches: true,
      move: (point) => {
        points.push(point);
        this.#figure.redraw();
      },
      end: () => {
        const drawn = points;
        points = [];
        if (drawn.length > 1) done(drawn);
        this.#figure.redraw();
      },
      overlay: () => {
        if (points.length < 2) return;
        this.rect(this.window, this.window.slice(2), { fill: "paper", alpha: 0.85 });
        this.line(points, { colour, width: 3 });
      },
    });
  }

  /**
   * Report drags anywhere on the panel, as for turning something in 3-D.
   * @param {string} name
   * @param {(by: Point) => void} drag gets the movement in the panel's coordinates
   */
  drag(name, drag) {
    const step = Math.abs(this.window[2] - this.window[0]) / 1000;
    this.#listen(name, "Use the arrow keys.", { step, stride: 40 * step, holds: true, shift: drag });
  }

  /**
   * The nearest place in the panel whose coordinates are multiples of `step`.
   * @param {Point} point
   * @param {number[]} step along x and y
   * @param {number} margin
   */
  confine(point, step, margin = 0) {
    return point.map((value, axis) => {
      const ends = [this.window[axis], this.window[axis + 2]].sort((a, b) => a - b);
      const [low, high] = [Math.ceil((ends[0] + margin) / step[axis]), Math.floor((ends[1] - margin) / step[axis])];
      return Number((clamp(Math.round(value / step[axis]), low, high) * step[axis]).toFixed(8));
    });
  }

  /** @param {MouseEvent} event */
  locate(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return this.fromScreen([event.clientX - left, event.clientY - top]);
  }

  /** The figure calls this before each drawing. */
  begin() {
    const { width, height } = this.surface.getBoundingClientRect();
    // Setting a canvas's size also wipes it, and its clipping.
    this.canvas.width = Math.max(1, Math.round(width * devicePixelRatio));
    this.canvas.height = Math.max(1, Math.round(height * devicePixelRatio));
    this.area = [0, 0, Math.max(width, 1), Math.max(height, 1)];
    this.context.scale(this.canvas.width / this.area[2], this.canvas.height / this.area[3]);
    this.bright = false;
    for (const handle of this.#handles.values()) handle.wanted = false;
  }

  /** The figure calls this after each drawing. */
  end() {
    this.#cursor?.draw();
    for (const [name, handle] of this.#handles) {
      if (handle.wanted) continue;
      handle.remove();
      this.#handles.delete(name);
    }
    Object.assign(this.surface.dataset, { window: this.window.join(), area: this.area.join() });
  }

  /**
   * @param {string} name
   * @param {string} keys how to do it by keyboard
   * @param {import("./cursor.js").Gesture} gesture
   */
  #listen(name, keys, gesture) {
    if (this.#cursor) throw new Error("A stage takes one gesture, beside its handles");
    Object.assign(this.surface, { role: "application", tabIndex: 0, ariaLabel: `${name}. ${keys}` });
    this.surface.append(make("span", { className: "keys", ariaHidden: "true" }, keys));
    this.#cursor = new Cursor(this, gesture, () => this.#figure.redraw());
  }
}
