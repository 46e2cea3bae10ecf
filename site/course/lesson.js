/** A lesson's page: its steps, with their figures, predictions and exercise. */

import { Python } from "../runtime/python.js";
import { find, findAll, messageOf, tell } from "./dom.js";
import { startExercise } from "./exercise.js";
import { Figure, firstResult } from "./kit/figure.js";
import { Prediction } from "./predict.js";
import { Progress } from "./progress.js";

/**
 * @typedef {object} LessonData written by builder/lessons
 * @property {string} name
 * @property {Record<string, string>} sources the lesson's Python, by module
 * @property {import("./kit/figure.js").FirstFrame[]} figures
 * @property {import("./exercise.js").ExerciseData} exercise
 * @property {Record<string, string>} moved steps that another lesson now has, each with that lesson
 * @typedef {import("./progress.js").Standing} Standing
 * @typedef {object} Notebook this lesson's share of the progress
 * @property {() => Standing} read
 * @property {(lesson: string) => Standing} of another lesson's
 * @property {(change: (standing: Standing) => Standing, lesson?: string) => void} write by default to this lesson's
 */

/** @type {Notebook} */
const BLANK = { read: () => ({}), of: () => ({}), write() {} };

/** @param {LessonData} data */
export function startLesson(data) {
  if (followMovedSteps(data.moved)) return;
  const drawings = import(`../lessons/${data.name}/draw.js`);
  // The printable form is the lesson as it starts. It reads no progress, writes none, and needs no Python.
  const printable = new URLSearchParams(location.search).has("print");
  const notebook = printable ? BLANK : openNotebook(data.name);
  /** @type {Figure[]} */
  const figures = [];
  /** @type {Figure | null} */
  let exerciseFigure = null;
  const refresh = () => {
    for (const figure of figures) figure.set({});
  };
  /** @type {Promise<Python>} */
  const python = printable ? new Promise(() => {}) : startPython(data, drawings, refresh);

  /** @param {HTMLElement} element */
  async function mountFigure(element) {
    const frame = data.figures[Number(element.dataset.index)];
    const figure = new Figure(element, frame, notebook, async (state) =>
      (await python).call("figures.serve", "compute", [data.sources, frame.name, state]),
    );
    try {
      const setUp = (await drawings)[frame.name.replace(/_(.)/g, (_, letter) => letter.toUpperCase())];
      await figure.start(setUp);
      figures.push(figure);
    } catch (error) {
      tell(find(".notice", element), `This figure could not be loaded. Reload the page. (${messageOf(error)})`);
      console.error(error);
    }
    return figure;
  }

  /** @param {HTMLElement} step */
  async function mountStep(step) {
    const predictions = findAll(".predict", step).map(
      (element, index) => new Prediction(element, `${step.dataset.step}/${index}`, notebook),
    );
    for (const element of findAll(".exercise", step)) {
      startExercise(element, data, notebook, !printable).then((figure) => {
        exerciseFigure = figure;
      });
    }
    return [...predictions, ...(await Promise.all(findAll(".figure", step).map(mountFigure)))];
  }

  /** @type {Map<HTMLElement, ReturnType<typeof mountStep>>} */
  const mounted = new Map();
  /** @param {HTMLElement} step */
  function mountOnce(step) {
    const parts = mounted.get(step) ?? mountStep(step);
    mounted.set(step, parts);
    return parts;
  }

  if (printable) {
    const drawn = showWhole(mountOnce);
    find("#print").onclick = () => drawn.then(() => print());
  } else {
    walkSteps(notebook, mountOnce);
    printWhole(data, mountOnce, () => {
      for (const figure of [...figures, exerciseFigure]) figure?.redraw();
    });
  }
  for (const link of findAll("a.term")) {
    link.onclick = (event) => {
      event.preventDefault();
      find(`#term-${link.dataset.term}`).showPopover();
    };
  }
}

/**
 * @param {string} name
 * @returns {Notebook}
 */
function openNotebook(name) {
  const progress = new Progress();
  return {
    read: () => progress.of(name),
    of: (lesson) => progress.of(lesson),
    write: (change, lesson = name) => progress.update(lesson, change),
  };
}

/**
 * Send an old address on to the lesson that has its step now.
 * @param {LessonData["moved"]} moved
 * @returns {boolean} whether this page is being left
 */
