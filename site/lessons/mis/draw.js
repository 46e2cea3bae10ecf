/** Lesson 9's figures. Each is set up by the function with its name. */

import { Magnifier } from "../../course/kit/magnifier.js";
import { clamp, count, fixed } from "../../course/kit/numbers.js";

/**
 * @typedef {import("../../course/kit/figure.js").SetUp} SetUp
 * @typedef {import("../../course/kit/figure.js").Figure} Figure
 */

const PICTURES = ["shapes", "elephant", "duck", "camera"];
const WHOLE = { size: [96, 96], share: 1 / 2, phone: 1 };

/**
 * The whole drawing with a window on it, and two close-ups.
 * @param {Figure} figure
 * @param {string[]} titles of the close-ups
 */
function closeUps(figure, titles) {
  const whole = figure.stage({ title: "The drawing", size: [96, 96], share: 0.22, phone: 0.55 });
  const [left, right] = titles.map((title) => figure.stage({ title, size: [96, 96], share: 0.39, phone: 1 / 2 }));
  return { whole, left, right, magnifier: new Magnifier(figure, { side: 96, span: 30, corner: [35, 46] }) };
}

/** @type {SetUp} */
export function beforeAndAfter(figure) {
  const stage = figure.stage({ title: "SEMMG on the left, MIS on the right", size: [96, 96] });
  figure.local({ split: 60 });
  figure.controls.picture("image", PICTURES);
  figure.draw(({ enlarged, tears, points }, { split }) => {
    stage.image(enlarged[0]);
    stage.clip([split, -0.5], [95.5, 95.5], () => stage.image(enlarged[1]));
    stage.line(
      [-0.5, 95.5].map((y) => [split, y]),
      { colour: "pink", width: 3 },
    );
    stage.handle("Divider", [split, 90], ([x]) => figure.set({ split: x }), { axis: "x", step: 0.5, stride: 4 });
    return `Both meshes have ${points} vertices, from the same 96 × 96 pixels.
      SEMMG's has ${count(tears[0], "tear")}, and MIS's ${tears[1]}.`;
  });
}

/** @type {SetUp} */
export function betweenPixels(figure) {
  const { whole, left, right, magnifier } = closeUps(figure, ["The pixels", "SEMMG's mesh, drawn"]);
  figure.controls.slider("factor", "Factor", { min: 1, max: 6, format: (factor) => `${factor}×` });
  figure.draw(({ pixels, painted, samples }) => {
    whole.image(pixels);
    magnifier.frame(whole);
    magnifier.show(left, pixels);
    magnifier.show(right, painted);
    return `The mesh was made to match ${count(96 * 96, "pixel")}. It is now drawn at **${count(samples, "place")}**.`;
  });
}

/** @type {SetUp} */
export function poorWitnesses(figure) {
  const { whole, left, right, magnifier } = closeUps(figure, ["Triangles that touch [a tear]{.pink}", "Enlarged"]);
  figure.controls.toggle("backfill", "Backfill the wedges");
  figure.draw((result) => {
    whole.image(result.pixels);
    magnifier.frame(whole);
    magnifier.show(left, result.pixels);
    left.rect([-1, -1], [96, 96], { fill: "black", alpha: 0.3 });
    for (const triangle of result.mixed) left.polygon(triangle, { fill: "teal", alpha: 0.55 });
    for (const triangle of result.empty) left.polygon(triangle, { fill: "gold" });
    for (const triangle of result.triangles) left.polygon(triangle, { colour: "white", width: 0.75 });
    left.lines(result.tears, { colour: "pink", width: 2.5 });
    magnifier.show(right, result.enlarged);
    return `Of ${result.triangles.length} triangles, [${result.empty.length} hold no pixel]{.gold}, and [${result.mixed.length} hold only pixels by an edge]{.teal}.
      Smudged: **${fixed(result.smudged, 1)}%** of the enlargement.`;
  });
}

