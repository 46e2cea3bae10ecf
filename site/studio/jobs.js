/** The work in hand. A job takes the place of an older one of its name, whose results then never arrive. */

/** @typedef {{signal: AbortSignal, report: (stage: string, progress?: number) => void}} Job */

/**
 * @param {Job} job
 * @param {string} subject
 * @returns {Job} the same job, with the subject before the name of each stage
 */
export function about({ signal, report }, subject) {
  return { signal, report: (stage, progress) => report(stage === subject ? stage : `${subject}: ${stage}`, progress) };
}

export class Jobs {
  /** @type {Map<string, {controller: AbortController, stage: string, progress?: number}>} */
  #running = new Map();
  #listeners;

  /** @param {{onProgress: () => void, onError: (error: unknown) => void}} listeners */
  constructor(listeners) {
    this.#listeners = listeners;
  }

  /** The job that began last, if any is running. */
  get latest() {
    return [...this.#running.values()].at(-1);
  }

  /**
   * @param {string} name
   * @param {(job: Job) => Promise<void>} work
   */
  async run(name, work) {
    this.#running.get(name)?.controller.abort();
    this.#running.delete(name);
    const entry = { controller: new AbortController(), stage: "Working" };
    const { signal } = entry.controller;
    this.#running.set(name, entry);
    /** @type {Job["report"]} */
    const report = (stage, progress) => {
      Object.assign(entry, { stage, progress });
      this.#listeners.onProgress();
    };
    try {
      await work({ signal, report });
    } catch (error) {
      if (!signal.aborted) this.#listeners.onError(error);
    }
    if (this.#running.get(name) === entry) this.#running.delete(name);
    this.#listeners.onProgress();
  }

  /** @param {string} name */
  has(name) {
    return this.#running.has(name);
  }

  cancel() {
    for (const { controller } of this.#running.values()) controller.abort();
    this.#running.clear();
    this.#listeners.onProgress();
  }
}
