/** A file or a sample that can be opened. The page keeps its bytes, so it outlives a restart of Python. */

import { fetchPart } from "./catalog.js";
import { decodeTracks } from "./frames.js";

/** @import { Sample } from "./catalog.js" */
/** @import { Frame, Track } from "./frames.js" */
/** @typedef {{still: ArrayBuffer} | {tracks: Frame[][]}} Decoded By the browser: a PNG, or the frames of each track. */
/** @typedef {{box: [number, number, number, number], size: [number, number]}} Trim Cut out the box, then resize. */

const MOST_BYTES = 300e6;
const MOST_DECODED_PIXELS = 64e6;
/** Safari refuses a larger canvas. */
const MOST_CANVAS_PIXELS = 4096 * 4096;

/** The file itself is at fault, so trying again will not help. */
export class FileFault extends Error {}

let keys = 0;

export class Source {
  /** Names this content to Python. Two files of one name get two keys. */
  key = ++keys;
  /** @type {Trim | null} */
  trim = null;
  /** Why it could not be opened. */
  fault = "";
  /** @type {Blob | undefined} */
  #content;
  #origin;

  /** @param {File | Sample} origin */
  constructor(origin) {
    this.#origin = origin;
    this.sample = origin instanceof File ? null : origin.name;
    this.name = origin instanceof File ? origin.name : origin.file;
  }

  /** The name without its extension. */
  get stem() {
    return this.name.replace(/(?<=.)\.[^.]*$/, "");
  }

  /** @param {Trim} trim of the image as it is now, which may be trimmed already */
  setTrim({ box, size }) {
    if (this.trim) {
      const [left, top, width, height] = this.trim.box;
      const ratios = [width / this.trim.size[0], height / this.trim.size[1]];
      const [x, y, across, down] = box.map((length, at) => Math.floor(length * ratios[at % 2] + 1e-6));
      box = [left + x, top + y, across, down];
    }
    this.trim = { box, size };
    this.key = ++keys;
  }

  async content() {
    const origin = this.#origin;
    this.#content ??= await (origin instanceof File ? copyOf(origin) : fetchPart(origin.address));
    return this.#content;
  }

  /**
   * The image as the browser decodes it.
   * @param {number} most pixels; a larger image is shrunk
   * @returns {Promise<{bitmap: ImageBitmap, width: number, height: number} | null>} null if the browser cannot
   */
  async decode(most) {
    const content = await this.content();
    if (!(await isSafeToDecode(content))) return null;
    const image = await createImageBitmap(content).catch(() => null);
    if (!image) return null;
    const { width, height } = image;
    if (width * height <= most) return { bitmap: image, width, height };
    const [resizeWidth, resizeHeight] = sizeWithin(image, most);
    const bitmap = await createImageBitmap(image, { resizeWidth, resizeHeight, resizeQuality: "high" });
    image.close();
    return { bitmap, width, height };
  }

  /**
   * The image by way of the browser's decoders.
   * @param {Track[]} tracks of the file, if it is an animation; where they cannot be decoded, its first frame is given
   * @returns {Promise<{decoded: Decoded, shrunk: boolean} | null>} null if the browser cannot decode it
   */
  async transcode(tracks) {
    const animation = await decodeTracks(await this.content(), tracks);
    if (animation) return { decoded: { tracks: animation }, shrunk: false };
    const first = await this.decode(MOST_CANVAS_PIXELS);
    if (!first) return null;
    const canvas = new OffscreenCanvas(first.bitmap.width, first.bitmap.height);
    canvas.getContext("2d")?.drawImage(first.bitmap, 0, 0);
    first.bitmap.close();
    const still = await (await canvas.convertToBlob()).arrayBuffer();
    return { decoded: { still }, shrunk: canvas.width < first.width };
  }
}

/**
 * @param {{width: number, height: number}} size
 * @param {number} most pixels
 * @returns {[number, number]} the largest size of that shape, and no larger than it was, within the limit
 */
export function sizeWithin({ width, height }, most) {
  const ratio = Math.min(Math.sqrt(most / (width * height)), 1);
  const newWidth = Math.min(Math.max(1, Math.floor(width * ratio)), most);
  return [newWidth, Math.max(1, Math.min(Math.floor(height * ratio), Math.floor(most / newWidth)))];
}

/**
 * A small file can declare a size that would take the tab down. Loading an `img` reads that size and decodes nothing.
 * @param {Blob} content
 */
async function isSafeToDecode(content) {
  const image = new Image();
  image.src = URL.createObjectURL(content);
  await new Promise((resolve) => Object.assign(image, { onload: resolve, onerror: resolve }));
  URL.revokeObjectURL(image.src);
  const pixels = image.naturalWidth * image.naturalHeight;
  return pixels > 0 && pixels <= MOST_DECODED_PIXELS;
}

/**
 * A `File` stops being readable if it changes on the disk. A copy does not.
 * @param {File} file
 */
async function copyOf(file) {
  if (file.size > MOST_BYTES) throw new FileFault("the file is too large for a browser; use the erdlite command");
  try {
    return await new Response(file.stream()).blob();
  } catch {
    throw new FileFault("it is a folder, or the browser may not read it");
  }
}
