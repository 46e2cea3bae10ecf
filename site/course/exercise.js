/** The exercise. The student's code runs in a Python of its own, so stopping it or breaking it leaves the figures be. */

import { Python } from "../runtime/python.js";
import { decode } from "./decode.js";
import { find, make, messageOf, tell } from "./dom.js";
import { Figure } from "./kit/figure.js";
import { yours } from "./yours.js";

/**
 * @typedef {object} ExerciseData
 * @property {string} solution
 * @property {import("./kit/figure.js").FirstFrame | null} frame of the figure that the code drives
 * @property {{name: string, lesson: string, number: number, solution: string}[]} borrows what `mine` holds
 */

const PATIENCE = 5000; // milliseconds before we suggest that a loop is endless

/**
 * @param {HTMLElement} element
 * @param {import("./lesson.js").LessonData} data
 * @param {import("./lesson.js").Notebook} notebook
 */
export async function startExercise(element, { sources, exercise }, notebook) {
  const holder = find(".editor", element);
  const starter = holder.textContent ?? "";
  const [runButton, stopButton, restartButton] = ["run", "stop", "restart"].map((action) =>
    find(`[data-action=${action}]`, element),
  );
  /** @type {Python | undefined} */
  let python;
  /** @type {AbortController | undefined} */
  let running;
  const borrow = () => borrowFunctions(find(".borrowed", element), exercise.borrows, notebook);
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

  /** The figure calls the student's functions too, so it also must be possible to stop. @param {string} state */
  async function demonstrate(state) {
    python ??= new Python();
    drawing = true;
    offerStop();
    const timer = setTimeout(() => figure?.warn("Still drawing. If a loop never ends, press Stop."), 4 * PATIENCE);
    try {
      return await python.call("figures.serve", "demonstrate", [sources, exercise.solution, state, borrow()]);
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
    python ??= new Python();
    const [own, borrowed] = [python, borrow()];
    report("busy", "Starting Python for your code…");
    await own.ready();
    if (/^[^#\n]*\b(import|from)\b[^#\n]*\bscipy\b/m.test([code, ...Object.values(borrowed)].join("\n"))) {
      report("busy", "Fetching SciPy, which is a large download the first time…");
      await own.install("scipy");
    }
    signal.throwIfAborted();
    report("busy", "Running…");
    const timer = setTimeout(() => report("busy", "Still running. If a loop never ends, press Stop."), PATIENCE);
    try {
      return await decode(await own.call("figures.serve", "check", [sources, code, borrowed], { signal }));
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
      running = undefined;
      report(passed ? "passed" : "failed", `${passed ? "Correct." : "Not yet."} ${message}`);
      showOutput(element, printed, shown);
      if (passed) notebook.write(() => ({ solved: true }));
      figure?.set({ code });
    } catch (error) {
      if (!signal.aborted)
        stop(`Python could not finish: ${messageOf(error)} Your code is safe. Run it again to retry.`);
    }
  }

  /** @param {string} message */
  async function stop(message) {
    running?.abort();
    running = undefined;
    figure?.reset(); // or it would try the stopped code again
    python?.stop();
    python = undefined;
    report("stopped", message);
    if (await figure?.settled()) figure?.warn("");
  }

  stopButton.onclick = () => {
    stop("Stopped. Your code is as you left it.");
    runButton.focus();
  };

  borrow();
  await figure?.start(yours);
  if (document.body.classList.contains("sheet")) return;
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
 * The code behind each function of `mine`: the student's if they have solved its lesson, or else the course's.
 * @param {HTMLElement} list is made to say whose each is
 * @param {ExerciseData["borrows"]} borrows
 * @param {import("./lesson.js").Notebook} notebook
 */
function borrowFunctions(list, borrows, notebook) {
  list.replaceChildren();
  list.hidden = !borrows.length;
  const entries = borrows.map(({ name, lesson, number, solution }) => {
    const { solved, code } = notebook.of(lesson);
    const own = solved ? code : undefined;
    const link = make("a", { href: `../${lesson}/#your-turn` }, `lesson ${number}`);
    const whose = own ? " is yours, from " : " is the course's, until you solve ";
    list.append(make("li", {}, make("code", {}, name), whose, link, "."));
    return [name, own || solution];
  });
  return Object.fromEntries(entries);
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
