/** How many more Pythons this device has room for. */

const GIB = 2 ** 30;
/** In bytes: what the page may take in all, what a Python needs to fit a tile, and what the first needs for a pixel. */
const MEMORY = { most: 1.5 * GIB, python: 300 * 2 ** 20, pixel: 62 };
/** The share of the device's memory that the page may take. A phone closes a page that takes half. */
const DEVICE_SHARE = 0.35;
/** In GiB: the memory assumed of a phone or tablet whose browser does not report it. No browser on iOS does. */
const UNKNOWN_PHONE_MEMORY = 2;

/** @param {number} pixels of the images that the first Python holds */
export function helperCapacity(pixels) {
  const reported = /** @type {{deviceMemory?: number}} */ (navigator).deviceMemory;
  const device = reported ?? (matchMedia("(pointer: coarse)").matches ? UNKNOWN_PHONE_MEMORY : Infinity);
  const spare = Math.min(MEMORY.most, DEVICE_SHARE * device * GIB) - MEMORY.python - pixels * MEMORY.pixel;
  return Math.max(Math.min(Math.floor(spare / MEMORY.python), navigator.hardwareConcurrency - 1), 0);
}
