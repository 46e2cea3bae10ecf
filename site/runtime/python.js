/** Python for the page: calls functions in a worker that runs Pyodide. */
import { Connection, PythonError } from "./connection.js";

export { PythonError };

/**
 * @template {import("./protocol.js").TypedArray} [Data=import("./protocol.js").TypedArray]
 * @typedef {import("./protocol.js").NdArray<Data>} NdArray
 */

/** @typedef {{ phase: "loading" | "ready" | "failed" | "stopped", progress: number, message: string }} State */

/**
 * @typedef {object} CallOptions
 * @property {Record<string, unknown>} [kwargs]
 * @property {(item: any) => void} [onItem]  Gets each item that a generator yields.
 * @property {(text: string) => void} [onWarning]  Gets the text of each ErdliteWarning.
 * @property {AbortSignal} [signal]  Rejects the call at once, and closes a generator at its next yield.
 */

/** One Python interpreter, with NumPy, Pillow and erdlite. It starts loading as soon as it is made. */
export class Python {
  /** @type {State} */
  state = { phase: "loading", progress: 0, message: "Downloading Python" };
  #onState;
  #connection;
  #calls = 0;

  /** @param {{ onState?: (state: State) => void }} [options] */
  constructor({ onState } = {}) {
    this.#onState = onState;
    this.#connection = this.#connect();
  }

  /** Resolves once Python is running. Rejects if it could not be loaded, or has died since. */
  async ready() {
    await this.#connection.ready();
  }

  /**
   * Call a Python function, once Python is ready, and return its result. A package that the site hosts is loaded
   * when one of its modules is first called.
   *
   * JSON values pass as they are, `Uint8Array` and `ArrayBuffer` as bytes, and `{ data, shape }` and other typed
   * arrays as NumPy arrays. The page asks a generator for one item at a time, so other calls run in between.
   *
   * @param {string} module
   * @param {string} name
   * @param {unknown[]} [args]
   * @param {CallOptions} [options]
   * @returns {Promise<any>}
   */
  async call(module, name, args = [], { kwargs = {}, onItem, onWarning, signal } = {}) {
    const connection = this.#connection;
    const id = ++this.#calls;
    /** @type {import("./protocol.js").Request | undefined} */
    let request = { module, name, args, kwargs };
    await connection.ready(signal);
    try {
      for (;;) {
        const reply = await connection.ask((worker) => worker.advance(id, request), signal);
        request = undefined;
        for (const text of reply.warnings ?? []) onWarning?.(text);
        if (reply.fault) throw new PythonError(reply.fault);
        if (reply.done) return reply.value;
        onItem?.(reply.value);
      }
    } catch (error) {
      connection.ask((worker) => worker.close(id)).catch(() => {}); // a dead worker has nothing left to close
      throw error;
    }
  }

  /**
   * Install a package that the site hosts but does not load at the start.
   * @param {"micropip" | "scipy"} name
   */
  async install(name) {
    const connection = this.#connection;
    await connection.ready();
    const { fault } = await connection.ask((worker) => worker.install(name));
    if (fault) throw new PythonError(fault);
  }

  /**
   * Whether the worker answers in time. One that is inside a long or endless Python call does not.
   * @param {number} milliseconds
   */
  responds(milliseconds) {
    const answer = this.#connection.ask((worker) => worker.ping(), AbortSignal.timeout(milliseconds));
    return answer.then(
      () => true,
      () => false,
    );
  }

  /** Start again with a new interpreter. Calls under way are rejected, and all that Python held is lost. */
  restart() {
    this.#connection.close("Python was restarted.");
    this.#connection = this.#connect();
    this.#report({ phase: "loading", progress: 0, message: "Starting Python" });
  }

  /** End the worker and free its memory. */
  stop() {
    this.#connection.close("Python was stopped.");
    this.#report({ phase: "stopped", progress: 0, message: "Python was stopped." });
  }

  #connect() {
    return new Connection({
      onProgress: (progress, message) => this.#report({ phase: "loading", progress, message }),
      onReady: () => this.#report({ phase: "ready", progress: 1, message: "Python is ready" }),
      onFailure: (message) => this.#report({ phase: "failed", progress: 0, message }),
    });
  }

  /** @param {State} state */
  #report(state) {
    this.state = state;
    this.#onState?.(state);
  }
}
