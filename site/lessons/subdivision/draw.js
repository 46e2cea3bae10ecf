/** Lesson 7's figures. Each is set up by the function with its name. */

import { count, fixed } from "../../course/kit/numbers.js";
import { drawPlan, Relief } from "../../course/kit/relief.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

const HALF = { share: 1 / 2, phone: 1 };

/** @type {SetUp} */
export function polish(figure) {
  const [before, after] = ["The mesh, enlarged", "Subdivided"].map((title) =>
    figure.stage({ title, size: [96, 96], share: 1 / 2 }),
  );
  figure.controls.slider("levels", "Rounds", { min: 0, max: 3 });
  figure.controls.toggle("triangles", "[Triangles]{.blue}");
  figure.controls.picture("image", ["duck", "moon", "flower", "magnet", "houses"]);
  figure.draw((result, { levels }) => {
    before.layers(result.before);
    after.layers(result.after);
    const faces = count(result.faces * 4 ** levels, "triangle");
    return `After ${count(levels, "round")}, ${result.faces} triangles have become **${faces}**.`;
  });
}

/** @type {SetUp} */
export function curve(figure) {
  const stage = figure.stage({ title: "[Your points]{.blue}, and [the polyline]{.pink}", size: [45, 25] });
  figure.controls.player("stage", "Step", { last: () => 8, perSecond: 1 });
  figure.draw((result, state) => {
    /** @type {Record<string, number[][]>} */
    const { line, from } = result;
    const [round, splits] = [Math.ceil(state.stage / 2), state.stage % 2 === 1];
    stage.line(state.points, { colour: "blue", width: 1, dash: true });
    stage.line(from, { colour: "muted", width: 1 });
    stage.line(line, { colour: "pink", width: 2.5 });
    const radius = Math.min(5, stage.scale / 2) / Math.max(round - 1, 1);
    stage.dots(line, { fill: "pink", radius });
    const middles = line.filter((_, i) => i % 2);
    if (splits) stage.dots(middles, { fill: "gold", radius: radius + 1 });
    const moves = line.map(([x, y], i) => Math.hypot(x - from[i][0], y - from[i][1]));
    for (const [i, move] of moves.entries()) if (move > 0.5) stage.arrow(from[i], line[i], { colour: "teal" });
    for (const [i, point] of state.points.entries()) {
      /** @param {number[]} to */
      const move = (to) => figure.set({ points: figure.state.points.with(i, to) });
      stage.handle(`Point ${i + 1}`, point, move, { colour: "blue" });
    }
    if (!round) return `A polyline of ${line.length} points. Step forward to subdivide it.`;
    return splits
      ? `Round ${round}, split: [${middles.length} midpoints]{.gold} make ${line.length} points.\nThe shape is the same.`
      : `Round ${round}, smooth: the old points move.\nThe furthest goes [${fixed(Math.max(...moves), 2)} pixels]{.teal}.`;
  });
}

/** @param {number} weight */
function fraction(weight) {
  const whole = [1, 2, 8, 16].find((parts) => Math.abs(weight * parts - Math.round(weight * parts)) < 1e-3);
  return whole ? `${Math.round(weight * whole)}${whole > 1 ? `/${whole}` : ""}` : fixed(weight, 3);
}

/**
 * Which mask this is, from how many vertices it mixes.
 * @param {boolean} old
 * @param {number} terms
 * @param {boolean} onFrame
 */
function maskName(old, terms, onFrame) {
  const border = onFrame ? "the frame" : "a tear";
  if (!old) return `A new vertex, on ${terms === 2 ? border : "an ordinary side"}`;
  if (terms === 1) return "A corner, which stays as it is";
  return terms === 3 ? `An old vertex, on ${border}` : `An old vertex with ${terms - 1} neighbours`;
}

/** @type {SetUp} */
export function masks(figure) {
  const [before, after] = ["Before: [the weights]{.gold}", "After one round. Tap a vertex"].map((title) =>
    figure.stage({ title, size: [39, 35], ...HALF }),
  );
  figure.local({ at: [14, 17.5] });
  after.tap("Choose a vertex", (at) => figure.set({ at }), { step: 0.5, stride: 2 });
  figure.draw(({ coarse, fine, weights }, { at }) => {
    /** @type {number[]} */
    const distances = fine.vertices.map((/** @type {number[]} */ [x, y]) => Math.hypot(x - at[0], y - at[1]));
    const chosen = distances.indexOf(Math.min(...distances));
    const place = fine.vertices[chosen];
    /** @type {[number, number][]} */
    const terms = [...weights[chosen].entries()].filter(([, weight]) => weight > 1e-4).sort((a, b) => b[1] - a[1]);
    for (const stage of [before, after]) stage.resize([39, 35], [-3, -3]);

    drawPlan(before, coarse);
    for (const [vertex, weight] of terms) {
      before.line([place, coarse.vertices[vertex]], { colour: "gold", width: 1 + 6 * weight });
    }
    before.dots(coarse.vertices, { fill: "blue", radius: 3 });
    for (const [vertex, weight] of terms) {
      before.dots([coarse.vertices[vertex]], { fill: "gold", radius: 3 + 7 * Math.sqrt(weight) });
      const dy = coarse.vertices[vertex][1] > place[1] ? 19 : -19;
      before.text(coarse.vertices[vertex], fraction(weight), { dy, size: 14 });
    }
    drawPlan(after, fine, { width: 0.75 });
    after.dots(fine.vertices.slice(0, coarse.vertices.length), { fill: "blue", radius: 4.5 });
    after.dots(fine.vertices.slice(coarse.vertices.length), { fill: "paper", colour: "blue", width: 1.25, radius: 3 });
    for (const stage of [before, after]) stage.dots([place], { fill: "teal", colour: "paper", radius: 6 });

    const name = maskName(chosen < coarse.vertices.length, terms.length, place[0] % 32 === 0 || place[1] % 28 === 0);
    return `[${name}.]{.teal}\nIts weights: [${terms.map(([, weight]) => fraction(weight)).join(", ")}]{.gold}`;
  });
}

