/** A plain message for each kind of fault, with a way on. */

import { PythonError } from "../runtime/python.js";
import { sizeWithin } from "./source.js";

/**
 * @import { Source } from "./source.js"
 * @import { Message, Studio } from "./studio.js"
 * @import { Size } from "./view/tiles.js"
 */

/**
 * @param {unknown} error
 * @param {Studio} studio
 * @returns {Message}
 */
export function explain(error, studio) {
  const text = error instanceof Error ? error.message : String(error);
  const { source, opened } = studio;
  const actions = { "Try again": () => studio.retry() };
  if (!(error instanceof PythonError)) return { text, isFault: true, actions };
  switch (error.kind) {
    case "user":
      return { text: `That cannot be done: ${text}.`, isFault: true };
    case "memory":
      return {
        text: "The browser ran out of memory. The erdlite command can take larger images.",
        isFault: true,
        actions: opened ? { "Shrink the image": () => shrink(studio, source, opened), ...actions } : actions,
      };
    case "python":
      console.warn(error.traceback);
      return { text: `erdlite failed on this image (${text}). Another method may work.`, isFault: true, actions };
    default:
      return { text, isFault: true, actions };
  }
}

/**
 * Halve the number of pixels, and start with an empty Python.
 * @param {Studio} studio
 * @param {Source} source
 * @param {Size} opened
 */
function shrink(studio, source, opened) {
  const { width, height } = opened;
  source.setTrim({ box: [0, 0, width, height], size: sizeWithin(opened, Math.ceil((width * height) / 2)) });
  studio.jobs.cancel();
  studio.engine.python.restart();
  studio.open(source);
}
