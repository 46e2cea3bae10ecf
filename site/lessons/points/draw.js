/** Lesson 6's figures. Each is set up by the function with its name. */

import { count, fixed } from "../../course/kit/numbers.js";
import { drawPlan } from "../../course/kit/relief.js";

/**
 * @typedef {import("../../course/kit/figure.js").SetUp} SetUp
 * @typedef {import("../../course/kit/figure.js").Figure} Figure
 */

const SIZE = [64, 64];
const PICTURES = ["moon", "duck", "elephant", "flower", "camera"];
const TURNS = 16; // of the game

/**
 * Square panels in a row. On a phone the first stands alone, so that the others can be compared.
 * @param {Figure} figure
 * @param {...string} titles
 */
const panels = (figure, ...titles) =>
  titles.map((title, i) => figure.stage({ title, size: SIZE, share: 1 / titles.length, phone: i ? 0.5 : 0.55 }));

/**
 * @param {import("../../course/kit/stage.js").Stage} stage
 * @param {{picture: ImageBitmap, mesh: import("../../course/kit/relief.js").Surface}} result
 * @param {boolean} triangles
 */
function show(stage, { picture, mesh }, triangles) {
  stage.image(picture);
  if (triangles) drawPlan(stage, mesh, { width: 0.6 });
}

/** @type {SetUp} */
export function budget(figure) {
  const [source, even, greedy] = panels(figure, "4,096 pixels", "Points spread evenly", "Points chosen by a rule");
  figure.local({ triangles: false });
  figure.controls.slider("side", "Points", { min: 4, max: 20, format: (side) => `${side * side}` });
  figure.controls.toggle("triangles", "[Triangles]{.blue}");
  figure.controls.picture("image", PICTURES);
  figure.draw((result, { side, triangles }) => {
    source.image(result.source);
    show(even, result.even, triangles);
    show(greedy, result.greedy, triangles);
    return `${side * side} points, for ${fixed((100 * side * side) / 4096, 1)}% of the pixels.
      Typical error: even **${fixed(result.even.error, 1)}**, chosen **${fixed(result.greedy.error, 1)}**.`;
  });
}

/** @type {SetUp} */
export function misses(figure) {
  const [source, drawn] = ["The picture", "The mesh"].map((title) =>
    figure.stage({ title, size: SIZE, share: 0.29, phone: 1 / 2 }),
  );
  const glow = figure.stage({ title: "[The misses.]{.orange} Choose a pixel", size: SIZE, share: 0.42, phone: 1 });
  figure.local({ pixel: [44, 20] });
  glow.pick("pixel", { margin: 1 });
  figure.draw((result, { pixel: [x, y] }) => {
    const face = result.owners[y][x];
    source.image(result.source);
    show(drawn, result, true);
    glow.image(result.glow);
    drawPlan(glow, result.mesh);
    const corners = result.mesh.faces[face].map((/** @type {number} */ vertex) => result.mesh.vertices[vertex]);
    for (const stage of [source, drawn, glow]) stage.polygon(corners, { colour: "teal", width: 2.5 });
    /** @type {number[]} */
    const sums = result.sums;
    const worse = sums.filter((sum) => sum > sums[face]).length;
    const rank = worse ? `${count(worse, "triangle is", "triangles are")} worse.` : "**This is the worst triangle.**";
    return `The mesh misses [this pixel]{.gold} by [${result.misses[y][x]}]{.orange}.
      The squared misses in [its triangle]{.teal} add up to ${Math.round(sums[face]).toLocaleString("en")}.\n${rank}`;
  });
}

/** @type {SetUp} */
export function insert(figure) {
  const layout = { size: SIZE, share: 0.36, phone: 1 / 2 };
  const drawn = figure.stage({ title: "The mesh", ...layout });
  const glow = figure.stage({ title: "[Its misses]{.orange}, and [the next point]{.gold}", ...layout });
  const plot = figure.plot({
    title: "Typical error after each insertion",
    x: { range: [0, 10] },
    y: { range: [0, 100] },
    aspect: 6,
    phoneAspect: 2.6,
  });
  figure.controls.counter("turns", { "Insert 1": 1, "Insert 100": 100, "Take 1 back": -1 }, { max: 400 });
  figure.controls.button("Start over", () => ({ turns: 0 }), { enabled: ({ turns }) => turns > 0 });
  figure.controls.picture("image", PICTURES);
  figure.draw((result, { turns }) => {
    show(drawn, result, false);
    glow.image(result.glow);
    drawPlan(glow, result.mesh, { width: turns < 50 ? 1 : 0.4 });
    glow.dots(result.mesh.vertices, { fill: "white", radius: 1.25 });
    glow.polygon(result.worst, { colour: "teal", width: 2.5 });
    glow.dots([result.next], { fill: "gold", colour: "black", width: 1, radius: 5 });
    /** @type {number[]} */
    const history = result.history;
    const line = [...history.entries()];
    const rises = line.filter(([turn, error]) => error > history[turn - 1]);
    const top = 20 * Math.ceil(Math.max(...history, 1) / 20);
    plot.rescale({ x: { range: [0, Math.max(turns, 10)] }, y: { range: [0, top], ticks: [0, top / 2, top] } });
    plot.line(line, { colour: "orange" });
    plot.dots(line.slice(-1), { fill: "orange", radius: 4 });
    plot.dots(rises, { fill: "pink", radius: 2.5 });
    const setbacks = turns ? `\n[${rises.length} of ${count(turns, "insertion")}]{.pink} made it worse.` : "";
    return `${turns + 4} points. Typical error: [${fixed(history[turns], 1)}]{.orange}.${setbacks}`;
  });
}

