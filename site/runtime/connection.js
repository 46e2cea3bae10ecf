/** The life of one worker, from its start to its end. No request to it is left waiting for ever. */
import { proxy, wrap } from "comlink";

/** @import { Fault, PythonWorker } from "./protocol.js" */

const CRASHED = "Python stopped unexpectedly. The browser may have run out of memory.";
const NOT_STARTED = "Python could not be loaded. Check your connection and try again.";

export class PythonError extends Error {
  /** @param {Fault} fault */
  constructor({ kind, message, type = "", traceback = "" }) {
    super(message);
    this.name = "PythonError";
    this.kind = kind;
    /** The name of the Python exception's class. */
    this.type = type;
    this.traceback = traceback;
  }
}

/**
 * @typedef {object} Listeners
 * @property {(progress: number, message: string) => void} onProgress
 * @property {() => void} onReady
 * @property {(message: string) => void} onFailure
 */

export class Connection {
  #worker = new Worker(new URL(PYTHON_WORKER, import.meta.url), {
    type: "module",
    name: "python",
  });
  /** @type {import("comlink").Remote<PythonWorker>} */
  #remote = wrap(this.#worker);
  #life = new AbortController();
  #running = false;
  #listeners;
  #booted;

  /** @param {Listeners} listeners */
  constructor(listeners) {
    this.#listeners = listeners;
    this.#worker.addEventListener("error", (event) => {
      event.preventDefault();
      this.#fail(this.#running ? { kind: "dead", message: CRASHED } : { kind: "load", message: NOT_STARTED });
    });
    this.#booted = this.#boot();
  }

  /** @param {AbortSignal} [signal] */
  ready(signal) {
    return this.ask(() => this.#booted, signal);
  }

  /**
   * Wait for the worker's answer, unless the worker ends or the signal aborts first.
   * @template T
   * @param {(worker: import("comlink").Remote<PythonWorker>) => Promise<T>} question
   * @param {AbortSignal} [signal]
   * @returns {Promise<T>}
   */
  async ask(question, signal) {
    const signals = signal ? [signal, this.#life.signal] : [this.#life.signal];
    for (const each of signals) each.throwIfAborted();
    const answered = new AbortController();
    try {
      return await new Promise((resolve, reject) => {
        for (const each of signals) each.addEventListener("abort", () => reject(each.reason), answered);
        question(this.#remote).then(resolve, reject);
      });
    } finally {
      answered.abort();
    }
  }

  /** @param {string} message  What the calls under way are told. */
  close(message) {
    this.#end({ kind: "dead", message });
  }

  async #boot() {
    const lifeLock = `erdlite worker ${Math.random()}`;
    const onProgress = proxy((/** @type {number} */ progress, /** @type {string} */ message) => {
      if (!this.#running && !this.#life.signal.aborted) this.#listeners.onProgress(progress, message);
    });
    const { fault } = await this.#remote.boot(onProgress, lifeLock);
    if (fault) return this.#fail(fault);
    if (this.#life.signal.aborted) return;
    this.#running = true;
    // No event tells of a worker that the browser ended. It holds this lock for life, so getting it means that.
    navigator.locks?.request(lifeLock, () => this.#fail({ kind: "dead", message: CRASHED })).catch(() => {});
    this.#listeners.onReady();
  }

  /** @param {Fault} fault */
  #fail(fault) {
    if (this.#life.signal.aborted) return;
    this.#end(fault);
    this.#listeners.onFailure(fault.message);
  }

  /** @param {Fault} fault */
  #end(fault) {
    this.#worker.terminate();
    this.#life.abort(new PythonError(fault));
  }
}
