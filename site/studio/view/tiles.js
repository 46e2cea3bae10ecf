/** Bitmaps that know which part of the picture they show, so that they can move with the camera. */

import { imageData } from "../layers/raster.js";

/**
 * @import { Camera, Raster } from "../layers/draw.js"
 * @typedef {{width: number, height: number}} Size
 * @typedef {{x: number, y: number, width: number, height: number}} Box in source pixels, from the picture's corner
 * @typedef {object} Tile
 * @property {ImageBitmap} bitmap
 * @property {Box} box
 * @property {boolean} [blocky] whether large pixels are drawn as squares
 * @typedef {object} Sight A window on the picture as it would be at the size `whole`.
 * @property {[number, number]} whole
 * @property {[number, number, number, number]} window left, top, width and height
 * @typedef {Raster | Uint8Array} Pixels RGBA, or a PNG file where there is a colour profile to apply
 */

/** @param {Pixels} pixels */
export function toBitmap(pixels) {
  const isFile = pixels instanceof Uint8Array;
  return createImageBitmap(isFile ? new Blob([/** @type {BlobPart} */ (pixels)]) : imageData(pixels));
}

/**
 * @param {ImageBitmap} bitmap
 * @param {Size} picture
 * @returns {Tile} one that covers the picture
 */
export function wholeTile(bitmap, { width, height }, blocky = false) {
  return { bitmap, box: { x: 0, y: 0, width, height }, blocky };
}

/**
 * @param {Size} picture
 * @param {Box} box
 * @param {number} k output pixels for each source pixel
 * @returns {Sight}
 */
export function sightOf(picture, box, k) {
  /** @param {number} start @param {number} length @param {number} side */
  const span = (start, length, side) => {
    const whole = Math.max(1, Math.round(side * k));
    const first = Math.min(Math.floor((start * whole) / side), whole - 1);
    const last = Math.min(Math.ceil(((start + length) * whole) / side), whole);
    return [whole, first, Math.max(1, last - first)];
  };
  const [wholeWidth, left, width] = span(box.x, box.width, picture.width);
  const [wholeHeight, top, height] = span(box.y, box.height, picture.height);
  return { whole: [wholeWidth, wholeHeight], window: [left, top, width, height] };
}

/**
 * @param {Size} picture
 * @param {Sight} sight
 * @returns {Box}
 */
export function boxOf(picture, { whole, window: [left, top, width, height] }) {
  const [across, down] = [picture.width / whole[0], picture.height / whole[1]];
  return { x: left * across, y: top * down, width: width * across, height: height * down };
}

/** @param {Sight} sight */
export function isWhole({ whole, window }) {
  return whole[0] === window[2] && whole[1] === window[3];
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Tile} tile
 * @param {Camera} camera in the canvas's own pixels
 * @param {{replace?: boolean}} [how] whether to clear what is under the tile, which would show through its alpha
 */
export function drawTile(context, { bitmap, box, blocky }, { k, x, y }, { replace = false } = {}) {
  // A tile made for this zoom lands on whole pixels at its own size, and so is not blurred.
  /** @param {number} length @param {number} own */
  const snap = (length, own) => (Math.abs(length - own) <= 1 ? own : length);
  const [left, top] = [Math.round(x + k * box.x), Math.round(y + k * box.y)];
  const [width, height] = [snap(k * box.width, bitmap.width), snap(k * box.height, bitmap.height)];
  if (replace) context.clearRect(left, top, width, height);
  context.imageSmoothingEnabled = !blocky || width < 2 * bitmap.width;
  context.drawImage(bitmap, left, top, width, height);
}
