/** Starts Pyodide from our own host, with progress, and fails when Pyodide alone would hang or carry on. */
import { networkFetch, Store } from "./store.js";

/** @import { PyodideAPI } from "pyodide" */
/** @import { SiteFile } from "./store.js" */

const root = new URL("..", import.meta.url);
const store = new Store(root);

/** The share of the progress that downloading takes. */
const DOWNLOADING = 0.7;

/** A file could not be downloaded. */
export class DownloadError extends Error {}

/**
 * @param {(progress: number, message: string) => void} report
 * @returns {Promise<PyodideAPI>}
 */
export async function bootPyodide(report) {
  const wheels = RUNTIME.atStart.map((name) => `runtime/${RUNTIME.lock.packages[name].file_name}`);
  const paths = [`${RUNTIME.core}pyodide.asm.wasm`, `${RUNTIME.core}python_stdlib.zip`, ...wheels];
  const early = downloadAll(
    RUNTIME.files.filter((file) => paths.includes(file.path)),
    report,
  );
  answerFetches(RUNTIME.files, early);

  const core = store.address(RUNTIME.core);
  const modules = Promise.all([import(`${core}pyodide.mjs`), import(`${core}pyodide.asm.mjs`)]);
  const started = downloading(modules).then(([loader, runtime]) =>
    /** @type {typeof import("pyodide")} */ (loader).loadPyodide({
      indexURL: core,
      packageBaseUrl: store.address("runtime/"),
      lockFileContents: RUNTIME.lock,
      createPyodideModule: runtime.default,
      stdout: console.log,
      stderr: console.warn,
    }),
  );
  const downloaded = downloading(Promise.all(early.values())).then(() => report(DOWNLOADING, "Starting Python"));
  const [pyodide] = await Promise.race([Promise.all([started, downloaded]), compileFailure()]);
  // `loadPackage` would also link every extension module, and most are never used. Python links each at its import.
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  for (const [place, name] of RUNTIME.atStart.entries()) {
    const wheel = await fetch(store.address(wheels[place]));
    pyodide.unpackArchive(await wheel.arrayBuffer(), "zip", { extractDir });
    pyodide.loadedPackages[name] = "default channel";
  }
  return pyodide;
}

/**
 * Start every download at once, and report their sum.
 * @param {SiteFile[]} files
 * @param {(progress: number, message: string) => void} report
 */
function downloadAll(files, report) {
  const total = files.reduce((sum, file) => sum + file.size, 0);
  const received = files.map(() => 0);
  let shown = 0;
  /** @type {(which: number, bytes: number) => void} */
  const count = (which, bytes) => {
    received[which] = bytes;
    const share = received.reduce((sum, each) => sum + each) / total;
    if (share < shown + 0.01) return;
    shown = share;
    report(DOWNLOADING * share, "Downloading Python");
  };
  return new Map(files.map((file, which) => [file, store.obtain(file, (bytes) => count(which, bytes))]));
}

/**
 * Pyodide and micropip download with `fetch`. Answer them from the store, and let nothing out to other hosts.
 * @param {SiteFile[]} files
 * @param {Map<SiteFile, Promise<Response>>} early  Downloads under way. Each is handed over once and then forgotten.
 */
function answerFetches(files, early) {
  const unclaimed = new Map(early);
  self.fetch = async (input, options) => {
    const address = new URL(input instanceof Request ? input.url : input, location.href);
    if (address.origin !== location.origin) throw new TypeError(`This site never contacts other hosts: ${address}`);
    const file = files.find(({ path }) => store.address(path) === address.href);
    if (!file) return networkFetch(input, options);
    // The start reports an early download that fails. Pyodide would leave that uncaught, so it is kept waiting.
    const response = unclaimed.get(file)?.catch(() => new Promise(() => {})) ?? store.obtain(file);
    unclaimed.delete(file);
    return response;
  };
}

/**
 * Rejects if the browser cannot compile Python or find the memory for it. Pyodide only logs that, and waits for ever.
 * @returns {Promise<never>}
 */
function compileFailure() {
  const instantiate = WebAssembly.instantiateStreaming;
  return new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (source, imports) => {
      WebAssembly.instantiateStreaming = instantiate;
      const result = instantiate(source, imports);
      result.catch(reject);
      return result;
    };
  });
}

/**
 * @template T
 * @param {Promise<T>} download
 */
function downloading(download) {
  return download.catch((error) => Promise.reject(new DownloadError(error.message)));
}