/** @type {SetUp} */
export function keepClear(figure) {
  const { whole, left, right, magnifier } = closeUps(figure, ["The vertices that are on no tear", "Enlarged"]);
  figure.controls.toggle("clear", "Keep points clear of edges");
  figure.draw(({ pixels, band, enlarged, tears, near, far, smudged }) => {
    whole.image(pixels);
    magnifier.frame(whole);
    for (const image of [pixels, band]) magnifier.show(left, image);
    left.lines(tears, { colour: "pink", width: 2.5 });
    const radius = Math.max(2, 0.36 * left.scale);
    left.dots(near, { fill: "orange", colour: "black", width: 1, radius });
    left.dots(far, { fill: "teal", colour: "black", width: 1, radius });
    magnifier.show(right, enlarged);
    return `[${near.length} points are on or beside an edge pixel]{.orange}, and [${far.length} are clear]{.teal}.
      Smudged: **${fixed(smudged, 1)}%** of the enlargement.`;
  });
}

/** @type {SetUp} */
export function outlines(figure) {
  const original = figure.stage({ title: "[The tears]{.pink}, over the original", ...WHOLE, phone: 1 / 2 });
  const result = figure.stage({ title: "Enlarged", ...WHOLE, phone: 1 / 2 });
  figure.controls.slider("levels", "Rounds of subdivision", { min: 0, max: 3 });
  if (figure.state.levels) figure.controls.toggle("adaptive", "Simplify adaptively");
  figure.draw(({ truth, enlarged, controls, curves, tile }) => {
    original.image(truth);
    original.lines(curves, { colour: "pink", halo: true, width: 1.5 });
    original.dots(controls.flat(), { fill: "gold", colour: "black", width: 0.75, radius: original.scale * 0.4 + 1 });
    result.image(enlarged);
    return `[${count(controls.length, "segment")}]{.gold} become [${curves.length}]{.pink}.
      The green tile has **${fixed(tile)}%** of its true area.`;
  });
}

/** @type {SetUp} */
export function switchboard(figure) {
  const whole = figure.stage({ title: "Enlarged four times", ...WHOLE, phone: 1 / 2 });
  const close = figure.stage({ title: "Close up", ...WHOLE, phone: 1 / 2 });
  const magnifier = new Magnifier(figure, { side: 96, span: 36, corner: [20, 44] });
  const changes = { backfill: "Backfill", clear: "Keep clear", smooth: "Subdivide", adaptive: "Simplify adaptively" };
  /** @type {Record<string, string>} */
  const names = {
    "0000": "SEMMG",
    1000: "MISMG₀",
    1100: "MISMG₁",
    1110: "MISMG₁ with subdivision",
    1101: "MISMG₂",
    1111: "MIS",
  };
  for (const [key, label] of Object.entries(changes)) figure.controls.toggle(key, label);
  figure.controls.picture("image", PICTURES);
  figure.draw(({ enlarged, error }, state) => {
    whole.image(enlarged);
    magnifier.frame(whole);
    magnifier.show(close, enlarged);
    const switches = Object.keys(changes).map((key) => Number(state[key]));
    return `This is **${names[switches.join("")] ?? "a mixture of your own"}**.
      Typical error against the original: ${fixed(error, 1)} levels.`;
  });
}

/** @type {SetUp} */
export function oneDisc(figure) {
  const layout = { size: [20, 20], share: 1 / 2 };
  const source = figure.stage({ title: "Pixels, and [the tears' vertices]{.gold}", ...layout });
  const result = figure.stage({ title: "MIS, and [the true circle]{.pink}", ...layout });
  figure.controls.slider("radius", "Radius", { min: 3, max: 7, step: 0.1, format: (radius) => fixed(radius, 1) });
  figure.draw(({ pixels, enlarged, controls, stray }, { centre, radius }) => {
    source.image(pixels);
    source.lines(controls, { colour: "gold", width: 1 });
    source.dots(controls.flat(), { fill: "gold", colour: "black", width: 1 });
    source.handle("Centre", centre, (to) => figure.set({ centre: to }), {
      step: 0.1,
      limit: (to) => to.map((value) => clamp(value, 8.5, 10.5)),
    });
    result.image(enlarged);
    result.circle(centre, radius, { colour: "pink" });
    return `The centre is at (${fixed(centre[0], 1)}, ${fixed(centre[1], 1)}).
      MIS's outline strays by up to **${fixed(stray, 2)} pixels**.`;
  });
}