/** @type {SetUp} */
export function plateau(figure) {
  const flat = figure.stage({ title: "The picture", size: [25, 25], share: 0.46, phone: 0.5 });
  const relief = new Relief(figure, { title: "The surface. Drag to turn", share: 0.54, phone: 1 });
  figure.controls.slider("levels", "Rounds", { min: 0, max: 3 });
  figure.controls.choice("torn", "The edge is", [
    [false, "A steep ramp"],
    [true, "A tear"],
  ]);
  figure.draw(({ surface, picture, mixed }) => {
    flat.image(picture);
    relief.draw(surface);
    return `${count(surface.faces.length, "triangle")}. **${fixed(100 * mixed)}%** of the picture is neither dark nor light.`;
  });
}

/** @type {SetUp} */
export function corner(figure) {
  const stage = figure.stage({
    title: "[A corner]{.blue}, and [the curve]{.pink}. Squares are pixels",
    size: [25, 14],
  });
  figure.controls.slider("reach", "Distance to the neighbours", { min: 1, max: 12, format: (reach) => `${reach} px` });
  figure.controls.slider("angle", "Angle", { min: 60, max: 175, step: 5, format: (angle) => `${angle}°` });
  figure.draw(({ points, curve, shift, allowed }) => {
    stage.resize([25, 14], [-12, -2]);
    for (let x = -12; x <= 12; x++) stage.rect([x - 0.5, -3], [x + 0.5, 12], { colour: "line", width: 1 });
    for (let y = -2; y <= 11; y++) stage.rect([-13, y - 0.5], [13, y + 0.5], { colour: "line", width: 1 });
    stage.circle([0, 0], allowed, { fill: "green", alpha: 0.25 });
    stage.line(points, { colour: "blue", width: 1.5 });
    stage.line(curve, { colour: "pink", width: 3 });
    stage.dots(points, { fill: "blue", radius: 5 });
    stage.arrow([0, 0], [0, shift], { colour: "orange" });
    return `The curve misses the corner by [${fixed(shift, 2)} pixels]{.orange}.
      At this angle the thesis allows [${allowed}]{.green}: **${shift > allowed ? "too far" : "near enough"}**.`;
  });
}

/** @type {SetUp} */
export function adapt(figure) {
  const stages = Object.entries({ plain: "Douglas-Peucker. Draw here", adaptive: "Adaptive" }).map(([key, title]) => ({
    key,
    stage: figure.stage({ title, size: [60, 38], ...HALF }),
  }));
  stages[0].stage.sketch((stroke) => figure.set({ stroke }), { stride: 3 });
  figure.draw((result) => {
    const [plain, adaptive] = stages.map(({ key, stage }) => {
      const { points, curve, worst } = result[key];
      for (const pixel of result.pixels) stage.cell(pixel, { fill: "teal", alpha: 0.3 });
      stage.line(points, { colour: "blue", width: 1 });
      stage.line(curve, { colour: "pink", width: 2.5 });
      stage.dots(points, { fill: "blue", radius: 2.75 });
      return `${count(points.length, "point")}, and strays up to **${fixed(worst, 1)}** pixels`;
    });
    stages[0].stage.dots(result.straying, { colour: "orange", radius: 8 });
    return `Douglas-Peucker keeps ${plain}.
      Adaptive mends [${count(result.straying.length, "corner")}]{.orange}: it keeps ${adaptive}.`;
  });
}

/** @type {SetUp} */
export function cornersKept(figure) {
  const [source, plain, adaptive] = ["The pixels", "Douglas-Peucker", "Adaptive"].map((title, i) =>
    figure.stage({ title, size: [128, 128], share: 1 / 3, phone: i ? 0.5 : 0.55 }),
  );
  figure.controls.picture("image", ["houses", "gear", "moon", "elephant"]);
  figure.draw((result) => {
    source.image(result.source);
    plain.image(result.pictures.plain);
    adaptive.image(result.pictures.adaptive);
    return `Of 600 vertices, the tears take **${result.spent.plain}** with Douglas-Peucker, and **${result.spent.adaptive}** when adaptive.`;
  });
}
