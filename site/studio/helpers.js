/** More Pythons, which take work off the first while cores and memory allow. See `erdlite/bridge/sharing.py`. */

import { Python } from "../runtime/python.js";
import { helperCapacity } from "./capacity.js";

const MODULE = "erdlite.bridge.sharing";

/** A helper that has had no work for this many milliseconds gives its memory back. */
const PATIENCE = 30_000;

export class Helpers {
  /** @type {Set<Python>} */
  #all = new Set();
  /** @type {Map<Python, number>} each with the timer that will stop it */
  #idle = new Map();
  #capacity = 0;

  /** @param {number} pixels of the images that the first Python holds */
  makeRoom(pixels) {
    this.#capacity = helperCapacity(pixels);
    for (const helper of this.#idle.keys()) if (this.#all.size > this.#capacity) this.#dismiss(helper);
  }

  /**
   * Give the same work to every helper that is free or can be started. Nobody may depend on its being done.
   * @param {number} most helpers that it could keep busy
   * @param {(helper: Python) => Promise<void>} work
   * @param {AbortSignal} signal that ends the work
   */
  employ(most, work, signal) {
    const chosen = [...this.#idle.keys()].slice(0, most);
    while (this.#all.size < Math.min(this.#capacity, most)) {
      const helper = new Python();
      this.#all.add(helper);
      chosen.push(helper);
    }
    for (const helper of chosen) this.#assign(helper, work, signal);
  }

  /**
   * Help with the jobs that a call has offered.
   * @param {Python} owner
   * @param {{share: string, waiting: number}} offer
   * @param {AbortSignal} signal
   */
  join(owner, { share, waiting }, signal) {
    this.employ(waiting, (helper) => this.#borrow(owner, helper, share, signal), signal);
  }

  /**
   * @param {Python} owner
   * @param {Python} helper
   * @param {string} share
   * @param {AbortSignal} signal
   */
  async #borrow(owner, helper, share, signal) {
    /** @returns {Promise<{number: number, job: Uint8Array, waiting: number} | null>} */
    const borrow = () => owner.call(MODULE, "lend", [share]).catch(() => null);
    /** @param {number} number @param {Uint8Array | null} result */
    const handIn = (number, result) => owner.call(MODULE, "hand_in", [share, number, result]).catch(() => {});
    for (let loan = await borrow(); loan; ) {
      // The owner answers only between its own steps, so ask early, unless that would leave another with nothing.
      const next = loan.waiting > this.#all.size ? borrow() : null;
      try {
        handIn(loan.number, await helper.call(MODULE, "perform", [loan.job], { signal }));
      } catch (error) {
        for (const unused of [loan, await next]) if (unused) handIn(unused.number, null);
        throw error;
      }
      loan = await (next ?? borrow());
    }
  }

  /**
   * @param {Python} helper
   * @param {(helper: Python) => Promise<void>} work
   * @param {AbortSignal} signal
   */
  async #assign(helper, work, signal) {
    clearTimeout(this.#idle.get(helper));
    this.#idle.delete(helper);
    try {
      await helper.ready();
      if (!signal.aborted) await work(helper);
    } catch (error) {
      if (error !== signal.reason) {
        // The first Python does the job itself, and reports the fault if it meets it too. No other takes this place.
        console.info("A helper stopped:", error);
        this.#capacity = Math.min(this.#capacity, this.#all.size - 1);
        return this.#dismiss(helper);
      }
    }
    if (this.#all.size > this.#capacity) return this.#dismiss(helper);
    this.#idle.set(
      helper,
      window.setTimeout(() => this.#dismiss(helper), PATIENCE),
    );
  }

  /** @param {Python} helper */
  #dismiss(helper) {
    clearTimeout(this.#idle.get(helper));
    this.#idle.delete(helper);
    this.#all.delete(helper);
    helper.stop();
  }
}
