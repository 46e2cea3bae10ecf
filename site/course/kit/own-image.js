/** The student's own images. Once one is opened, every figure of the lesson offers it. It never leaves the page. */

import { make } from "../dom.js";

/**
 * @typedef {object} OwnImage
 * @property {string} name
 * @property {string} address its data address, which `load_picture` takes
 * @property {string} note what the figures do with it that the student might not expect; may be empty
 */

const SIDE = 384; // pixels, as in figures/images.py
const LEAST_ORIGINAL = SIDE / 2; // likewise
const LIGHT_LEVEL = 200; // of 255. Artwork that is lighter than this on average would be hard to see on white.
const DARK_BACKGROUND = "#303030";

/** In the order in which they were opened. @type {OwnImage[]} */
export const ownImages = [];

/**
 * Take the whole of an image file, on a plain background. It is shrunk to fit the figures, and never enlarged.
 * @param {File} file
 * @returns {Promise<string>} its data address
 */
export async function openOwnImage(file) {
  const image = await decodeFile(file);
  const fitting = SIDE / Math.max(image.width, image.height);
  const scale = file.type === "image/svg+xml" ? fitting : Math.min(fitting, 1);
  const [width, height] = [image.width, image.height].map((side) => Math.max(1, Math.round(side * scale)));
  const canvas = make("canvas", { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, width, height);
  const dark = needsDarkBackground(context.getImageData(0, 0, width, height).data);
  context.globalCompositeOperation = "destination-over";
  context.fillStyle = dark ? DARK_BACKGROUND : "white";
  context.fillRect(0, 0, width, height);

  const address = canvas.toDataURL();
  if (ownImages.some((own) => own.address === address)) return address;
  let name = file.name;
  for (let copy = 2; ownImages.some((own) => own.name === name); copy++) name = `${file.name} (${copy})`;
  const notes = [
    Math.max(width, height) < LEAST_ORIGINAL &&
      `${name} has only ${width} × ${height} pixels. There is no larger original to compare an enlargement with, so enlargements get no score (–). For scores, open a picture at least ${LEAST_ORIGINAL} pixels across.`,
    width !== height && "The picture is shown whole, with margins that make it square.",
    dark && "The picture is light, so its transparent parts are shown dark grey.",
  ];
  ownImages.push({ name, address, note: notes.filter(Boolean).join(" ") });
  return address;
}

/** @param {File} file */
async function decodeFile(file) {
  const image = make("img", { src: URL.createObjectURL(file) });
  try {
    await image.decode();
    return image;
  } catch {
    throw new Error(`${file.name} is not an image that this browser can read. Try a PNG or a JPEG.`);
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/**
 * Whether the artwork is light where it meets transparency, so that its outline would be lost on white.
 * @param {Uint8ClampedArray} rgba
 */
function needsDarkBackground(rgba) {
  let [sum, count] = [0, 0];
  for (let at = 4; at < rgba.length; at += 4) {
    const [before, here] = [rgba[at - 1] >= 128, rgba[at + 3] >= 128];
    if (before === here) continue;
    const solid = here ? at : at - 4;
    sum += Math.min(rgba[solid], rgba[solid + 1], rgba[solid + 2]);
    count++;
  }
  return sum > LIGHT_LEVEL * count;
}
