/** Lesson 12's figures. Each is set up by the function with its name. */

import { Magnifier } from "../../course/kit/magnifier.js";
import { count, fixed } from "../../course/kit/numbers.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

/** @type {SetUp} */
export function lettering(figure) {
  const [whole, ...close] = ["64 × 64 pixels", "Close up", "Bicubic", "Fitted mesh"].map((title) =>
    figure.stage({ title, size: [64, 64], share: 1 / 4, phone: 1 / 2 }),
  );
  const magnifier = new Magnifier(figure, { side: 64, span: 26, corner: [4, 35] });
  figure.controls.picture("image", ["logo", "flower", "elephant"]);
  figure.draw(({ small, enlarged, errors }) => {
    whole.image(small);
    magnifier.frame(whole);
    for (const [index, image] of [small, enlarged.bicubic, enlarged.fit].entries()) magnifier.show(close[index], image);
    return `Typical error: bicubic **${fixed(errors.bicubic, 1)}**, fitted mesh **${fixed(errors.fit, 1)}**.`;
  });
}

/** @type {SetUp} */
export function thinLine(figure) {
  const panels = ["A thin, dark line", "Its pixels", "A wider, paler line", "Its pixels, too"].map((title) =>
    figure.stage({ title, size: [12, 9], share: 1 / 4, phone: 1 / 2 }),
  );
  figure.controls.slider("width", "Width of the second", { min: 0.4, max: 2, step: 0.1, format: (by) => fixed(by, 1) });
  figure.controls.slider("tilt", "Tilt", { min: 0, max: 6, format: (tilt) => `${tilt} in 12` });
  figure.draw(({ scenes, pixels, ink, apart }, { width }) => {
    for (const [index, image] of [scenes[0], pixels[0], scenes[1], pixels[1]].entries()) panels[index].image(image);
    return `0.4 pixels of grey 40, against ${fixed(width, 1)} pixels of grey ${fixed(ink)}.
      Their pixels differ by up to **${count(apart, "level")}**.`;
  });
}

/** @type {SetUp} */
export function smallStar(figure) {
  const panels = ["The scene", "Its pixels", "The fitted mesh"].map((title) =>
    figure.stage({ title, size: [20, 20], share: 1 / 3 }),
  );
  figure.controls.slider("across", "Size", { min: 2, max: 16, format: (across) => `${across} pixels` });
  figure.draw(({ images, wrong }, { across }) => {
    const span = Math.min(across + 4, 20);
    for (const [index, stage] of panels.entries()) {
      stage.resize([span, span], [10 - span / 2, 10 - span / 2]);
      stage.image(images[index], { box: [-0.5, -0.5, 19.5, 19.5] });
    }
    return `The area that the fit gets wrong is **${fixed(wrong)}%** of the star's own.`;
  });
}

/** @type {SetUp} */
export function valley(figure) {
  const plot = figure.plot({
    title: "The cost: darker is lower",
    x: { range: [0.2, 1], label: "Width w, in pixels" },
    y: { range: [40, 200], label: "Contrast c" },
    aspect: 1.6,
    phoneAspect: 1.2,
  });
  const options = { min: 0, max: 0.1, step: 0.005, format: (/** @type {number} */ weight) => fixed(weight, 3) };
  figure.controls.slider("weight", "Weight λ", options);
  figure.draw(({ map, pixels, prior }, { line }) => {
    plot.image(map);
    plot.handle("Your line", line, (to) => figure.set({ line: to }), { step: [0.01, 1], stride: 2, colour: "gold" });
    return `[Width ${fixed(line[0], 2)}, contrast ${line[1]}.]{.gold}
      The pixels cost [${fixed(pixels)}]{.blue}, and the prior [${fixed(prior)}]{.green}.`;
  });
}

