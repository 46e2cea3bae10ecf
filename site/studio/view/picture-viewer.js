/**
 * Two panes under one camera. Only the viewport is ever on a canvas, whatever the size of the result.
 *
 * Events: "move" when the camera moves, "pick" with a source point, "fault" with an error from painting.
 */

import { find, setText } from "../dom.js";
import { CameraControl } from "./camera.js";
import { Overlay } from "./overlay.js";
import { Pane } from "./pane.js";
import { SplitHandle } from "./split-handle.js";
import { sightOf } from "./tiles.js";

/**
 * @import { Box, Size, Tile } from "./tiles.js"
 * @typedef {{text: string, id?: string}} Label With an id, it is marked as waiting until its pane shows that subject.
 */

/** The camera is at rest when it has not moved for this many milliseconds. */
const REST = 120;
/** Python is asked for at most this many pixels, however large and dense the screen. */
const MOST_SIGHT_PIXELS = 2_500_000;
const TELLING_ZOOM = 2.5;
/** A picture of more pixels than this gets a preview, and at first shows no more of them than are soon fitted. */
export const LARGE_PIXELS = 200_000;
const FIRST_SIGHT_PIXELS = 25_000;

export class PictureViewer extends HTMLElement {
  #canvas = find("canvas", HTMLCanvasElement, this);
  #handle = find("split-handle", SplitHandle, this);
  #frame = 0;
  #resting = 0;
  #looks = 0;
  /** @type {Record<"left" | "right", Label | null>} */
  #labels = { left: null, right: null };
  control = new CameraControl(this.#canvas, () => this.#moved());
  left = new Pane(() => this.#redraw());
  right = new Pane(() => this.#redraw());
  /** @type {((context: CanvasRenderingContext2D, camera: CameraControl["camera"]) => void) | null} over the right pane */
  sketch = null;
  overlay = new Overlay(
    () => this.#screen,
    () => this.#redraw(),
  );

  constructor() {
    super();
    new ResizeObserver(() => this.control.resize()).observe(this);
    this.#handle.addEventListener("input", () => this.#redraw());
    this.#canvas.addEventListener("click", (event) => this.#pick(event.offsetX, event.offsetY));
    this.#canvas.addEventListener("keydown", (event) => {
      if (event.key === "Enter") this.#pick(this.clientWidth / 2, this.clientHeight / 2);
    });
    find(".zoom-in", HTMLElement, this).onclick = () => this.control.zoomBy(2);
    find(".zoom-out", HTMLElement, this).onclick = () => this.control.zoomBy(0.5);
    find(".zoom-fit", HTMLElement, this).onclick = () => this.control.fit();
  }

  /**
   * Start on another picture.
   * @param {Size} picture
   * @param {Tile | null} tile what both panes show for now
   * @param {number} [zoom] to start at, if the whole picture would be too small to tell methods apart
   */
  begin(picture, tile, zoom = 0) {
    this.left.hold(tile);
    this.right.hold(tile);
    this.overlay.clear();
    this.control.frame(picture);
    const { k } = this.control.camera;
    const isLarge = picture.width * picture.height > LARGE_PIXELS;
    const least = isLarge ? Math.ceil(Math.sqrt((this.clientWidth * this.clientHeight) / FIRST_SIGHT_PIXELS)) : 0;
    if (k < Math.min(TELLING_ZOOM, zoom)) this.control.zoomBy(Math.max(zoom, least) / k);
    this.look();
  }

  /**
   * Name the panes. With no name for the left one, the right one fills the viewer.
   * @param {Label | null} left
   * @param {Label | null} right
   */
  label(left, right) {
    this.#labels = { left, right };
    this.#handle.hidden = left === null;
    if (left === null) this.left.freeze();
    this.#redraw();
  }

  /** @param {Box | null} box a part of the picture to put a frame round */
  outline(box) {
    const frame = find(".outline", HTMLElement, this);
    frame.hidden = !box;
    if (box) this.#place(frame, box);
  }

  get #screen() {
    const [width, height] = [Math.max(this.clientWidth, 1), Math.max(this.clientHeight, 1)];
    return { camera: this.control.camera, width, height, density: Math.min(devicePixelRatio, 2) };
  }

  #moved() {
    const { k } = this.control.camera;
    setText(find(".zoom-level", HTMLElement, this), `${Number(k.toPrecision(2))}×`);
    this.#redraw();
    this.overlay.repaint();
    this.#looks++;
    this.setAttribute("aria-busy", "true");
    clearTimeout(this.#resting);
    this.#resting = window.setTimeout(() => this.look(), REST);
    this.dispatchEvent(new Event("move"));
  }

  /** Bring the panes and the layers up to date for the camera. The viewer is marked busy until they are. */
  async look() {
    this.setAttribute("aria-busy", "true");
    clearTimeout(this.#resting);
    const look = ++this.#looks;
    const { picture, visible, camera } = this.control;
    const most = Math.sqrt(MOST_SIGHT_PIXELS / (visible.width * visible.height));
    const sight = sightOf(picture, visible, Math.min(camera.k * this.#screen.density, most));
    try {
      await Promise.all([this.right.look(picture, sight), this.left.look(picture, sight), this.overlay.repaint()]);
    } catch (error) {
      this.dispatchEvent(new CustomEvent("fault", { detail: error }));
    }
    if (look === this.#looks) this.removeAttribute("aria-busy");
  }

  /**
   * @param {number} left
   * @param {number} top
   */
  #pick(left, top) {
    const { k, x, y } = this.control.camera;
    this.dispatchEvent(new CustomEvent("pick", { detail: [(left - x) / k - 0.5, (top - y) / k - 0.5] }));
  }

  #redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  #draw() {
    const { camera, density, ...size } = this.#screen;
    const [width, height] = [Math.round(size.width * density), Math.round(size.height * density)];
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
    const dense = { k: camera.k * density, x: camera.x * density, y: camera.y * density };
    const split = this.#handle.hidden ? 0 : Math.round((width * this.#handle.position) / 100);

    context.clearRect(0, 0, width, height);
    drawBetween(context, 0, split, () => this.left.draw(context, dense));
    drawBetween(context, split, width, () => {
      this.right.draw(context, dense);
      this.sketch?.(context, dense);
      this.overlay.draw(context, dense);
    });
    this.#place(find(".checks", HTMLElement, this), this.control.visible);
    this.#drawTag("left");
    this.#drawTag("right");
  }

  /** @param {"left" | "right"} side */
  #drawTag(side) {
    const label = this.#labels[side];
    const tag = find(`.tag.${side}`, HTMLElement, this);
    tag.hidden = !label;
    tag.classList.toggle("waiting", label?.id !== undefined && label.id !== this[side].showing);
    setText(tag, label?.text ?? "");
  }

  /**
   * @param {HTMLElement} element
   * @param {Box} box
   */
  #place(element, box) {
    const { k, x, y } = this.control.camera;
    const edges = { left: x + k * box.x, top: y + k * box.y, width: k * box.width, height: k * box.height };
    for (const [name, pixels] of Object.entries(edges)) element.style.setProperty(name, `${pixels}px`);
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number} left
 * @param {number} right
 * @param {() => void} draw
 */
function drawBetween(context, left, right, draw) {
  context.save();
  context.beginPath();
  context.rect(left, 0, right - left, context.canvas.height);
  context.clip();
  draw();
  context.restore();
}

customElements.define("picture-viewer", PictureViewer);
