/** Lesson 13's figures. Each is set up by the function with its name. */

import { Magnifier } from "../../course/kit/magnifier.js";
import { count, fixed } from "../../course/kit/numbers.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

const PICTURES = ["logo", "duck", "astronaut"];
const HALF = { size: [96, 96], share: 1 / 2 };
const QUALITY = { min: 5, max: 95, step: 5 };
const ERROR = "Its error × 3 (grey is zero)";

/** @type {SetUp} */
export function worn(figure) {
  const [whole, ...close] = ["The JPEG", "Bicubic", "Fitted mesh"].map((title, index) =>
    figure.stage({ title, size: [96, 96], share: index ? 0.39 : 0.22, phone: index ? 1 / 2 : 0.55 }),
  );
  const magnifier = new Magnifier(figure, { side: 96, span: 40, corner: [28, 20] });
  figure.controls.slider("quality", "Quality", { min: 20, max: 80, step: 20 });
  figure.controls.picture("image", PICTURES);
  figure.draw(({ small, enlarged, errors }) => {
    whole.image(small);
    magnifier.frame(whole);
    for (const [index, image] of [enlarged.bicubic, enlarged.fit].entries()) magnifier.show(close[index], image);
    return `Typical error: bicubic **${fixed(errors.bicubic, 1)}**, fitted mesh **${fixed(errors.fit, 1)}**.`;
  });
}

/** @type {SetUp} */
export function waves(figure) {
  const basis = figure.stage({ title: "The patterns", size: [8, 8], share: 0.4, phone: 0.75 });
  const [block, sum] = ["The block", "The sum so far"].map((title) =>
    figure.stage({ title, size: [8, 8], share: 0.3, phone: 1 / 2 }),
  );
  figure.controls.slider("kept", "Patterns", { min: 1, max: 64 });
  figure.controls.choice("kind", "Block", { edge: "An edge", smooth: "Smooth" });
  figure.draw((result, { kept }) => {
    basis.image(result.patterns);
    basis.mask(result.unused, { fill: "white", alpha: 0.7 });
    block.pixels(result.block);
    sum.pixels(result.rebuilt);
    return `With ${count(kept, "pattern")}, the typical error is **${fixed(result.error, 1)}** levels.`;
  });
}

/** @type {SetUp} */
export function rounding(figure) {
  const panels = Object.entries({
    coefficients: "The edge's coefficients",
    steps: "÷ the steps",
    stored: "Rounded",
  }).map(([key, title], index) => ({
    key,
    stage: figure.stage({ title, size: [8, 8], share: 1 / 3, phone: index ? 1 / 2 : 0.8 }),
  }));
  figure.local({ chosen: [2, 1] });
  panels[0].stage.pick("chosen");
  figure.controls.slider("quality", "Quality", QUALITY);
  figure.draw((result, { chosen }) => {
    for (const { key, stage } of panels) {
      /** @type {number[][]} */
      const rows = result[key];
      const tints = rows.map((row) => row.map((value) => (Math.abs(value) < 0.5 ? [255, 255, 255] : [222, 221, 255])));
      stage.pixels(tints, { numbers: (x, y) => fixed(rows[y][x]) });
      stage.cell(chosen, { colour: "gold", width: 3, halo: true });
    }
    const [value, step, stored] = panels.map(({ key }) => result[key][chosen[1]][chosen[0]]);
    return `[${fixed(value)} ÷ ${step} rounds to ${fixed(stored)}]{.gold}, and comes back as ${fixed(stored * step)}.
      **${result.zeros}** of the 64 stored numbers are zero.`;
  });
}

/** @type {SetUp} */
export function marks(figure) {
  const panels = ["What the reader draws", ERROR].map((title) => figure.stage({ title, ...HALF }));
  figure.local({ grid: false });
  figure.controls.slider("quality", "Quality", QUALITY);
  figure.controls.toggle("grid", "[The blocks]{.teal}");
  figure.controls.picture("image", PICTURES);
  figure.draw(({ images, error }, { grid }) => {
    for (const [index, stage] of panels.entries()) {
      stage.image(images[index]);
      for (let at = 7.5; grid && at < 95; at += 8) {
        stage.rect([at, -1], [at, 96], { colour: "teal", width: 1 });
        stage.rect([-1, at], [96, at], { colour: "teal", width: 1 });
      }
    }
    return `The typical error is **${fixed(error, 1)}** levels.`;
  });
}