function followMovedSteps(moved) {
  const follow = () => {
    const step = location.hash.slice(1);
    if (!Object.hasOwn(moved, step)) return false;
    location.replace(`../${moved[step]}/#${step}`);
    return true;
  };
  addEventListener("hashchange", (event) => follow() && event.stopImmediatePropagation());
  return follow();
}

/** @param {(step: HTMLElement) => Promise<unknown>} mount */
function showWhole(mount) {
  document.body.classList.add("sheet");
  find(".aims").toggleAttribute("open", true);
  return Promise.all(findAll(".step").map(mount));
}

/**
 * Turn the page into the printable form while the browser prints it, as after Ctrl+P.
 * @param {LessonData} data
 * @param {(step: HTMLElement) => Promise<unknown>} mount
 * @param {() => void} redraw
 */
function printWhole(data, mount, redraw) {
  // The browser does not wait for anything before it prints, so every figure's first result is decoded beforehand.
  for (const frame of [...data.figures, data.exercise?.frame]) if (frame) firstResult(frame);
  addEventListener("beforeprint", () => {
    const open = find(".aims").hasAttribute("open");
    showWhole(mount);
    redraw();
    const restore = () => {
      document.body.classList.remove("sheet");
      find(".aims").toggleAttribute("open", open);
    };
    addEventListener("afterprint", restore, { once: true });
  });
}

/**
 * Start the figures' Python once their drawing code has arrived, and keep the student told of its state.
 * @param {LessonData} data
 * @param {Promise<unknown>} drawings
 * @param {() => void} onReady
 */
async function startPython(data, drawings, onReady) {
  await Promise.allSettled([drawings]);
  const line = find("#python-state");
  const [status, retry] = [find("span", line), find("button", line)];
  /** @param {import("../runtime/python.js").State} state */
  function onState({ phase, progress, message }) {
    const loading = `Python is loading (${Math.round(10 * progress) * 10}%). Figures will respond soon.`;
    const text = phase === "loading" ? loading : message;
    if (status.textContent !== text) status.textContent = text;
    line.hidden = phase === "ready";
    retry.hidden = phase === "loading";
    if (phase !== "ready") return;
    // A fault here comes back, with its message, at the first figure that is handled.
    python.call("figures.serve", "warm", [data.sources]).catch(() => {});
    onReady();
  }
  const python = new Python({ onState });
  onState(python.state);
  retry.onclick = () => python.restart();
  return python;
}

/**
 * Show one step at a time. The address names the step, so the browser's own Back works and a step can be linked to.
 * @param {Notebook} notebook
 * @param {(step: HTMLElement) => Promise<{reset(): void}[]>} mount sets a step up, if it has not been shown before
 */
function walkSteps(notebook, mount) {
  const steps = findAll(".step");
  const names = steps.map((step) => step.dataset.step ?? "");
  const links = findAll(".step-links a");
  let current = 0;

  /** @param {number} index */
  function show(index) {
    current = index;
    const seen = names.filter((name, i) => i === index || notebook.read().seen?.includes(name));
    notebook.write(() => ({ step: names[index], seen, steps: steps.length }));
    steps.forEach((step, i) => {
      step.classList.toggle("current", i === index);
      links[i].classList.toggle("seen", seen.includes(names[i]));
      links[i].ariaCurrent = i === index ? "step" : null;
    });
    const last = index === steps.length - 1;
    find("#back").toggleAttribute("disabled", index === 0);
    find("#next").hidden = last;
    find("#onward").hidden = !last;
    find("#position").textContent = `${index + 1} of ${steps.length}`;
    mount(steps[index]);
  }

  const addressed = () => links.findIndex((link) => /** @type {HTMLAnchorElement} */ (link).hash === location.hash);
  addEventListener("hashchange", () => {
    show(Math.max(addressed(), 0));
    scrollTo(0, 0);
    find("h2", steps[current]).focus({ preventScroll: true });
  });
  find("#back").onclick = () => links[current - 1]?.click();
  find("#next").onclick = () => links[current + 1]?.click();
  find("#reset").onclick = async () => {
    for (const part of await mount(steps[current])) part.reset();
  };
  show(addressed() >= 0 ? addressed() : Math.max(names.indexOf(notebook.read().step ?? ""), 0));
  history.replaceState(null, "", `#${names[current]}`);
}
