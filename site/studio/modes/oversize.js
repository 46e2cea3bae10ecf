/** The offer to crop or shrink an image that is too large for a browser. */

import { commandLine } from "../command.js";
import { find, setText } from "../dom.js";
import { sizeWithin } from "../source.js";

/**
 * @import { Opened } from "../engine.js"
 * @import { Job } from "../jobs.js"
 * @import { Trim } from "../source.js"
 * @import { Studio } from "../studio.js"
 */

export class OversizeMode {
  #crop = find("#crop", HTMLButtonElement);
  #shrink = find("#shrink", HTMLButtonElement);
  #studio;

  /** @param {Studio} studio */
  constructor(studio) {
    this.#studio = studio;
    studio.viewer.addEventListener("move", () => studio.modeName === "oversize" && this.#frame());
  }

  label() {
    this.#studio.viewer.label(null, null);
  }

  /**
   * @param {Job} _job
   * @param {Opened} opened
   */
  async show(_job, { width, height }) {
    const { input } = this.#studio.catalog.limits;
    const megapixels = Number(((width * height) / 1e6).toFixed(1));
    setText(
      find("#oversize-facts", HTMLElement),
      `It has ${megapixels} megapixels, and the page takes up to ${input / 1e6}.`,
    );
    setText(find("#oversize-command", HTMLElement), commandLine(this.#studio));
    this.#offer(this.#shrink, "Shrink to", { box: [0, 0, width, height], size: sizeWithin({ width, height }, input) });
    this.#frame();
  }

  stop() {
    this.#studio.viewer.outline(null);
  }

  /** Frame the middle of what is in sight, as large as the limit allows. */
  #frame() {
    const { viewer, catalog } = this.#studio;
    const { visible } = viewer.control;
    const [width, height] = sizeWithin(visible, catalog.limits.input);
    const x = Math.max(Math.floor(visible.x + (visible.width - width) / 2), 0);
    const y = Math.max(Math.floor(visible.y + (visible.height - height) / 2), 0);
    viewer.outline({ x, y, width, height });
    this.#offer(this.#crop, "Crop to", { box: [x, y, width, height], size: [width, height] });
  }

  /**
   * @param {HTMLButtonElement} button
   * @param {string} verb
   * @param {Trim} trim
   */
  #offer(button, verb, trim) {
    setText(button, `${verb} ${trim.size.join("×")}`);
    button.onclick = () => {
      const { source } = this.#studio;
      source.setTrim(trim);
      this.#studio.open(source);
    };
  }
}
