/** The layers over the picture. A worker draws them, so that a large mesh never holds up a pan. */

import { transfer, wrap } from "comlink";
import { layerColours } from "../layers/draw.js";
import { drawTile } from "./tiles.js";

/**
 * @import { Remote } from "comlink"
 * @import { Painter } from "../../painter/main.js"
 * @import { Camera, LayerName, Layers } from "../layers/draw.js"
 * @import { Tile } from "./tiles.js"
 * @typedef {{camera: Camera, width: number, height: number, density: number}} Screen in CSS pixels
 */

export class Overlay {
  /** @type {Remote<Painter> | undefined} started on first use */
  #painter;
  /** @type {Tile | null} */
  #tile = null;
  /** @type {LayerName[] | null} null while there are no layers */
  #shown = null;
  #stale = false;
  #work = Promise.resolve();
  #screen;
  #redraw;

  /**
   * @param {() => Screen} screen
   * @param {() => void} redraw
   */
  constructor(screen, redraw) {
    this.#screen = screen;
    this.#redraw = redraw;
  }

  /**
   * @param {Layers} layers a mesh among them is handed over, and is empty afterwards
   * @param {LayerName[]} shown
   * @param {boolean} veiled whether to tone down what lies under them
   */
  show(layers, shown, veiled) {
    this.#painter ??= wrap(new Worker(new URL(PAINTER_WORKER, import.meta.url), { type: "module" }));
    const buffers = Object.values(layers.mesh ?? {}).map((array) => /** @type {ArrayBuffer} */ (array.data.buffer));
    this.#painter.load(transfer(layers, buffers), { colours: layerColours(), veiled });
    return this.choose(shown);
  }

  /** @param {LayerName[]} shown */
  choose(shown) {
    this.#shown = shown;
    return this.repaint();
  }

  clear() {
    if (this.#shown) this.#painter?.load(null);
    this.#shown = null;
    this.#setTile(null);
  }

  /**
   * Mark the vertex nearest to a point.
   * @param {[number, number]} point in the source
   */
  async pick(point) {
    const vertex = await this.#painter?.pick(point);
    await this.repaint();
    return vertex ?? null;
  }

  /** Draw again for the present camera. Calls that come while the worker is busy are answered together. */
  repaint() {
    this.#stale = true;
    this.#work = this.#work.then(async () => {
      if (!this.#stale || !this.#shown || !this.#painter) return;
      this.#stale = false;
      const screen = this.#screen();
      const { k, x, y } = screen.camera;
      const bitmap = await this.#painter.paint(screen, this.#shown);
      const box = { x: -x / k, y: -y / k, width: screen.width / k, height: screen.height / k };
      if (this.#shown) this.#setTile({ bitmap, box });
    });
    return this.#work;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   */
  draw(context, camera) {
    if (this.#tile) drawTile(context, this.#tile, camera);
  }

  /** @param {Tile | null} tile */
  #setTile(tile) {
    this.#tile?.bitmap.close();
    this.#tile = tile;
    this.#redraw();
  }
}