/** @type {SetUp} */
export function inks(figure) {
  const picture = figure.stage({ title: "Choose a pixel", size: [64, 64], share: 0.47, phone: 0.6 });
  const plot = figure.plot({
    title: "Every pixel's colour",
    x: { range: [0, 260], label: "Green" },
    y: { range: [0, 260], label: "Blue" },
    aspect: 1.13,
    phoneAspect: 1.4,
    share: 0.53,
    phone: 1,
  });
  picture.pick("pixel");
  figure.controls.picture("image", ["logo", "elephant", "astronaut"]);
  /** @param {number[]} colour */
  const css = (colour) => `rgb(${colour.join(" ")})`;
  figure.draw(({ colours, colour, mixture, ...result }) => {
    picture.image(result.picture);
    for (const each of colours) plot.dots([each.slice(1)], { fill: css(each), colour: "muted", width: 0.4, radius: 2 });
    if (mixture) plot.line([mixture.paper.slice(1), mixture.ink.slice(1)], { colour: "gold", width: 1.5 });
    for (const ink of result.inks) plot.dots([ink.slice(1)], { fill: css(ink), colour: "ink", radius: 7 });
    plot.dots([colour.slice(1)], { colour: "gold", width: 3, radius: 6 });
    const found = `${count(result.inks.length, "ink")} found. [This pixel]{.gold} is (${colour.join(", ")}).`;
    if (!mixture || mixture.miss > 8) return `${found}\nNo two of them mix to make it.`;
    return `${found}\nIt is **${fixed(100 * mixture.share)}%** of the way from (${mixture.paper.join(", ")}) to (${mixture.ink.join(", ")}).`;
  });
}

/** @type {SetUp} */
export function twoSides(figure) {
  const plot = figure.plot({
    title: "[The line]{.pink}, and [each pixel's coverage]{.blue}",
    x: { range: [-0.5, 8.5], ticks: [...Array(9).keys()], label: "x, in pixels" },
    y: { range: [0, 1.5], ticks: [0, 0.5, 1] },
    aspect: 2.4,
  });
  figure.controls.slider("width", "Width", { min: 0.2, max: 4, step: 0.1, format: (width) => fixed(width, 1) });
  figure.controls.slider("middle", "Place", { min: 3.5, max: 4.5, step: 0.05, format: (middle) => fixed(middle, 2) });
  figure.draw(({ coverage, peaks, apart, sides }, { width, middle }) => {
    plot.bars([...coverage.entries()], { span: 0.97, alpha: 0.3 });
    plot.rect([middle - width / 2, 0], [middle + width / 2, 1], { colour: "pink" });
    for (const [ends, y, colour, name] of [
      [sides, 1.15, "green", "by coverage"],
      [peaks, 1.36, "orange", "by slopes"],
    ]) {
      const bar = [0, 1].map((end) => [ends[end], y]);
      plot.line(bar, { colour, width: 3 });
      plot.dots(bar, { fill: colour });
      plot.text(bar[1], name, { colour, align: "left", dx: 8, size: 12 });
    }
    return `The line is [${fixed(width, 2)}]{.pink} wide. The slopes peak [${fixed(apart, 2)}]{.orange} apart.
      The coverages add up to [${fixed(sides[1] - sides[0], 2)}]{.green}.`;
  });
}

/** @type {SetUp} */
export function stroke(figure) {
  const drawn = figure.stage({ title: "The stroke, drawn three times as thick", size: [48, 5] });
  const plot = figure.plot({
    title: "Widths: [true]{.pink}, [measured]{.blue} and [chosen]{.green}",
    x: { range: [0, 47], label: "Along the stroke, in pixels" },
    y: { range: [0, 1.2] },
    aspect: 3,
  });
  /** @param {number} power */
  const format = (power) => (power > -2 ? `${Number((10 ** power).toPrecision(1))}` : "0");
  figure.controls.slider("power", "Weight λ", { min: -2, max: 3, step: 0.5, format });
  figure.draw(({ truth, measured, widths, error }) => {
    /** @param {number} way */
    const side = (way) => [...widths.entries()].map(([x, width]) => [x, 2 + 1.5 * way * width]);
    drawn.polygon([...side(-1), ...side(1).reverse()], { fill: "ink" });
    plot.line([...truth.entries()], { colour: "pink" });
    plot.dots([...measured.entries()], { fill: "blue", radius: 2.5 });
    plot.line([...widths.entries()], { colour: "green", width: 2.5 });
    return `The chosen widths are typically **${fixed(error, 3)}** pixels from the truth.`;
  });
}

/** @type {SetUp} */
export function sprite(figure) {
  const [source, result] = ["Tap to paint", "With smooth outlines"].map((title) =>
    figure.stage({ title, size: [13, 12], share: 1 / 2 }),
  );
  source.paint("pixels", (old) => (old > 120 ? 40 : 200));
  figure.controls.slider("strength", "Strength", { min: 0, max: 1, step: 0.1, format: (by) => fixed(by, 1) });
  figure.draw(({ enlarged, places, lost }) => {
    source.pixels(figure.state.pixels);
    result.image(enlarged);
    result.dots(places, { fill: "orange" });
    return `[${count(lost, "pixel has", "pixels have")} changed colour]{.orange} at the centre.`;
  });
}
