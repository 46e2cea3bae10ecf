/** The exercise. The student's code runs in a Python of its own, so stopping it or breaking it leaves the figures be. */

import { Python } from "../runtime/python.js";
import { Borrowing } from "./borrowing.js";
import { decode } from "./decode.js";
import { find, make, messageOf, tell } from "./dom.js";
import { Figure } from "./kit/figure.js";
import { passing } from "./progress.js";
import { hasOthers, yours } from "./yours.js";

/**
 * @typedef {object} ExerciseData
 * @property {string} solution
 * @property {import("./kit/figure.js").FirstFrame | null} frame of the figure that the code drives
 * @property {import("./borrowing.js").Loan[]} borrows what `mine` holds
 */

const PATIENCE = 5000; // milliseconds before we suggest that a loop is endless
const IMPORTS_SCIPY = /^[^#\n]*\b(import|from)\b[^#\n]*\bscipy\b/m;

/**
 * @param {HTMLElement} element
 * @param {import("./lesson.js").LessonData} data
 * @param {import("./lesson.js").Notebook} notebook
 * @param {boolean} editable false for the printable form, which has no editor
 */
export async function startExercise(element, { sources, exercise }, notebook, editable) {
  const holder = find(".editor", element);
  const starter = holder.textContent ?? "";
  const [runButton, stopButton, restartButton, restoreButton] = ["run", "stop", "restart", "restore"].map((action) =>
    find(`[data-action=${action}]`, element),
  );
  /** @type {Python | undefined} */
  let python;
  /** @type {AbortController | undefined} */
  let running;
  const borrowing = new Borrowing(find(".borrowed", element), exercise.borrows, notebook);
  const figure = exercise.frame && new Figure(find(".yours", element), exercise.frame, notebook, demonstrate);
  let drawing = false;
  const offerStop = () => stopButton.toggleAttribute("disabled", !running && !drawing);

  /**
   * @param {"busy" | "passed" | "failed" | "stopped"} outcome
   * @param {string} message
   */
  function report(outcome, message) {
    const verdict = find(".verdict", element);
    verdict.dataset.outcome = outcome;
    verdict.textContent = message;
    runButton.ariaDisabled = String(outcome === "busy");
    offerStop();
  }

  /**
   * @param {import("./progress.js").Run} run
   * @param {ImageBitmap[]} shown
   */
  function showRun({ code, passed, message, printed }, shown) {
    report(passed ? "passed" : "failed", `${passed ? "Correct." : "Not yet."} ${message}`);
    showOutput(element, printed, shown);
    figure?.set({ code });
  }

  /** Say whether the verdict is about the code in the editor, and offer the code that passed if it is not there. */
  function compareDraft() {
    const { code = starter, run, passed, unconfirmed } = notebook.read();
    const earlier = passed ?? unconfirmed;
    find(".outdated", element).hidden = !run || run.code === code;
    restoreButton.hidden = !earlier || earlier === code;
    restoreButton.textContent = passed ? "Bring back my passing code" : "Bring back my earlier code";
  }

  /**
   * Start Python, and fetch what the code needs.
   * @param {string} code
   * @param {(message: string) => void} say
   */
  async function prepare(code, say = () => {}) {
    python ??= new Python();
    const own = python;
    /** @param {string} text */
    const installFor = async (text) => {
      if (!IMPORTS_SCIPY.test(text)) return;
      say("Fetching SciPy, which is a large download the first time…");
      await own.install("scipy");
    };
    say("Starting Python for your code…");
    await own.ready();
    const loans = await borrowing.settle(async (checkSources, earlier) => {
      await installFor(earlier);
      say("Checking your code from earlier lessons. If a loop there never ends, press Stop, and correct it there.");
      return JSON.parse(await own.call("figures.serve", "check", [checkSources, earlier])).passed;
    });
    await installFor([code, ...loans.map((loan) => loan.code)].join("\n"));
    return { own, loans };
  }

  /** The figure calls the student's functions too, so it also must be possible to stop. @param {string} state */
  async function demonstrate(state) {
    const { code, ...settings } = JSON.parse(state);
    drawing = true;
    offerStop();
    let timer = 0;
    try {
      const { own, loans } = await prepare(code);
      timer = setTimeout(() => figure?.warn("Still drawing. If a loop never ends, press Stop."), 4 * PATIENCE);
      return await own.call("figures.serve", "demonstrate", [
        sources,
        exercise.solution,
        state,
        loans,
        !hasOthers(settings),
      ]);
    } finally {
      clearTimeout(timer);
      drawing = false;
      offerStop();
    }
  }

  /**
   * @param {string} code
   * @param {AbortSignal} signal
   */
  async function judge(code, signal) {
    const { own, loans } = await prepare(code, (message) => signal.aborted || report("busy", message));
    signal.throwIfAborted();
    report("busy", "Running…");
    const timer = setTimeout(() => report("busy", "Still running. If a loop never ends, press Stop."), PATIENCE);
    try {
      return await decode(await own.call("figures.serve", "check", [sources, code, loans], { signal }));
    } finally {
      clearTimeout(timer);
    }
  }

  function forgetRun() {
    notebook.write(() => ({ run: undefined }));
    showOutput(element, "", []);
    compareDraft();
  }

  /** @param {string} code */
  async function run(code) {
    if (running) return;
    running = new AbortController();
    const { signal } = running;
    forgetRun();
    try {
      const { passed, message, printed, shown } = await judge(code, signal);
      signal.throwIfAborted();
      running = undefined;
      const finished = { code, passed, message, printed };
      notebook.write(() => ({ run: finished, ...(passed ? passing(code) : {}) }));
      showRun(finished, shown);
      compareDraft();
    } catch (error) {
      if (!signal.aborted)
        stop(`Python could not finish: ${messageOf(error)} Your code is safe. Run it again to retry.`);
    }
  }

  /** @param {string} message */
  async function stop(message) {
    running?.abort();
    running = undefined;
    // Neither the figure nor the next visit must try the stopped code again.
    figure?.reset();
    forgetRun();
    python?.stop();
    python = undefined;
    report("stopped", message);
    if (await figure?.settled()) figure?.warn("");
  }

  stopButton.onclick = () => {
    stop("Stopped. Your code is as you left it.");
    runButton.focus();
  };

  await figure?.start(yours);
  if (!editable) return figure;
  const last = notebook.read().run;
  if (last) showRun(last, []);
  compareDraft();
  import("./editor.js").then(
    ({ createEditor }) => {
      /** @param {string} code */
      function onChange(code) {
        notebook.write(() => ({ code }));
        compareDraft();
      }
      const editor = createEditor(holder, notebook.read().code ?? starter, { onChange, onRun: run });
      runButton.onclick = () => run(editor.read());
      restartButton.onclick = () => {
        editor.replace(starter);
        stop("Back to the starting code, in a fresh Python. Undo, in the editor, brings your code back.");
      };
      restoreButton.onclick = () => {
        const { passed, unconfirmed } = notebook.read();
        editor.replace(passed ?? unconfirmed ?? starter);
        runButton.focus();
      };
    },
    (error) => report("stopped", `The editor could not be loaded. Reload the page. (${messageOf(error)})`),
  );
  return figure;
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
