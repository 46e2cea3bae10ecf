/** Progress that an earlier version of the course stored, brought up to date. */

/** @typedef {import("./progress.js").Lessons} Lessons */

/**
 * For each prediction whose answers have been reordered since version 1: where each of them stands now.
 * @type {Record<string, Record<string, number[]>>}
 */
const PLACES = {
  pixels: {
    "blocks-or-blur/0": [1, 0],
  },
  edges: {
    "an-edge-is-a-steep-slope/0": [0, 2, 1],
    "why-blur-first/0": [0, 2, 1],
    "keep-only-the-crest/0": [0, 2, 1],
    "trouble-where-edges-meet/0": [1, 0, 2],
  },
  curves: {
    "split-at-the-worst-point/0": [1, 0, 2],
  },
  wedges: {
    "which-is-best/0": [1, 0],
  },
  mis: {
    "third-change-subdivide/0": [1, 0, 2],
    "all-four-switches/0": [1, 0],
  },
  fitting: {
    "everything-at-once/0": [0, 2, 1],
  },
  meshless: {
    "patches-that-keep-the-mean/0": [1, 0, 2],
    "doubling-along-the-edge/0": [1, 0, 2],
  },
  judging: {
    "ssim-forgives-a-local-disaster/0": [1, 0],
    "pee-cannot-tell-where/0": [0, 2, 1],
  },
};

/** Steps that "fitting" had in version 1, and that "priors" has now. */
const MOVED = ["when-the-pixels-cannot-tell", "when-there-is-too-little-to-go-on"];

/**
 * Version 2 reordered some answers, and moved two steps to a new lesson.
 * @param {Lessons} stored
 * @returns {Lessons}
 */
export function fromVersion1(stored) {
  const lessons = structuredClone(stored);
  for (const [name, places] of Object.entries(PLACES)) {
    const answers = lessons[name]?.answers ?? {};
    for (const [key, place] of Object.entries(places)) {
      if (key in answers) answers[key] = place[answers[key]] ?? answers[key];
    }
  }
  if (lessons.fitting) moveSteps(lessons);
  return lessons;
}

/**
 * Versions 1 and 2 kept one text for each exercise, which went on changing after it had passed. So the draft beside
 * `solved` is set aside as unconfirmed, until a check shows whether it passes.
 * @param {Lessons} stored
 * @returns {Lessons}
 */
export function fromVersion2(stored) {
  const lessons = structuredClone(stored);
  for (const standing of Object.values(lessons)) {
    if (standing.solved) standing.unconfirmed = standing.code ?? "";
  }
  return lessons;
}

/** @param {Lessons} lessons */
function moveSteps(lessons) {
  const { fitting } = lessons;
  const priors = lessons.priors ?? {};
  for (const step of MOVED) {
    if (fitting.seen?.includes(step)) {
      fitting.seen = fitting.seen.filter((other) => other !== step);
      priors.seen = [...(priors.seen ?? []), step];
    }
    const key = `${step}/0`;
    if (fitting.answers && key in fitting.answers) {
      priors.answers = { ...priors.answers, [key]: fitting.answers[key] };
      delete fitting.answers[key];
    }
    if (fitting.step === step) {
      priors.step = step;
      delete fitting.step;
    }
  }
  if (fitting.steps) fitting.steps -= MOVED.length;
  if (Object.keys(priors).length) lessons.priors = priors;
}
