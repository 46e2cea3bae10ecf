/** The open image as a vector drawing, with its paths and nodes. */

import { find } from "../dom.js";
import { optionField } from "../elements/option-field.js";
import { about } from "../jobs.js";
import { save } from "../output.js";
import { withValue } from "../settings.js";
import { wholeTile } from "../view/tiles.js";

/**
 * @import { Opened } from "../engine.js"
 * @import { Job } from "../jobs.js"
 * @import { Studio } from "../studio.js"
 * @import { DrawingView, Part } from "../view/drawing.js"
 * @import { Tile } from "../view/tiles.js"
 */

export class TraceMode {
  #switches = [...find("#trace-parts", HTMLElement).querySelectorAll("input")];
  /** @type {{view: DrawingView, input: Tile, key: number} | null} what is on show, which stays until the next comes */
  #shown = null;
  #studio;

  /** @param {Studio} studio */
  constructor(studio) {
    this.#studio = studio;
    for (const box of this.#switches) box.oninput = () => this.#display();
    const form = find("#trace-options", HTMLFormElement);
    const buttons = [...find("#trace-downloads", HTMLElement).querySelectorAll("button")];
    for (const button of buttons) button.onclick = () => downloadDrawing(studio, button.value);

    const fields = studio.catalog.traceOptions.map((option) => {
      const field = optionField(option, `trace-${option.name}`, (value) =>
        studio.change({ trace: withValue(studio.settings.trace, option, value) }),
      );
      form.append(field.element);
      return () => field.set(studio.settings.trace[option.name] ?? option.default);
    });
    const enable = () => {
      for (const button of buttons) button.disabled = !studio.outcome || !form.checkValidity();
    };
    form.onsubmit = (event) => event.preventDefault();
    form.oninput = enable;
    studio.addEventListener("change", () => {
      for (const update of fields) update();
      enable();
    });
  }

  label() {
    this.#studio.viewer.label({ text: "Input" }, { text: "Drawing", id: "drawing" });
  }

  /**
   * @param {Job} job
   * @param {Opened} opened
   */
  async show(job, opened) {
    const studio = this.#studio;
    const { engine, viewer, source, settings } = studio;
    const input = wholeTile(opened.tile.bitmap, opened, true);
    viewer.left.hold(input);
    if (!this.#shown) viewer.right.hold(input);
    const [{ DrawingView }, { shapes, summary, notes = [], ...outcome }] = await Promise.all([
      import("../view/drawing.js"),
      engine.trace(source, settings.trace, about(job, "Tracing")),
    ]);
    job.signal.throwIfAborted();
    this.#shown = { view: new DrawingView(shapes, opened), input, key: source.key };
    this.#display();
    studio.finish({ ...outcome, notes: [summary, ...notes], steps: [] });
  }

  stop() {
    const { viewer, modeName, source } = this.#studio;
    if (!this.#shown) return;
    if (modeName === "trace" && this.#shown.key === source.key) {
      viewer.right.showing = "";
      return;
    }
    viewer.sketch = null;
    viewer.right.hold(this.#shown.input);
    this.#shown = null;
  }

  #display() {
    if (!this.#shown) return;
    const { view, input } = this.#shown;
    const { viewer, outcome, jobs } = this.#studio;
    const parts = /** @type {Part[]} */ (this.#switches.filter((box) => box.checked).map((box) => box.value));
    viewer.sketch = (context, camera) => view.draw(context, camera, parts);
    viewer.right.hold(parts.includes("input") ? input : null, outcome || jobs.has("show") ? "drawing" : "");
  }
}

/**
 * Save the drawing of the open image, with the options of the Trace view.
 * @param {Studio} studio
 * @param {string} extension
 */
export function downloadDrawing(studio, extension) {
  const { engine, source, settings } = studio;
  const name = `${source.stem}.${extension}`;
  // The DPI that the other views show also sizes a drawing that has no size of its own.
  const { dpi } = settings.file;
  const hasSize = ["dpi", "width", "height"].some((option) => option in settings.trace);
  const options = dpi && !hasSize && studio.modeName !== "trace" ? { ...settings.trace, dpi } : settings.trace;
  studio.tell(null);
  studio.jobs.run(`download ${name}`, async (job) => {
    const { file } = await engine.trace(source, options, about(job, `Saving ${name}`), extension);
    save([new Blob([file])], name);
  });
}
