/** The exercise. The student's code runs in a Python of its own, so stopping it or breaking it leaves the figures be. */

import { Python } from "../runtime/python.js";
import { decode } from "./decode.js";
import { find, make, messageOf, tell } from "./dom.js";

const PATIENCE = 5000; // milliseconds before we suggest that a loop is endless

/**
 * @param {HTMLElement} element
 * @param {Record<string, string>} sources
 * @param {import("./lesson.js").Notebook} notebook
 */
export async function startExercise(element, sources, notebook) {
  const holder = find(".editor", element);
  const starter = holder.textContent ?? "";
  const [runButton, stopButton, restartButton] = ["run", "stop", "restart"].map((action) =>
    find(`[data-action=${action}]`, element),
  );
  /** @type {Python | undefined} */
  let python;
  /** @type {AbortController | undefined} */
  let running;

  /**
   * @param {"busy" | "passed" | "failed" | "stopped"} outcome
   * @param {string} message
   */
  function report(outcome, message) {
    const verdict = find(".verdict", element);
    verdict.dataset.outcome = outcome;
    verdict.textContent = message;
    runButton.ariaDisabled = String(outcome === "busy");
    stopButton.toggleAttribute("disabled", outcome !== "busy");
  }

  /**
   * @param {string} code
   * @param {AbortSignal} signal
   */
  async function judge(code, signal) {
    python ??= new Python();
    const own = python;
    report("busy", "Starting Python for your code…");
    await own.ready();
    if (/^[^#\n]*\b(import|from)\b[^#\n]*\bscipy\b/m.test(code)) {
      report("busy", "Fetching SciPy, which is a large download the first time…");
      await own.install("scipy");
    }
    signal.throwIfAborted();
    report("busy", "Running…");
    const timer = setTimeout(() => report("busy", "Still running. If a loop never ends, press Stop."), PATIENCE);
    try {
      return await decode(await own.call("figures.serve", "check", [sources, code], { signal }));
    } finally {
      clearTimeout(timer);
    }
  }

  /** @param {string} code */
  async function run(code) {
    if (running) return;
    running = new AbortController();
    const { signal } = running;
    showOutput(element, "", []);
    try {
      const { passed, message, printed, shown } = await judge(code, signal);
      signal.throwIfAborted();
      report(passed ? "passed" : "failed", `${passed ? "Correct." : "Not yet."} ${message}`);
      showOutput(element, printed, shown);
      if (passed) notebook.write(() => ({ solved: true }));
    } catch (error) {
      if (signal.aborted) return;
      stop(`Python could not finish: ${messageOf(error)} Your code is safe. Run it again to retry.`);
    }
    running = undefined;
  }

  /** @param {string} message */
  function stop(message) {
    running?.abort();
    running = undefined;
    python?.stop();
    python = undefined;
    report("stopped", message);
  }

  stopButton.onclick = () => {
    stop("Stopped. Your code is as you left it.");
    runButton.focus();
  };

  try {
    const { createEditor } = await import("./editor.js");
    const editor = createEditor(holder, notebook.read().code ?? starter, {
      onChange: (code) => notebook.write(() => ({ code })),
      onRun: run,
    });
    runButton.onclick = () => run(editor.read());
    restartButton.onclick = () => {
      editor.replace(starter);
      stop("Back to the starting code, in a fresh Python. Undo, in the editor, brings your code back.");
    };
  } catch (error) {
    report("stopped", `The editor could not be loaded. Reload the page. (${messageOf(error)})`);
  }
}

/**
 * @param {HTMLElement} element
 * @param {string} printed
 * @param {ImageBitmap[]} images those that the code passed to `show`
 */
function showOutput(element, printed, images) {
  tell(find(".printed", element), printed);
  const canvases = images.map((image, index) => {
    const { width, height } = image;
    const canvas = make("canvas", { width, height, role: "img", ariaLabel: `Picture ${index + 1} from your code` });
    canvas.getContext("2d")?.drawImage(image, 0, 0);
    return canvas;
  });
  find(".shown", element).replaceChildren(...canvases);
}
