/** Two methods side by side. */

import { subjectId } from "../engine.js";
import { about } from "../jobs.js";
import { wholeTile } from "../view/tiles.js";

/**
 * @import { Opened } from "../engine.js"
 * @import { Job } from "../jobs.js"
 * @import { Studio } from "../studio.js"
 */

const MOST_DRAFT_PIXELS = 200_000;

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
  if (opened.width * opened.height <= MOST_DRAFT_PIXELS) {
    return engine.prepare(source, main, work, (draft) => viewer.right.hold(wholeTile(draft, opened)));
  }
  work.report("Preview");
  await viewer.right.follow(engine.preview(source, main));
  job.signal.throwIfAborted();
  if (studio.modeName === "compare" && viewer.left.showing !== subjectId(source, against)) {
    viewer.left.follow(engine.preview(source, against)).catch((error) => studio.fail(error));
  }
  return engine.prepare(source, main, work);
}
