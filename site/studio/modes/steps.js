/** The method's steps on the open image, with their layers. */

import { find } from "../dom.js";
import { LayerSwitches } from "../elements/layer-switches.js";
import { StepTimeline } from "../elements/step-timeline.js";
import { VertexCard } from "../elements/vertex-card.js";
import { subjectId } from "../engine.js";
import { about } from "../jobs.js";
import { layersPresent } from "../layers/draw.js";
import { wholeTile } from "../view/tiles.js";
import { labelBoth, prepareMain } from "./compare.js";

/**
 * @import { Opened, StepName } from "../engine.js"
 * @import { Job } from "../jobs.js"
 * @import { Studio } from "../studio.js"
 */

export class StepsMode {
  #timeline = find("step-timeline", StepTimeline);
  #switches = find("layer-switches", LayerSwitches);
  #card = find("vertex-card", VertexCard);
  #studio;

  /** @param {Studio} studio */
  constructor(studio) {
    this.#studio = studio;
    const { viewer } = studio;
    this.#switches.addEventListener("input", () => {
      viewer.overlay.choose(this.#switches.shown);
      viewer.look();
    });
    viewer.addEventListener("pick", async (event) => {
      if (studio.modeName !== "steps") return;
      const vertex = await viewer.overlay.pick(/** @type {CustomEvent} */ (event).detail);
      if (vertex) this.#card.show(vertex);
    });
  }

  label() {
    this.#studio.viewer.label(null, null);
  }

  /**
   * @param {Job} job
   * @param {Opened} opened
   */
  async show(job, opened) {
    const studio = this.#studio;
    const { engine, source, against } = studio;
    const outcome = await prepareMain(studio, job, opened);
    await engine.prepare(source, against, about(job, studio.titleOf(against)));
    job.report("Drawing");
    await this.#timeline.load(outcome.steps, (index, signal) =>
      this.#display(outcome.steps, index, opened, signal).catch((error) => {
        if (!signal.aborted) studio.fail(error);
      }),
    );
    job.signal.throwIfAborted();
    studio.finish(outcome);
  }

  stop() {
    this.#timeline.unload();
    this.#switches.offer([], []);
    this.#card.reset(false);
    this.#studio.viewer.overlay.clear();
  }

  /**
   * @param {StepName[]} steps
   * @param {number} index
   * @param {Opened} opened
   * @param {AbortSignal} signal
   */
  async #display(steps, index, opened, signal) {
    const studio = this.#studio;
    const { engine, viewer, source, main, against } = studio;
    const isResult = index === steps.length - 1;
    viewer.left.freeze();
    viewer.right.freeze();
    const { layers, backdrop, shaded } = await engine.step(source, main, index, signal);

    const present = layersPresent(layers);
    this.#switches.offer(present, isResult ? [] : present.filter((name) => name !== "wedges"));
    this.#card.reset(Boolean(layers.mesh));
    await viewer.overlay.show(layers, this.#switches.shown, !backdrop && !isResult);
    signal.throwIfAborted();

    /** @param {unknown} error */
    const fail = (error) => studio.fail(error);
    if (isResult) {
      labelBoth(studio);
      if (viewer.right.showing !== subjectId(source, main)) viewer.right.hold(opened.tile);
      viewer.right.follow(engine.subject(source, main)).catch(fail);
      viewer.left.follow(engine.subject(source, against)).catch(fail);
      return;
    }
    viewer.label(null, { text: steps[index].name });
    const tile = wholeTile(backdrop ?? opened.tile.bitmap, opened, !shaded);
    viewer.right.hold(tile, subjectId(source, main, index));
    if (shaded) viewer.right.follow(engine.subject(source, main, index)).catch(fail);
  }
}
