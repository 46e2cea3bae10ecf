/** One side of the viewer. It always has something to draw at once, and asks Python for better when the camera rests. */

import { boxOf, drawTile, isWhole, sightOf } from "./tiles.js";

/**
 * @import { Camera } from "../layers/draw.js"
 * @import { Sight, Size, Tile } from "./tiles.js"
 * @typedef {object} Subject Something that can be drawn at any zoom.
 * @property {string} id the same for the same pixels
 * @property {(sight: Sight, signal: AbortSignal) => Promise<ImageBitmap | null>} paint null if it cannot
 */

/** The size of the picture that fills in round the sharp part during a pan. */
const OVERVIEW_PIXELS = 300_000;

export class Pane {
  /** The id of the subject that is on show. */
  showing = "";
  /** @type {Tile | null} the whole picture */
  #overview = null;
  /** @type {Tile | null} the part in sight */
  #closeUp = null;
  /** @type {Subject | null} */
  #subject = null;
  /** @type {{picture: Size, sight: Sight} | null} */
  #aim = null;
  /** What the two tiles were painted for. */
  #painted = { overview: "", closeUp: "" };
  /** Counts the times that the subject has become better without becoming another. */
  #edition = 0;
  #painting = new AbortController();
  #work = Promise.resolve();
  #redraw;

  /** @param {() => void} redraw */
  constructor(redraw) {
    this.#redraw = redraw;
  }

  /**
   * Show a fixed picture.
   * @param {Tile | null} tile
   * @param {string} [id] of the subject that it is a finished picture of
   */
  hold(tile, id = "") {
    this.showing = id;
    this.freeze();
    this.#overview = tile;
    this.#painted = { overview: "", closeUp: "" };
    this.#setCloseUp(null);
  }

  /** Keep what is shown, and ask for nothing more. */
  freeze() {
    this.#subject = null;
    this.#painting.abort();
  }

  /**
   * Show a subject from now on. What was there stays until its first tile comes.
   * @param {Subject} subject
   * @returns {Promise<void>} settles when that tile is drawn
   */
  follow(subject) {
    if (subject.id !== this.#subject?.id) this.#painting.abort();
    this.#subject = subject;
    return this.#catchUp();
  }

  /** Ask the subject again for the part in sight. */
  repaint() {
    this.#edition++;
    return this.#catchUp();
  }

  /**
   * @param {Size} picture
   * @param {Sight} sight where the camera has come to rest
   */
  look(picture, sight) {
    if (JSON.stringify(sight) !== JSON.stringify(this.#aim?.sight)) this.#painting.abort();
    this.#aim = { picture, sight };
    return this.#catchUp();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   */
  draw(context, camera) {
    if (this.#overview) drawTile(context, this.#overview, camera);
    if (this.#closeUp) drawTile(context, this.#closeUp, camera, { replace: true });
  }

  #catchUp() {
    const paintAll = async () => {
      while (await this.#paintNext());
    };
    this.#work = this.#work.then(paintAll, paintAll);
    return this.#work;
  }

  /** @returns {Promise<boolean>} whether there may be more to paint */
  async #paintNext() {
    if (!this.#subject || !this.#aim) return false;
    const [subject, { picture, sight }] = [this.#subject, this.#aim];
    const wanted = JSON.stringify([subject.id, this.#edition, sight]);
    const hasOverview = this.#painted.overview === subject.id;
    const hasCloseUp = this.#painted.closeUp === wanted;
    if (hasOverview && hasCloseUp) return false;

    const k = Math.sqrt(OVERVIEW_PIXELS / (picture.width * picture.height));
    const part = hasCloseUp ? sightOf(picture, { x: 0, y: 0, ...picture }, k) : sight;
    this.#painting = new AbortController();
    const { signal } = this.#painting;
    const bitmap = await subject.paint(part, signal).catch((error) => {
      if (!signal.aborted) throw error;
    });
    if (signal.aborted) return true;
    if (!bitmap) return false;

    const tile = { bitmap, box: boxOf(picture, part) };
    if (isWhole(part)) {
      this.#overview = tile;
      this.#painted.overview = subject.id;
    }
    this.#painted.closeUp = wanted;
    this.showing = subject.id;
    if (hasCloseUp) this.#redraw();
    else this.#setCloseUp(isWhole(part) ? null : tile);
    return true;
  }

  /** @param {Tile | null} tile */
  #setCloseUp(tile) {
    this.#closeUp?.bitmap.close();
    this.#closeUp = tile;
    this.#redraw();
  }
}
