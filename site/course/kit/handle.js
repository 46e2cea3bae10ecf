/** A point to drag. It is a real button, so it takes focus, arrow keys and a fingertip. */

import { make } from "../dom.js";

/**
 * @typedef {import("./pen.js").Point} Point
 * @typedef {object} HandleOptions
 * @property {number | number[]} [step] places are multiples of it; give two for x and y
 * @property {number} [stride] how many steps an arrow key moves; Shift makes it five times as far
 * @property {"x" | "y"} [axis] the only way that it moves
 * @property {(to: Point) => Point} [limit] the nearest place that is allowed
 * @property {string} [colour]
 * @property {() => void} [remove] run by a double click, or by Delete
 */

/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Which way an arrow key points in the stage's coordinates, and how hard. The key then does not scroll the page.
 * @param {KeyboardEvent} event
 * @param {import("./stage.js").Stage} stage
 */
export function arrowOf(event, { window }) {
  if (!(event.key in ARROWS) || event.altKey || event.ctrlKey || event.metaKey) return undefined;
  event.preventDefault();
  return ARROWS[event.key].map(
    (way, axis) => way * Math.sign(window[axis + 2] - window[axis]) * (event.shiftKey ? 5 : 1),
  );
}

export class Handle {
  /** Whether the latest drawing asked for it. */
  wanted = true;
  #stage;
  #button;
  #at = [0, 0];
  /** Whether it has been moved to a place that Python has yet to answer for. */
  #ahead = false;
  /** @type {(to: Point) => void} */
  #move = () => {};
  /** @type {HandleOptions} */
  #options = {};

  /**
   * @param {import("./stage.js").Stage} stage
   * @param {string} name
   */
  constructor(stage, name) {
    const button = make("button", { type: "button", className: "handle", ariaLabel: name });
    button.ariaDescription = "Drag it, or move it with the arrow keys.";
    this.#stage = stage;
    this.#button = stage.surface.appendChild(button);
    let grip = [0, 0];
    button.onpointerdown = (event) => {
      button.setPointerCapture(event.pointerId);
      grip = stage.locate(event).map((value, axis) => value - this.#at[axis]);
    };
    button.onpointermove = (event) => {
      if (button.hasPointerCapture(event.pointerId))
        this.#moveTo(stage.locate(event).map((value, axis) => value - grip[axis]));
    };
    button.ondblclick = () => this.#options.remove?.();
    button.onkeydown = (event) => {
      const arrow = arrowOf(event, stage);
      const stride = this.#options.stride ?? 1;
      if (arrow) this.#moveTo(this.#at.map((value, axis) => value + arrow[axis] * stride * this.#step[axis]));
      else if (event.key === "Delete" || event.key === "Backspace") this.#options.remove?.();
    };
  }

  /**
   * @param {Point} at
   * @param {(to: Point) => void} move
   * @param {HandleOptions} options
   * @param {boolean} busy
   */
  update(at, move, options, busy) {
    [this.wanted, this.#move, this.#options] = [true, move, options];
    this.#ahead &&= busy;
    if (!this.#ahead) this.#at = at;
    const [x, y] = this.#stage.toScreen(this.#at);
    this.#button.style.cssText = `left: ${x}px; top: ${y}px; color: ${this.#stage.colour(options.colour ?? "pink")}`;
    this.#button.dataset.axis = options.axis ?? "";
  }

  remove() {
    if (document.activeElement === this.#button) this.#stage.surface.focus();
    this.#button.remove();
  }

  get #step() {
    const { step = 1 } = this.#options;
    return Array.isArray(step) ? step : [step, step];
  }

  /** @param {Point} point */
  #moveTo(point) {
    const { axis, limit = (to) => to } = this.#options;
    const [x, y] = this.#stage.confine(point, this.#step);
    const to = limit([axis === "y" ? this.#at[0] : x, axis === "x" ? this.#at[1] : y]);
    if (to.join() === this.#at.join()) return;
    [this.#at, this.#ahead] = [to, true];
    this.#move(to);
  }
}
