/** The student's own image. Once opened, every figure of the lesson offers it. It never leaves the page. */

import { make } from "../dom.js";

const SIDE = 384; // as in figures/images.py

export const ownImage = {
  name: "",
  address: "",

  /**
   * Take the middle square of an image file, on white.
   * @param {File} file
   * @returns {Promise<string>} its data address
   */
  async open(file) {
    const image = make("img", { src: URL.createObjectURL(file) });
    try {
      await image.decode();
    } catch {
      throw new Error(`${file.name} is not an image that this browser can read. Try a PNG or a JPEG.`);
    } finally {
      URL.revokeObjectURL(image.src);
    }
    const canvas = make("canvas", { width: SIDE, height: SIDE });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    const [width, height] = [image.width, image.height].map(
      (side) => (side * SIDE) / Math.min(image.width, image.height),
    );
    Object.assign(context, { fillStyle: "white", imageSmoothingQuality: "high" }).fillRect(0, 0, SIDE, SIDE);
    context.drawImage(image, (SIDE - width) / 2, (SIDE - height) / 2, width, height);
    this.name = file.name;
    this.address = canvas.toDataURL();
    return this.address;
  },
};