/** @type {SetUp} */
export function duel(figure) {
  const board = figure.stage({ title: "Tap to place a point", size: SIZE, share: 0.42, phone: 1 });
  const [yours, greedy] = ["Your mesh", "The greedy rule's"].map((title) =>
    figure.stage({ title, size: SIZE, share: 0.29, phone: 1 / 2 }),
  );
  /** @param {number[]} point */
  const place = (point) => {
    const { points } = figure.state;
    if (points.length < TURNS) figure.set({ points: [...points, point] });
  };
  board.tap("Place a point", place, { stride: 2 });
  const enabled = () => figure.state.points.length > 0;
  figure.controls.button("Undo", ({ points }) => ({ points: points.slice(0, -1) }), { enabled });
  figure.controls.button("New game", () => ({ points: [] }), { enabled });
  figure.controls.picture("image", PICTURES);
  figure.draw((result, { points }) => {
    board.image(result.source);
    drawPlan(board, result.yours.mesh);
    for (const [i, point] of points.entries()) {
      /** @param {number[]} to */
      const move = (to) => i < figure.state.points.length && figure.set({ points: figure.state.points.with(i, to) });
      board.handle(`Point ${i + 1}`, point, move, { colour: "gold" });
    }
    for (const [stage, side] of [
      [yours, result.yours],
      [greedy, result.greedy],
    ]) {
      show(stage, side, false);
      stage.dots(side.mesh.vertices.slice(4), { fill: "gold", colour: "black", width: 1, radius: 2.5 });
    }
    const [mine, its] = [result.yours.error, result.greedy.error].map((error) => Number(fixed(error, 1)));
    const standing = mine === its ? "Level" : mine < its ? "You lead" : "It leads";
    const advice = points.length < TURNS ? `${count(TURNS - points.length, "point")} to go` : "Now drag your points";
    return `Typical error: you [${fixed(mine, 1)}]{.gold}, the greedy rule ${fixed(its, 1)}.
      **${standing}.** ${advice}.`;
  });
}

/** @type {SetUp} */
export function noisy(figure) {
  const [source, worst, centroid] = panels(figure, "The pixels", "At the worst pixel", "At the centroid");
  figure.local({ triangles: false });
  figure.controls.slider("noise", "Noise", { min: 0, max: 30, step: 10 });
  figure.controls.toggle("triangles", "[Triangles]{.blue} and [tears]{.pink}");
  figure.draw((result, { triangles }) => {
    source.image(result.source);
    show(worst, result.worst, triangles);
    show(centroid, result.centroid, triangles);
    /** @param {string} key */
    const both = (key) => `worst **${fixed(result.worst[key], 1)}**, centroid **${fixed(result.centroid[key], 1)}**`;
    return `Mean noise in a pixel: ${fixed(result.noise, 1)}. In those chosen: ${both("noise")}.
      Error against the clean picture: ${both("error")}.`;
  });
}

/** @type {SetUp} */
export function dither(figure) {
  const [bend, dots, drawn] = panels(figure, "[How much it bends]{.orange}", "The points", "The mesh");
  figure.controls.choice("spread", "Choose by", [
    [false, "Greatest bend"],
    [true, "Error diffusion"],
  ]);
  figure.controls.slider("count", "Points", { min: 50, max: 600, step: 50 });
  figure.controls.picture("image", PICTURES);
  figure.draw((result, state) => {
    bend.image(result.bend);
    dots.dots(result.mesh.vertices, { radius: dots.scale * 0.45 });
    show(drawn, result, false);
    return `${state.count} points, all chosen at once. Typical error: **${fixed(result.error, 1)}**.`;
  });
}

/** @type {SetUp} */
export function race(figure) {
  const methods = Object.entries({ ED: "orange", MGH: "blue", SEMMG: "pink" });
  const plot = figure.plot({
    title: "Typical error: lower is better",
    x: { range: [-0.15, 3.15], ticks: [0, 1, 2, 3], format: (x) => `${2 ** x}%`, label: "sampling density" },
    y: { range: [0, 100] },
    aspect: 3.4,
  });
  const stages = methods.map(([name, colour]) =>
    figure.stage({ title: `[${name}]{.${colour}}`, size: SIZE, share: 0.27, phone: 1 / 3 }),
  );
  figure.local({ at: 0 });
  figure.controls.slider("at", "Density", { min: 0, max: 3, format: (at) => `${2 ** at}%` });
  figure.controls.picture("image", PICTURES);
  figure.draw(({ counts, pictures, errors }, { at }) => {
    const top = 1.05 * Math.max(...Object.values(errors).flat(), 1);
    plot.rescale({ y: { range: [0, top] } });
    plot.rect([at - 0.05, 0], [at + 0.05, top], { fill: "gold", alpha: 0.3 });
    const scores = methods.map(([name, colour], i) => {
      plot.line([...errors[name].entries()], { colour, width: 2.5 });
      plot.dots([...errors[name].entries()], { fill: colour, radius: 4 });
      stages[i].image(pictures[name][at]);
      return `[${name} ${fixed(errors[name][at], 1)}]{.${colour}}`;
    });
    return `With ${counts[at]} points:\n${scores.join(", ")}`;
  });
}
