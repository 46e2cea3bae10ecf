/** Two methods side by side. */

import { subjectId } from "../engine.js";
import { about } from "../jobs.js";
import { LARGE_PIXELS } from "../view/picture-viewer.js";
import { wholeTile } from "../view/tiles.js";

/**
 * @import { Opened } from "../engine.js"
 * @import { Job } from "../jobs.js"
 * @import { Studio } from "../studio.js"
 */

export class CompareMode {
  #studio;

  /** @param {Studio} studio */
  constructor(studio) {
    this.#studio = studio;
  }

  label() {
    labelBoth(this.#studio);
  }

  /**
   * @param {Job} job
   * @param {Opened} opened
   */
  async show(job, opened) {
    const studio = this.#studio;
    const { engine, viewer, source, main, against } = studio;
    const outcome = await prepareMain(studio, job, opened);
    job.report("Drawing");
    await viewer.right.follow(engine.subject(source, main));
    job.signal.throwIfAborted();
    studio.finish(outcome);
    await engine.prepare(source, against, about(job, studio.titleOf(against)));
    job.report("Drawing");
    await viewer.left.follow(engine.subject(source, against));
  }
}

/** @param {Studio} studio */
export function labelBoth(studio) {
  const { viewer, source, main, against } = studio;
  viewer.label(
    { text: studio.keepsSize ? "Original" : studio.titleOf(against), id: subjectId(source, against) },
    { text: studio.titleOf(main), id: subjectId(source, main) },
  );
}

/**
 * Make the main model. Meanwhile a large image gets a preview of the part in sight, and a small one rough drafts.
 * @param {Studio} studio
 * @param {Job} job
 * @param {Opened} opened
 */
export async function prepareMain(studio, job, opened) {
  const { engine, viewer, source, main, against } = studio;
  const work = about(job, studio.titleOf(main));
  if (viewer.right.showing === subjectId(source, main)) return engine.prepare(source, main, work);
  if (opened.width * opened.height <= LARGE_PIXELS) {
    return engine.prepare(source, main, work, { onDraft: (draft) => viewer.right.hold(wholeTile(draft, opened)) });
  }
  /** @param {unknown} error */
  const fail = (error) => studio.fail(error);
  work.report("Preview");
  await viewer.right.follow(engine.preview(source, main, true));
  job.signal.throwIfAborted();
  if (studio.modeName === "compare" && viewer.left.showing !== subjectId(source, against)) {
    viewer.left.follow(engine.preview(source, against, false)).catch(fail);
  }
  return engine.prepare(source, main, work, { onBetter: () => viewer.right.repaint().catch(fail) });
}