/** @type {SetUp} */
export function chroma(figure) {
  const panels = ["Coarse chroma", "Coarse luma"].map((title) => figure.stage({ title, ...HALF }));
  figure.controls.slider("coarse", "One sample for each", { min: 1, max: 4, format: (side) => `${side} × ${side}` });
  figure.controls.picture("image", PICTURES);
  figure.draw(({ images }, { coarse }) => {
    for (const [index, stage] of panels.entries()) stage.image(images[index]);
    const [left, right] = [1 + 2 / coarse ** 2, 2 + 1 / coarse ** 2].map((numbers) => fixed((100 * numbers) / 3));
    return `The left keeps **${left}%** of the numbers, and the right **${right}%**.`;
  });
}

/** @type {SetUp} */
export function guided(figure) {
  const layout = {
    x: { range: [-0.5, 7.5], ticks: [...Array(8).keys()], label: "Pixel" },
    aspect: 1.5,
    phoneAspect: 2.2,
    share: 1 / 2,
    phone: 1,
  };
  const luma = figure.plot({
    title: "[The luma]{.blue}, stored for every pixel",
    y: { range: [0, 255], ticks: [0, 80, 240] },
    ...layout,
  });
  const chroma = figure.plot({
    title: "The chroma: [true]{.blue}, [stored]{.orange} and [rebuilt]{.teal}",
    y: { range: [0, 90], ticks: [0, 40, 80] },
    ...layout,
  });
  figure.controls.slider("edge", "The edge is at", { min: 1, max: 6, step: 0.25, format: (at) => fixed(at, 2) });
  figure.draw((result) => {
    luma.bars([...result.luma.entries()], { alpha: 0.4 });
    chroma.bars([...result.true.entries()], { alpha: 0.4 });
    const steps = [...result.stored.entries()].flatMap(([x, level]) => [-0.5, 0.5].map((side) => [x + side, level]));
    chroma.line(steps, { colour: "orange", width: 3 });
    chroma.dots([...result.rebuilt.entries()], { fill: "teal", radius: 5 });
    return `[The stored chroma]{.orange} is up to **${fixed(result.misses[0])}** levels out, and [the rebuilt chroma]{.teal} up to **${fixed(result.misses[1])}**.`;
  });
}

/** @type {SetUp} */
export function box(figure) {
  const plot = figure.plot({
    title: "Every block in [the box]{.blue} makes the same file",
    x: { range: [0, 200], ticks: [0, 60, 100, 200], label: "A coefficient whose step is 40" },
    y: { range: [0, 130], ticks: [0, 30, 90], label: "One whose step is 60" },
    aspect: 1.5,
    phoneAspect: 1.4,
  });
  figure.draw(({ corners, centre, original, projected, away }, { guess }) => {
    plot.rect(corners[0], corners[1], { fill: "blue", colour: "blue", alpha: 0.2 });
    plot.dots([centre], { fill: "blue", radius: 5 });
    plot.dots([original], { fill: "green", radius: 5 });
    plot.arrow(guess, projected, { colour: "pink" });
    plot.dots([projected], { fill: "pink", radius: 5 });
    plot.handle("Guess", guess, (to) => figure.set({ guess: to }), { colour: "gold", stride: 4 });
    return `[Your guess]{.gold} is ${fixed(away[0])} from [the original]{.green}, and [its projection]{.pink} is ${fixed(away[1])}.`;
  });
}

/** @type {SetUp} */
export function restoring(figure) {
  const panels = ["The guess, from quality 40", ERROR].map((title) => figure.stage({ title, ...HALF }));
  const plot = figure.plot({
    title: "[The typical error]{.orange} after each round",
    x: { range: [0, 10] },
    y: { range: [0, 1] },
    aspect: 6,
    phoneAspect: 3.2,
  });
  figure.controls.player("rounds", "Round", { last: () => 10 });
  figure.controls.toggle("boxed", "Keep to the box");
  figure.controls.picture("image", PICTURES);
  figure.draw(({ images, errors }, { rounds }) => {
    for (const [index, stage] of panels.entries()) stage.image(images[index]);
    const top = Math.ceil(Math.max(1, ...errors));
    plot.rescale({ y: { range: [0, top], ticks: [0, top] } });
    plot.line([...errors.entries()], { colour: "orange" });
    plot.dots([[rounds, errors[rounds]]], { fill: "gold", radius: 5 });
    return `After ${count(rounds, "round")}, the typical error is [${fixed(errors[rounds], 1)}]{.orange}.`;
  });
}
