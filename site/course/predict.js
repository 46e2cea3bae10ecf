/** A question asked before a reveal. The style sheet hides the rest of the step until it has been answered. */

import { find, findAll } from "./dom.js";

export class Prediction {
  #element;
  #answers;

  /**
   * @param {HTMLElement} element
   * @param {string} key its name in the progress, which keeps the first guess
   * @param {import("./lesson.js").Notebook} notebook
   */
  constructor(element, key, notebook) {
    this.#element = element;
    this.#answers = findAll(".answer", element);
    this.#answers.forEach((answer, index) => {
      find("button", answer).onclick = () => {
        notebook.write(({ answers }) => ({ answers: { [key]: index, ...answers } }));
        this.#open(answer, true);
      };
    });
    const earlier = this.#answers[notebook.read().answers?.[key] ?? -1];
    if (earlier) this.#open(earlier, true);
  }

  reset() {
    for (const answer of this.#answers) this.#open(answer, false);
  }

  /**
   * @param {HTMLElement} answer
   * @param {boolean} open
   */
  #open(answer, open) {
    find("button", answer).ariaPressed = String(open);
    find(".why", answer).hidden = !open;
    this.#element.classList.toggle("answered", open);
  }
}
