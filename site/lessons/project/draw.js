/** Lesson 18's figures. Each is set up by the function with its name. */

import { fixed } from "../../course/kit/numbers.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

const PICTURES = ["elephant", "logo", "flower", "astronaut"];
const HALF = { size: [64, 64], share: 1 / 2 };

/** @type {SetUp} */
function besideBicubic(figure) {
  const panels = ["Bicubic", "The enlarger"].map((title) => figure.stage({ title, ...HALF }));
  figure.controls.picture("image", PICTURES);
  figure.draw(({ images, scores: [bicubic, ours] }) => {
    for (const [index, stage] of panels.entries()) stage.image(images[index]);
    return `Bicubic scores ${fixed(bicubic, 1)} dB, and the enlarger **${fixed(ours, 1)} dB**.`;
  });
}

/** @type {SetUp} */
export function stages(figure) {
  figure.controls.choice("stage", "After", [...["1. Smooth", "2. Sharpen", "3. Correct"].entries()]);
  besideBicubic(figure);
}

/** @type {SetUp} */
export function steepness(figure) {
  figure.controls.slider("gain", "Gain g", { min: 1, max: 8, step: 0.5 });
  besideBicubic(figure);
}

/** @type {SetUp} */
export function promise(figure) {
  const panels = ["The enlargement", "The residual × 6 (grey is zero)"].map((title) =>
    figure.stage({ title, ...HALF }),
  );
  figure.controls.slider("rounds", "Rounds", { min: 0, max: 3 });
  figure.controls.picture("image", PICTURES);
  figure.draw(({ images, residual, score }) => {
    for (const [index, stage] of panels.entries()) stage.image(images[index]);
    return `The typical residual is **${fixed(residual, 1)}** levels, and the score ${fixed(score, 1)} dB.`;
  });
}
