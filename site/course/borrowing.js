/** The functions that an exercise imports from `mine`: the student's own where they have passed, or else the course's. */

import { make } from "./dom.js";
import { passing } from "./progress.js";

/**
 * @typedef {object} Loan a function of an earlier lesson. See `Loan` in figures/borrowing.py.
 * @property {string} name
 * @property {string} lesson
 * @property {number} number the lesson's
 * @property {string} returns
 * @property {string} code the course's solution
 * @property {Record<string, string>} sources the lesson's Python, whose check can test unconfirmed code
 */

export class Borrowing {
  #list;
  #loans;
  #notebook;
  /** Unconfirmed code that has failed its lesson's check. @type {Set<string | undefined>} */
  #failed = new Set([""]);

  /**
   * @param {HTMLElement} list is made to say whose each function is
   * @param {Loan[]} loans
   * @param {import("./lesson.js").Notebook} notebook
   */
  constructor(list, loans, notebook) {
    this.#list = list;
    this.#loans = loans;
    this.#notebook = notebook;
    this.#show();
  }

  /**
   * What Python needs for `mine`. Code that an earlier version of the course called solved is checked first.
   * @param {(sources: Loan["sources"], code: string) => Promise<boolean>} passes
   */
  async settle(passes) {
    for (const { lesson, sources } of this.#loans) {
      const { unconfirmed } = this.#notebook.of(lesson);
      if (unconfirmed === undefined || this.#failed.has(unconfirmed)) continue;
      if (await passes(sources, unconfirmed)) this.#notebook.write(() => passing(unconfirmed), lesson);
      else this.#failed.add(unconfirmed);
    }
    this.#show();
    return this.#loans.map(({ name, lesson, number, returns, code }) => ({
      name,
      number,
      returns,
      code: this.#notebook.of(lesson).passed ?? code,
    }));
  }

  #show() {
    const items = this.#loans.map(({ name, lesson, number }) => {
      const link = make("a", { href: `../${lesson}/#your-turn` }, `lesson ${number}`);
      const [before, after] = this.#whose(this.#notebook.of(lesson));
      return make("li", {}, make("code", {}, name), before, link, after);
    });
    this.#list.replaceChildren(...items);
    this.#list.hidden = !items.length;
  }

  /**
   * @param {import("./progress.js").Standing} standing
   * @returns {string[]} the words before and after the lesson's name
   */
  #whose({ passed, unconfirmed }) {
    if (passed !== undefined) return [" is yours, from ", "."];
    if (unconfirmed === undefined) return [" is the course's, until you solve ", "."];
    if (this.#failed.has(unconfirmed))
      return [" is the course's, because your code in ", " no longer passes its check."];
    return [" is yours, from ", ", provided that it still passes that lesson's check."];
  }
}
