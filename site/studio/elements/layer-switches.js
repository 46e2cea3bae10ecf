/** A checkbox for each layer. Each step suggests what to show, until the user has chosen. */

/** @import { LayerName } from "../layers/draw.js" */

export class LayerSwitches extends HTMLElement {
  #boxes = [...this.querySelectorAll("input")];
  /** @type {Map<string, boolean>} */
  #chosen = new Map();

  constructor() {
    super();
    for (const box of this.#boxes) box.oninput = () => this.#chosen.set(box.value, box.checked);
  }

  /** @returns {LayerName[]} */
  get shown() {
    return /** @type {LayerName[]} */ (this.#boxes.filter((box) => box.checked).map((box) => box.value));
  }

  /**
   * @param {string[]} present
   * @param {string[]} suggested
   */
  offer(present, suggested) {
    for (const box of this.#boxes) {
      box.disabled = !present.includes(box.value);
      box.checked = !box.disabled && (this.#chosen.get(box.value) ?? suggested.includes(box.value));
    }
  }
}

customElements.define("layer-switches", LayerSwitches);
