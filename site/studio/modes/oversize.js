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
  async show(_job, { width, height, tile }) {
    const { limit, catalog } = this.#studio;
    const { input } = catalog.limits;
    const megapixels = Number(((width * height) / 1e6).toFixed(1));
    const facts =
      limit === input
        ? `and the page takes up to ${input / 1e6}.`
        : `and these settings take up to ${limit / 1e6}. Comparing the fitted mesh with a classic kernel takes ${input / 1e6}.`;
    setText(find("#oversize-facts", HTMLElement), `It has ${megapixels} megapixels, ${facts}`);
    setText(find("#oversize-command", HTMLElement), commandLine(this.#studio));
    this.#offer(this.#shrink, "Shrink to", { box: [0, 0, width, height], size: sizeWithin({ width, height }, limit) });
    this.#studio.viewer.begin({ width, height }, tile);
    this.#frame();
  }

  stop() {
    this.#studio.viewer.outline(null);
  }

  /** Frame the middle of what is in sight, as large as the limit allows. */
  #frame() {
    const { viewer, limit } = this.#studio;
    const { visible } = viewer.control;
    const [width, height] = sizeWithin(visible, limit);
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
