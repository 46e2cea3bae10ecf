/** Pan and zoom, by mouse, touch and keyboard. */

import { select } from "d3-selection";
import { zoom, zoomIdentity } from "d3-zoom";
import { fitCamera } from "../layers/draw.js";

/**
 * @import { Camera } from "../layers/draw.js"
 * @import { Box, Size } from "./tiles.js"
 */

const MOST_ZOOM = 64;
const PAN_PIXELS = 60;

export class CameraControl {
  /** @type {Camera} in CSS pixels */
  camera = { k: 1, x: 0, y: 0 };
  /** @type {Size} */
  picture = { width: 1, height: 1 };
  #fitted = true;
  #canvas;
  #selection;
  /** @type {import("d3-zoom").ZoomBehavior<HTMLCanvasElement, unknown>} */
  #zoom = zoom();

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} onMove
   */
  constructor(canvas, onMove) {
    this.#canvas = canvas;
    this.#selection = select(canvas);
    this.#zoom.duration(0).clickDistance(4);
    this.#zoom.on("zoom", ({ transform: { k, x, y } }) => {
      this.camera = { k, x, y };
      this.#fitted = Math.abs(k / this.#fitting.k - 1) < 1e-6;
      onMove();
    });
    this.#selection.call(this.#zoom);
    canvas.addEventListener("keydown", (event) => this.#press(event));
  }

  /** @returns {Box} the part of the picture that is in sight */
  get visible() {
    const { k, x, y } = this.camera;
    const [left, top] = [Math.max(-x / k, 0), Math.max(-y / k, 0)];
    const right = Math.min((this.#canvas.clientWidth - x) / k, this.picture.width);
    const bottom = Math.min((this.#canvas.clientHeight - y) / k, this.picture.height);
    return { x: left, y: top, width: right - left, height: bottom - top };
  }

  /** @param {Size} picture */
  frame({ width, height }) {
    this.picture = { width, height };
    this.#fitted = true;
    this.resize();
  }

  /** Follow a change in the canvas's size. */
  resize() {
    const { k } = this.#fitting;
    this.#zoom.scaleExtent([Math.min(k, 1), Math.max(k, MOST_ZOOM)]).translateExtent([
      [0, 0],
      [this.picture.width, this.picture.height],
    ]);
    if (this.#fitted) this.fit();
    else this.zoomBy(1);
  }

  fit() {
    const { k, x, y } = this.#fitting;
    this.#zoom.transform(this.#selection, zoomIdentity.translate(x, y).scale(k));
  }

  /** @param {number} ratio */
  zoomBy(ratio) {
    this.#zoom.scaleBy(this.#selection, ratio);
  }

  get #fitting() {
    return fitCamera(this.picture, Math.max(this.#canvas.clientWidth, 1), Math.max(this.#canvas.clientHeight, 1));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const far = PAN_PIXELS / this.camera.k;
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => this.#zoom.translateBy(this.#selection, far, 0),
      ArrowRight: () => this.#zoom.translateBy(this.#selection, -far, 0),
      ArrowUp: () => this.#zoom.translateBy(this.#selection, 0, far),
      ArrowDown: () => this.#zoom.translateBy(this.#selection, 0, -far),
      "+": () => this.zoomBy(2),
      "=": () => this.zoomBy(2),
      "-": () => this.zoomBy(0.5),
      0: () => this.fit(),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in actions)) return;
    event.preventDefault();
    actions[event.key]();
  }
}
