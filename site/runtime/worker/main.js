/** The worker that runs Python. The page's side is ../python.js. */
import { expose, transfer } from "comlink";
import { withLock } from "../locks.js";
import { STARTING_LOCK } from "../names.js";
import { bootPyodide, DownloadError } from "./boot.js";
import callsSource from "./calls.py";
import { decodeReply, encodeRequest } from "./values.js";

/** @import { PyProxy } from "pyodide/ffi" */
/** @import { PythonWorker, Reply } from "../protocol.js" */

/** @type {import("pyodide").PyodideAPI} */
let pyodide;
/** @type {Record<"begin" | "advance" | "close" | "settle", (...args: unknown[]) => any>} */
let calls;
let turns = 0;

/** @param {(progress: number, message: string) => void} report */
async function start(report) {
  pyodide = await bootPyodide(report);
  report(0.9, "Importing NumPy and erdlite");
  const scope = pyodide.toPy({ __name__: "calls" });
  pyodide.runPython(callsSource, { globals: scope, filename: "calls.py" });
  calls = {
    begin: scope.get("begin"),
    advance: scope.get("advance"),
    close: scope.get("close"),
    settle: scope.get("settle"),
  };
}

/** Resolves at the first second in which no call was served, or after five minutes of work without one. */
async function firstPause() {
  const latest = Date.now() + 300_000;
  for (let seen = -1; seen !== turns && Date.now() < latest; ) {
    seen = turns;
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}

/**
 * Load one of the site's packages, unless it is loaded. Pyodide does not throw when it cannot.
 * @param {string} name
 */
async function load(name) {
  /** @type {string[]} */
  const errors = [];
  await pyodide.loadPackage(name, { messageCallback: () => {}, errorCallback: (text) => errors.push(text) });
  if (!(name in pyodide.loadedPackages)) throw new DownloadError(errors.join(" "));
}

/**
 * @param {string} what
 * @param {unknown} error
 * @returns {Reply}
 */
function loadFault(what, error) {
  console.warn(error);
  const cause = String(error instanceof Error ? error.message : error).trim();
  const message =
    error instanceof DownloadError
      ? `${what} could not be downloaded. Check your connection and try again.`
      : `${what} could not start in this browser (${cause.split("\n").at(-1)}).`;
  return { fault: { kind: "load", message, traceback: cause } };
}

/**
 * After a fatal error, such as an overflow of the stack, Pyodide cannot be used again. An uncaught error tells the page.
 * @param {any} error
 */
function isFatal(error) {
  if (error?.pyodide_fatal_error) reportError(error);
  return Boolean(error?.pyodide_fatal_error);
}

self.addEventListener("unhandledrejection", (event) => isFatal(event.reason));

/** @type {PythonWorker} */
const worker = {
  async boot(report, lifeLock) {
    try {
      withLock(lifeLock, () => new Promise(() => {}));
      const started = start(report);
      withLock(STARTING_LOCK, () => started.then(firstPause, () => {}), "shared");
      await started;
      return {};
    } catch (error) {
      return loadFault("Python", error);
    }
  },

  async install(name) {
    try {
      await load("micropip");
      await pyodide.runPythonAsync(`await __import__("micropip").install(${JSON.stringify(name)})`);
      if (name in pyodide.loadedPackages) return {};
      throw new Error(`${name} was not installed`);
    } catch (error) {
      return loadFault(name, new DownloadError(String(error)));
    }
  },

  async advance(id, request) {
    const needed = request?.module.split(".")[0] ?? "";
    try {
      if (Object.hasOwn(pyodide.lockfile.packages, needed) && !(needed in pyodide.loadedPackages)) await load(needed);
      if (request) calls.begin(id, ...encodeRequest(request));
      /** @type {PyProxy} */
      const encoded = calls.advance(id) ?? (await calls.settle(id));
      return transfer(...decodeReply(encoded));
    } catch (error) {
      if (error instanceof DownloadError) return loadFault(`The Python package "${needed}"`, error);
      if (isFatal(error)) return new Promise(() => {}); // the page rejects the call when it hears of the crash
      const kind = error instanceof RangeError ? "memory" : "python";
      return { fault: { kind, message: String(error) } };
    } finally {
      turns++;
    }
  },

  close: (id) => calls.close(id),

  ping() {},
};

expose(worker);
