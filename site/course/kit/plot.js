/** A stage with axes. For a logarithmic axis, plot the logarithm and name the ticks. */

import { Stage } from "./stage.js";

/**
 * @typedef {object} Axis
 * @property {number[]} range its lowest and highest value
 * @property {string} [label]
 * @property {number[]} [ticks] by default, a few round numbers
 * @property {(value: number) => string} [format]
 * @typedef {import("./stage.js").Layout & {x: Axis, y: Axis, aspect?: number, phoneAspect?: number}} PlotOptions
 */

/** @param {number[]} range */
function roundTicks([low, high]) {
  const rough = (high - low) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {number} value */
const plainTick = (value) => String(Number(value.toPrecision(6))).replace("-", "−");

export class Plot extends Stage {
  #axes;

  /**
   * @param {import("./figure.js").Figure} figure
   * @param {PlotOptions} options
   */
  constructor(figure, { x, y, aspect = 2.6, phoneAspect = Math.min(aspect, 1.5), ...layout }) {
    super(figure, { ...layout, size: [aspect, 1] });
    this.element.classList.add("plot");
    this.element.style.setProperty("--phone-aspect", String(phoneAspect));
    this.#axes = { x, y };
  }

  /**
   * Change the axes to suit a result. Call it before drawing.
   * @param {{x?: Partial<Axis>, y?: Partial<Axis>}} axes
   */
  rescale({ x, y }) {
    this.#axes = { x: { ...this.#axes.x, ...x }, y: { ...this.#axes.y, ...y } };
    this.begin();
  }

  /** @override */
  begin() {
    super.begin();
    const { x, y } = this.#axes;
    const [, , width, height] = this.area;
    this.area = [y.label ? 56 : 42, 10, width - 12, height - (x.label ? 40 : 24)];
    this.window = [x.range[0], y.range[1], x.range[1], y.range[0]];
    const [left, top, right, bottom] = this.window;
    const small = { colour: "muted", size: 11, halo: false };
    for (const tick of x.ticks ?? roundTicks(x.range)) {
      this.line(
        [
          [tick, bottom],
          [tick, top],
        ],
        { colour: "line", width: 1, alpha: 0.5 },
      );
      this.text([tick, bottom], (x.format ?? plainTick)(tick), { ...small, dy: 13 });
    }
    for (const tick of y.ticks ?? roundTicks(y.range)) {
      this.line(
        [
          [left, tick],
          [right, tick],
        ],
        { colour: "line", width: 1 },
      );
      this.text([left, tick], (y.format ?? plainTick)(tick), { ...small, align: "right", dx: -6 });
    }
    this.text([(left + right) / 2, bottom], x.label ?? "", { ...small, size: 12, dy: 30 });
    this.context.save();
    this.context.translate(10, (this.area[1] + this.area[3]) / 2);
    this.context.rotate(-Math.PI / 2);
    this.text(this.fromScreen([0, 0]), y.label ?? "", { ...small, size: 12 });
    this.context.restore();
    // What is plotted may overhang the axes by the radius of a dot, and no more.
    this.context.beginPath();
    this.context.rect(this.area[0] - 5, 0, width, this.area[3] + 5);
    this.context.clip();
  }
}
