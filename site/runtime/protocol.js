/** What the page and the Python worker say to each other. */

/**
 * @typedef {Uint8Array | Uint8ClampedArray | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array
 *   | Float32Array | Float64Array} TypedArray
 */

/**
 * A NumPy array, in row-major order.
 * @template {TypedArray} [Data=TypedArray]
 * @typedef {{ data: Data, shape: number[] }} NdArray
 */

/**
 * Why a call failed. "user": an ErdliteError. "memory": Python ran out. "python": any other exception.
 * "load": Python or a package could not be loaded. "dead": the worker crashed, or was stopped or restarted.
 * @typedef {{ kind: "user" | "memory" | "python" | "load" | "dead", message: string, type?: string, traceback?: string }} Fault
 */

/**
 * The outcome of one turn of a call: an item that it yielded, its result once it is `done`, or a fault.
 * @typedef {{ done?: boolean, value?: unknown, fault?: Fault, warnings?: string[] }} Reply
 */

/** @typedef {{ module: string, name: string, args: unknown[], kwargs: Record<string, unknown> }} Request */

/**
 * @typedef {object} PythonWorker
 * @property {(onProgress: (progress: number, message: string) => void, lifeLock: string) => Promise<Reply>} boot
 * @property {(name: string) => Promise<Reply>} install
 * @property {(id: number, request?: Request) => Promise<Reply>} advance  Runs a call to its next yield or its end.
 * @property {(id: number) => void} close
 * @property {() => void} ping
 */

export {};
