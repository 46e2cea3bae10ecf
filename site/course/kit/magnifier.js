/** A window that is dragged over a square picture, and close-ups of what lies under it. */

/** @typedef {import("./stage.js").Stage} Stage */

export class Magnifier {
  #figure;
  #side;
  #span;

  /**
   * The window's first pixel is kept in the state as `corner`.
   * @param {import("./figure.js").Figure} figure
   * @param {{side: number, span: number, corner: number[]}} options the sides of the picture and of the window
   */
  constructor(figure, { side, span, corner }) {
    this.#figure = figure;
    this.#side = side;
    this.#span = span;
    figure.local({ corner });
  }

  /**
   * Draw the window, with its handle, over a panel that shows the whole picture.
   * @param {Stage} stage
   * @param {string} name of the handle
   */
  frame(stage, name = "Window") {
    const [[x, y], last] = [this.#figure.state.corner, this.#span - 1];
    stage.rect([x - 0.5, y - 0.5], [x + last + 0.5, y + last + 0.5], { colour: "pink", halo: true });
    stage.handle(name, [x + last, y + last], ([u, v]) => this.#figure.set({ corner: [u - last, v - last] }), {
      limit: (to) => to.map((value) => Math.max(value, last)),
    });
  }

  /**
   * Fill a panel with the window's part of an image of the whole picture. Draw on it in the picture's coordinates.
   * @param {Stage} stage
   * @param {ImageBitmap | null} image
   */
  show(stage, image) {
    stage.resize([this.#span, this.#span], this.#figure.state.corner);
    stage.image(image, { box: [-0.5, -0.5, this.#side - 0.5, this.#side - 0.5] });
  }
}
