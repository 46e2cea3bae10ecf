/** The student's progress, kept in this browser. What cannot be read is never overwritten. */

import { download, find, make } from "./dom.js";
import { fromVersion1, fromVersion2 } from "./migrate.js";

/**
 * @typedef {object} Standing one lesson's progress
 * @property {string} [step] the step last open
 * @property {string[]} [seen]
 * @property {number} [steps] how many steps the lesson has
 * @property {Record<string, number>} [answers] the answer first chosen, by "step/prediction"
 * @property {string} [code] the draft: whatever is in the editor
 * @property {boolean} [solved] whether the exercise has ever been passed
 * @property {string} [passed] the code that last passed
 * @property {string} [unconfirmed] the draft beside which version 1 or 2 recorded `solved`. It may or may not pass.
 * @property {Run} [run] the last check that finished
 * @property {Record<string, unknown>} [kept] what figures keep, such as votes
 * @typedef {Record<string, Standing>} Lessons
 * @typedef {{code: string, passed: boolean, message: string, printed: string}} Run
 * @typedef {object} Work
 * @property {string} name the student's, which may be empty
 * @property {Lessons} lessons
 * @property {string} [exported] when the file was exported, as an ISO date. Versions 1 and 2 have none.
 */

const KEY = "erdlite-course";
const FORMAT = "erdlite-course-progress";
const VERSION = 3;
const ASK_NAME = "What is your name? It goes into the file, so that a teacher can tell whose it is. You may skip this.";

/** @param {unknown} value */
const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {unknown} value */
const isText = (value) => typeof value === "string";

/** @type {Record<string, (value: any) => boolean>} */
const FIELDS = {
  step: isText,
  seen: (value) => Array.isArray(value) && value.every(isText),
  steps: Number.isInteger,
  answers: (value) => isRecord(value) && Object.values(value).every(Number.isInteger),
  code: isText,
  solved: (value) => typeof value === "boolean",
  passed: isText,
  unconfirmed: isText,
  run: (value) => typeof value?.passed === "boolean" && [value.code, value.message, value.printed].every(isText),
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
  const { version, name = "", exported, lessons } = data;
  const whole = [1, 2, VERSION].includes(version) && isRecord(lessons) && Object.values(lessons).every(isStanding);
  const dated = exported === undefined || (isText(exported) && !Number.isNaN(Date.parse(exported)));
  if (!whole || !dated || !isText(name)) throw new Error("is damaged");
  const migrations = [fromVersion1, fromVersion2].slice(version - 1);
  return { name, exported, lessons: migrations.reduce((older, migrate) => migrate(older), lessons) };
}

/**
 * A name in the form in which names are compared: case and spacing do not count.
 * @param {string} name
 */
export function nameKey(name) {
  return name.normalize().trim().replace(/\s+/g, " ").toLowerCase();
}

/**
 * The change to a lesson's progress when this code passes its check.
 * @param {string} code
 * @returns {Standing}
 */
export function passing(code) {
  return { solved: true, passed: code, unconfirmed: undefined };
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
   * The lessons in which a merge would replace an answer, code or kept data.
   * @param {Lessons} incoming
   */
  clashes(incoming) {
    /** @type {(ours?: object, theirs?: Record<string, unknown>) => boolean} */
    const differ = (ours = {}, theirs = {}) =>
      Object.entries(ours).some(
        ([key, value]) =>
          value !== undefined && theirs[key] !== undefined && JSON.stringify(value) !== JSON.stringify(theirs[key]),
      );
    return Object.keys(incoming).filter((name) => {
      const [ours, theirs] = [this.of(name), incoming[name]];
      const { code, passed, unconfirmed } = ours;
      return (
        differ({ code, passed, unconfirmed }, theirs) ||
        differ(ours.answers, theirs.answers) ||
        differ(ours.kept, theirs.kept)
      );
    });
  }

  /**
   * Add a file's progress to this. Where both have something, the file's is taken.
   * @param {Work} incoming
   */
  merge({ name: student, lessons }) {
    for (const [name, theirs] of Object.entries(lessons)) {
      this.update(name, (ours) => {
        const passed = theirs.passed ?? ours.passed;
        return {
          ...theirs,
          seen: [...new Set([...(ours.seen ?? []), ...(theirs.seen ?? [])])],
          answers: { ...ours.answers, ...theirs.answers },
          kept: (ours.kept || theirs.kept) && { ...ours.kept, ...theirs.kept },
          solved: Boolean(ours.solved || theirs.solved),
          ...(passed === undefined ? {} : passing(passed)),
        };
      });
    }
    this.name = student || this.name;
  }

  /** @param {Work} work takes the place of everything */
  replace({ name, lessons }) {
    [this.#name, this.#lessons] = [name, lessons];
    this.#write();
  }

  /** Save a file that is named after the student and the day. A student who has given no name is asked for one. */
  export() {
    if (!this.name.trim()) this.name = prompt(ASK_NAME)?.trim().slice(0, 100) ?? "";
    const exported = new Date().toISOString();
    const words = this.#name.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
    const file = ["erdlite-progress", ...words, exported.slice(0, 10)].join("-");
    download(`${file}.json`, this.#text(exported), "application/json");
  }

  /** @param {string} [exported] */
  #text(exported) {
    const [name, lessons] = [this.#name, this.#lessons];
    return JSON.stringify({ format: FORMAT, version: VERSION, name, exported, lessons }, null, 1);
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
