/** Values on their way to and from Python: JSON text, with binary data beside it. calls.py is the other half. */

/** @import { PyBuffer, PyProxy } from "pyodide/ffi" */
/** @import { Reply, Request } from "../protocol.js" */

/** The key of an object that stands for something that JSON cannot hold. */
const TAG = "$erdlite";

const ARRAY_TYPES = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

/**
 * @param {Request} request
 * @returns {[string, Uint8Array[]]}
 */
export function encodeRequest(request) {
  /** @type {Uint8Array[]} */
  const buffers = [];
  /** @param {ArrayBufferView} view */
  const add = (view) => buffers.push(new Uint8Array(view.buffer, view.byteOffset, view.byteLength)) - 1;
  /** @type {(data: ArrayBufferView, shape: number[]) => object} */
  const array = (data, shape) => ({ [TAG]: "array", buffer: add(data), dtype: dtypeOf(data), shape });

  const text = JSON.stringify(request, (_, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) return { [TAG]: "number", text: String(value) };
    if (value instanceof ArrayBuffer) return { [TAG]: "bytes", buffer: add(new Uint8Array(value)) };
    if (value instanceof Uint8Array) return { [TAG]: "bytes", buffer: add(value) };
    if (ArrayBuffer.isView(value)) return array(value, [-1]);
    if (ArrayBuffer.isView(value?.data) && Array.isArray(value.shape)) return array(value.data, value.shape);
    return value;
  });
  return [text, buffers];
}

/**
 * Copy a reply out of Python's memory, and free it there.
 * @param {PyProxy} encoded  A list: the JSON text, then each buffer.
 * @returns {[Reply, ArrayBuffer[]]}  The reply, and the buffers in it, to transfer.
 */
export function decodeReply(encoded) {
  try {
    const buffers = Array.from({ length: encoded.length - 1 }, (_, index) => copyOut(encoded.get(index + 1)));
    const reply = JSON.parse(encoded.get(0), (_, value) => {
      const tag = value?.[TAG];
      if (tag === "number") return Number(value.text);
      if (tag === "bytes") return new Uint8Array(buffers[value.buffer]);
      if (tag !== "array") return value;
      const Type = ARRAY_TYPES[/** @type {keyof typeof ARRAY_TYPES} */ (value.dtype)];
      return { data: new Type(buffers[value.buffer]), shape: value.shape };
    });
    return [reply, buffers];
  } finally {
    encoded.destroy();
  }
}

/** @param {PyBuffer} bytes */
function copyOut(bytes) {
  const view = bytes.getBuffer("u8");
  try {
    return view.data.slice().buffer;
  } finally {
    view.release();
    bytes.destroy();
  }
}

/** @param {ArrayBufferView} data */
function dtypeOf(data) {
  if (data instanceof Uint8ClampedArray) return "uint8";
  const found = Object.entries(ARRAY_TYPES).find(([, Type]) => data instanceof Type);
  if (!found) throw new TypeError(`A ${data.constructor.name} cannot be passed to Python`);
  return found[0];
}
