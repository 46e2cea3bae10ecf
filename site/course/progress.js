/** The student's progress, kept in this browser. What cannot be read is never overwritten. */

import { download, find, make } from "./dom.js";
import { fromVersion1 } from "./migrate.js";

/**
 * @typedef {object} Standing one lesson's progress
 * @property {string} [step] the step last open
 * @property {string[]} [seen]
 * @property {number} [steps] how many steps the lesson has
 * @property {Record<string, number>} [answers] the answer first chosen, by "step/prediction"
 * @property {string} [code]
 * @property {boolean} [solved]
 * @property {Record<string, unknown>} [kept] what figures keep, such as votes
 * @typedef {Record<string, Standing>} Lessons
 * @typedef {{name: string, lessons: Lessons}} Work `name` is the student's, and may be empty
 */

const KEY = "erdlite-course";
const FORMAT = "erdlite-course-progress";
const VERSION = 2;

/** @param {unknown} value */
const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @type {Record<string, (value: any) => boolean>} */
const FIELDS = {
  step: (value) => typeof value === "string",
  seen: (value) => Array.isArray(value) && value.every((step) => typeof step === "string"),
  steps: Number.isInteger,
  answers: (value) => isRecord(value) && Object.values(value).every(Number.isInteger),
  code: (value) => typeof value === "string",
  solved: (value) => typeof value === "boolean",
  kept: isRecord,
};

/** @param {any} standing */
function isStanding(standing) {
  return isRecord(standing) && Object.entries(FIELDS).every(([key, fits]) => !(key in standing) || fits(standing[key]));
}

/**
 * @param {string} text
 * @returns {Work}
 * @throws {Error} whose message completes the sentence "It ..."
 */
export function parseProgress(text) {
  let data;
  try {
    data = JSON.parse(text);
  } catch {
    throw new Error("is damaged, or is not a progress file");
  }
  if (data?.format !== FORMAT) throw new Error("is not a progress file of this course");
  if (data.version > VERSION) throw new Error("comes from a newer version of the course");
  const { version, name = "", lessons } = data;
  const whole = [1, VERSION].includes(version) && isRecord(lessons) && Object.values(lessons).every(isStanding);
  if (!whole || typeof name !== "string") throw new Error("is damaged");
  return { name, lessons: version === 1 ? fromVersion1(lessons) : lessons };
}

export class Progress {
  /** @type {Lessons} */
  #lessons = {};
  #name = "";
  /** False while progress lives only in this page, because storage is refused or holds what we must not replace. */
  #stored = true;
  #notice = find("#storage-notice");

  /** Everything, read afresh, since another tab may have written. */
  all() {
    if (!this.#stored) return this.#lessons;
    /** @type {string | null} */
    let text = null;
    try {
      text = localStorage.getItem(KEY);
      const work = text === null ? { name: "", lessons: {} } : parseProgress(text);
      [this.#name, this.#lessons] = [work.name, work.lessons];
    } catch (error) {
      if (text === null) this.#refused();
      else this.#unreadable(text, /** @type {Error} */ (error).message);
    }
    return this.#lessons;
  }

  /** The student's name, for a teacher's summary. */
  get name() {
    this.all();
    return this.#name;
  }

  set name(name) {
    this.all();
    this.#name = name;
    this.#write();
  }

  /**
   * @param {string} name
   * @returns {Standing}
   */
  of(name) {
    return this.all()[name] ?? {};
  }

  /**
   * @param {string} name
   * @param {(standing: Standing) => Standing} change returns the fields to replace
   */
  update(name, change) {
    const standing = this.of(name);
    this.#lessons[name] = { ...standing, ...change(standing) };
    this.#write();
  }

  /**
   * The lessons whose code or kept data a merge would replace.
   * @param {Lessons} incoming
   */
  clashes(incoming) {
    return Object.keys(incoming).filter((name) => {
      const [ours, theirs] = [this.of(name), incoming[name]];
      /** @type {(a: unknown, b: unknown) => boolean} */
      const differ = (a, b) => a !== undefined && b !== undefined && JSON.stringify(a) !== JSON.stringify(b);
      return differ(ours.code, theirs.code) || differ(ours.kept, theirs.kept);
    });
  }

  /** @param {Lessons} incoming */
  merge(incoming) {
    for (const [name, theirs] of Object.entries(incoming)) {
      this.update(name, (ours) => ({
        ...theirs,
        seen: [...new Set([...(ours.seen ?? []), ...(theirs.seen ?? [])])],
        answers: { ...ours.answers, ...theirs.answers },
        solved: Boolean(ours.solved || theirs.solved),
      }));
    }
  }

  erase() {
    [this.#name, this.#lessons] = ["", {}];
    this.#write();
  }

  export() {
    this.all();
    download("erdlite-progress.json", this.#text(), "application/json");
  }

  #text() {
    return JSON.stringify({ format: FORMAT, version: VERSION, name: this.#name, lessons: this.#lessons }, null, 1);
  }

  #write() {
    try {
      if (this.#stored) localStorage.setItem(KEY, this.#text());
    } catch {
      this.#refused();
    }
  }

  #refused() {
    this.#warn("This browser will not store your progress, so it lasts only while this page is open.", {
      "Export progress": () => this.export(),
    });
  }

  /**
   * @param {string} text
   * @param {string} reason
   */
  #unreadable(text, reason) {
    this.#warn(`Your stored progress ${reason}. It has been left as it is, and what you do now is not saved.`, {
      "Download what is stored": () => download("erdlite-progress-stored.json", text, "application/json"),
      "Replace it": () => {
        if (!confirm("Replace the stored progress? This cannot be undone.")) return;
        this.#stored = true;
        this.#notice.hidden = true;
        this.#write();
      },
    });
  }

  /**
   * @param {string} message
   * @param {Record<string, () => void>} actions
   */
  #warn(message, actions) {
    this.#stored = false;
    const buttons = Object.entries(actions).map(([label, onclick]) =>
      make("button", { type: "button", onclick }, label),
    );
    this.#notice.replaceChildren(message, make("span", { className: "row" }, ...buttons));
    this.#notice.hidden = false;
  }
}
