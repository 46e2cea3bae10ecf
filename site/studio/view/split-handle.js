/** The slider that divides the viewer between its two panes. */

/** @type {Record<string, number>} */
const MOVES = {
  ArrowLeft: -2,
  ArrowDown: -2,
  ArrowRight: 2,
  ArrowUp: 2,
  PageDown: -10,
  PageUp: 10,
  Home: -100,
  End: 100,
};

export class SplitHandle extends HTMLElement {
  /** From the left, in percent. */
  position = 50;

  constructor() {
    super();
    this.addEventListener("pointerdown", (event) => this.setPointerCapture(event.pointerId));
    this.addEventListener("pointermove", (event) => {
      if (!this.hasPointerCapture(event.pointerId) || !this.parentElement) return;
      const { left, width } = this.parentElement.getBoundingClientRect();
      this.#moveTo((100 * (event.clientX - left)) / width);
    });
    this.addEventListener("keydown", (event) => {
      if (!(event.key in MOVES)) return;
      event.preventDefault();
      this.#moveTo(this.position + MOVES[event.key]);
    });
  }

  /** @param {number} position */
  #moveTo(position) {
    this.position = Math.min(Math.max(position, 0), 100);
    this.style.left = `${this.position}%`;
    this.setAttribute("aria-valuenow", `${Math.round(this.position)}`);
    this.dispatchEvent(new Event("input"));
  }
}

customElements.define("split-handle", SplitHandle);
