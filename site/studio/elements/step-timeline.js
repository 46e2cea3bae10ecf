/** Play, pause, scrub and step through a method's steps. */

import { find, make, pause, setText } from "../dom.js";

/**
 * @import { StepName } from "../engine.js"
 * @typedef {(index: number, signal: AbortSignal) => Promise<void>} Display
 */

/** How long a frame stays during play, in milliseconds. The last frame of a stage stays for its caption to be read. */
const HOLD = { frame: 90, stage: 1800 };

export class StepTimeline extends HTMLElement {
  #scrubber = find("input", HTMLInputElement, this);
  #playButton = find(".play", HTMLButtonElement, this);
  #stages = find(".stages", HTMLElement, this);
  /** @type {StepName[]} */
  #steps = [];
  /** @type {Display | null} */
  #display = null;
  #index = 0;
  #displayed = -1;
  #loaded = new AbortController();
  /** @type {AbortController | null} */
  #playing = null;
  #work = Promise.resolve();

  constructor() {
    super();
    this.#scrubber.oninput = () => this.#jump(this.#scrubber.valueAsNumber);
    find(".previous", HTMLElement, this).onclick = () => this.#jump(this.#index - 1);
    find(".next", HTMLElement, this).onclick = () => this.#jump(this.#index + 1);
    this.#playButton.onclick = () => (this.#playing ? this.#setPlaying(null) : this.#play());
  }

  /**
   * Take a new list of steps, and stay at the same stage if it has one of that name.
   * @param {StepName[]} steps
   * @param {Display} display draws one of them
   */
  load(steps, display) {
    const stage = this.#steps[this.#index]?.name;
    this.#steps = steps;
    this.#display = display;
    this.#displayed = -1;
    this.#loaded = new AbortController();
    this.#scrubber.max = `${steps.length - 1}`;
    const chips = steps.flatMap(({ name }, index) =>
      this.#endsStage(index) ? [make("button", { type: "button", onclick: () => this.#jump(index) }, name)] : [],
    );
    this.#stages.replaceChildren(...chips);
    this.classList.remove("unloaded");
    const sameStage = steps.findLastIndex(({ name }) => name === stage);
    return this.#go(Math.max(sameStage, 0));
  }

  unload() {
    this.#setPlaying(null);
    this.#loaded.abort();
    this.#display = null;
    this.classList.add("unloaded");
  }

  /** @param {number} index */
  #endsStage(index) {
    return this.#steps[index].name !== this.#steps[index + 1]?.name;
  }

  /** @param {number} index */
  #jump(index) {
    this.#setPlaying(null);
    if (this.#display) this.#go(Math.min(Math.max(index, 0), this.#steps.length - 1));
  }

  /**
   * One step is drawn at a time, and those that a quick scrub passes meanwhile are left out.
   * @param {number} index
   */
  #go(index) {
    this.#index = index;
    this.#describe();
    this.setAttribute("aria-busy", "true");
    this.#work = this.#work.then(async () => {
      if (this.#displayed !== this.#index) {
        this.#displayed = this.#index;
        await this.#display?.(this.#index, this.#loaded.signal);
      }
      if (this.#displayed === this.#index) this.removeAttribute("aria-busy");
    });
    return this.#work;
  }

  #describe() {
    const { name, caption } = this.#steps[this.#index];
    this.#scrubber.value = `${this.#index}`;
    this.#scrubber.setAttribute("aria-valuetext", `${name}, step ${this.#index + 1} of ${this.#steps.length}`);
    setText(find(".count", HTMLElement, this), `${this.#index + 1} / ${this.#steps.length}`);
    setText(find(".caption", HTMLElement, this), caption);
    const stage = this.#steps.filter((_, index) => index < this.#index && this.#endsStage(index)).length;
    [...this.#stages.querySelectorAll("button")].forEach((chip, place) => {
      chip.setAttribute("aria-pressed", `${place === stage}`);
      if (place === stage)
        this.#stages.scrollLeft = chip.offsetLeft - (this.#stages.clientWidth - chip.offsetWidth) / 2;
    });
  }

  async #play() {
    if (!this.#display) return;
    const playing = new AbortController();
    this.#setPlaying(playing);
    const last = this.#steps.length - 1;
    for (let index = this.#index === last ? 0 : this.#index + 1; !playing.signal.aborted; index++) {
      const drawn = this.#go(index);
      if (index === last) return this.#setPlaying(null);
      await drawn;
      await pause(this.#endsStage(index) ? HOLD.stage : HOLD.frame);
    }
  }

  /** @param {AbortController | null} playing */
  #setPlaying(playing) {
    this.#playing?.abort();
    this.#playing = playing;
    setText(this.#playButton, playing ? "Pause" : "Play");
  }
}

customElements.define("step-timeline", StepTimeline);
