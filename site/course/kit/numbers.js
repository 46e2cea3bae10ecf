/** Numbers for readouts and handles. */

/**
 * A number as it is printed: with a true minus sign, never "-0", "∞" for infinity, and a dash for null.
 * @param {number | null} value
 * @param {number} digits after the point
 */
export function fixed(value, digits = 0) {
  if (value === null) return "–";
  const size = Math.abs(value).toFixed(digits);
  return (value < 0 && Number(size) !== 0 ? "−" : "") + size.replace("Infinity", "∞");
}

/**
 * "1 flip", "2 flips".
 * @param {number} amount
 * @param {string} one
 * @param {string} many
 */
export function count(amount, one, many = `${one}s`) {
  return `${amount.toLocaleString("en")} ${amount === 1 ? one : many}`;
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
