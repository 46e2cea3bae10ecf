/** Reads what figures/encode.py writes. */

/** @type {Record<string, new (buffer: ArrayBuffer) => ArrayBufferView>} */
const ARRAYS = { uint8: Uint8Array, int32: Int32Array, float32: Float32Array };

/** @param {string} text */
function bytes(text) {
  const binary = atob(text);
  const result = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) result[i] = binary.charCodeAt(i);
  return result;
}

/**
 * @param {string} json
 * @returns {Promise<any>} plain data, with an ImageBitmap for each image
 */
export async function decode(json) {
  /** @type {Promise<unknown>[]} */
  const images = [];
  /** @param {any} parent */
  function revive(parent) {
    for (const key of Array.isArray(parent) ? parent.keys() : Object.keys(parent)) {
      const value = parent[key];
      if (typeof value !== "object" || value === null) continue;
      if ("$number" in value) parent[key] = Number(value.$number);
      else if ("$array" in value)
        parent[key] = { data: new ARRAYS[value.type](bytes(value.$array).buffer), shape: value.shape };
      else if ("$png" in value) {
        const bitmap = createImageBitmap(new Blob([bytes(value.$png)], { type: "image/png" }));
        images.push(bitmap.then((image) => Object.assign(parent, { [key]: image })));
      } else revive(value);
    }
  }
  const root = [JSON.parse(json)];
  revive(root);
  await Promise.all(images);
  return root[0];
}
