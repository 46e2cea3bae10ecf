/** The layers that are made of pixels. */

/** @import { Camera, Context, Raster } from "./draw.js" */

/** @type {WeakMap<Raster, OffscreenCanvas>} */
const canvases = new WeakMap();

/**
 * @param {Raster} raster RGBA
 * @returns {ImageData} the same bytes, not a copy
 */
export function imageData({ data, shape: [height, width] }) {
  const buffer = /** @type {ArrayBuffer} */ (data.buffer);
  return new ImageData(new Uint8ClampedArray(buffer, data.byteOffset, data.length), width, height);
}

/** @param {Raster} raster RGBA */
export function imageCanvas(raster) {
  return cached(raster, (context) => context.putImageData(imageData(raster), 0, 0));
}

/**
 * One colour, with an opacity that follows the raster.
 * @param {Raster} raster one byte a pixel
 * @param {string} colour
 * @param {(byte: number) => number} opacity from 0 to 1
 */
export function tintedCanvas(raster, colour, opacity) {
  return cached(raster, (context) => {
    const mask = new ImageData(raster.shape[1], raster.shape[0]);
    for (let i = 0; i < raster.data.length; i++) mask.data[4 * i + 3] = 255 * opacity(raster.data[i]);
    context.putImageData(mask, 0, 0);
    context.globalCompositeOperation = "source-in";
    context.fillStyle = colour;
    context.fillRect(0, 0, raster.shape[1], raster.shape[0]);
  });
}

/**
 * Stretch a canvas over the source. Large pixels are drawn as squares, so that they can be counted.
 * @param {Context} context
 * @param {OffscreenCanvas} canvas
 * @param {{width: number, height: number}} source
 * @param {Camera} camera
 */
export function drawRaster(context, canvas, source, { k, x, y }) {
  context.imageSmoothingEnabled = k * source.width < 2 * canvas.width;
  context.drawImage(canvas, x, y, k * source.width, k * source.height);
}

/**
 * @param {Raster} raster
 * @param {(context: OffscreenCanvasRenderingContext2D) => void} paint
 */
function cached(raster, paint) {
  let canvas = canvases.get(raster);
  if (!canvas) {
    canvas = new OffscreenCanvas(raster.shape[1], raster.shape[0]);
    paint(/** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d")));
    canvases.set(raster, canvas);
  }
  return canvas;
}
