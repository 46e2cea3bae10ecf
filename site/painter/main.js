/** The worker that draws the studio's layers. */

import { expose, transfer } from "comlink";
import { drawLayers } from "../studio/layers/draw.js";
import { describeVertex, drawVertex, nearestVertex } from "./vertex.js";

/**
 * @import { Colours, LayerName, Layers } from "../studio/layers/draw.js"
 * @import { Screen } from "../studio/view/overlay.js"
 * @typedef {{colours: Colours, veiled: boolean}} Style
 */

export class Painter {
  /** @type {Layers | null} */
  #layers = null;
  /** @type {Style | undefined} */
  #style;
  /** @type {number | null} */
  #picked = null;

  /**
   * @param {Layers | null} layers
   * @param {Style} [style]
   */
  load(layers, style) {
    this.#layers = layers;
    this.#style = style;
    this.#picked = null;
  }

  /**
   * @param {Screen} screen
   * @param {LayerName[]} shown
   */
  paint({ camera, width, height, density }, shown) {
    const canvas = new OffscreenCanvas(Math.round(width * density), Math.round(height * density));
    // Kept off the graphics card, where a hundred thousand lines would stall the page's own frames.
    const settings = { willReadFrequently: true };
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d", settings));
    context.scale(density, density);
    if (this.#layers && this.#style?.veiled && shown.length) {
      // The triangles are dark and the other layers bright.
      context.fillStyle = shown.includes("triangles") ? "rgb(255 255 255 / 50%)" : "rgb(10 11 22 / 55%)";
      context.fillRect(camera.x, camera.y, camera.k * this.#layers.width, camera.k * this.#layers.height);
    }
    if (this.#layers) drawLayers(context, this.#layers, camera, { shown, colours: this.#style?.colours });
    if (this.#layers?.mesh && this.#picked !== null) drawVertex(context, this.#layers.mesh, this.#picked, camera);
    const bitmap = canvas.transferToImageBitmap();
    return transfer(bitmap, [bitmap]);
  }

  /** @param {[number, number]} point in the source */
  pick(point) {
    const mesh = this.#layers?.mesh;
    if (!mesh) return null;
    this.#picked = nearestVertex(mesh, point);
    return describeVertex(mesh, this.#picked);
  }
}

expose(new Painter());
