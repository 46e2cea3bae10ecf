/** The figures in which a triangulation changes, one flip at a time. */

import { count, fixed } from "../../course/kit/numbers.js";
import { DRAGGED, drawMesh, framed } from "./frame.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */
/** @typedef {{id: number, ends: number[][], bad: boolean}} Edge */

/**
 * The edge that a frame's flip took away, and the one that it made.
 * @param {import("../../course/kit/stage.js").Stage} stage
 * @param {number[][]} quad
 */
function drawFlip(stage, [a, b, c, d]) {
  stage.polygon([a, c, b, d], { fill: "green", alpha: 0.12 });
  stage.line([a, b], { colour: "orange", dash: true });
  stage.line([c, d], { colour: "green", width: 4 });
}

/** @type {SetUp} */
export function flipGame(figure) {
  const stage = framed(figure, { title: "Choose an edge's dot to flip it" });
  /** @param {Edge} edge */
  const middle = ({ ends: [a, b] }) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  /** @type {(edge?: Edge) => object} */
  const flip = (edge) => (edge && !figure.busy ? { flips: [...figure.state.flips, edge.id] } : {});
  const firstBad = () => figure.result.edges.find((/** @type {Edge} */ edge) => edge.bad);
  stage.tap(
    "Flip the nearest edge",
    ([x, y]) => {
      /** @param {Edge} edge */
      const gap = (edge) => Math.hypot(middle(edge)[0] - x, middle(edge)[1] - y);
      figure.set(
        flip(figure.result.edges.toSorted((/** @type {Edge} */ a, /** @type {Edge} */ b) => gap(a) - gap(b))[0]),
      );
    },
    { step: 0.25, stride: 1 },
  );
  figure.controls.button("Flip a bad edge for me", () => flip(firstBad()), { enabled: () => Boolean(firstBad()) });
  figure.controls.button("Undo", ({ flips }) => ({ flips: flips.slice(0, -1) }), {
    enabled: ({ flips }) => flips.length > 0,
  });
  figure.draw((result) => {
    /** @type {Edge[]} */
    const edges = result.edges;
    const bad = edges.filter((edge) => edge.bad);
    drawMesh(stage, result);
    stage.lines(
      bad.map((edge) => edge.ends),
      { colour: "orange", width: 3.5 },
    );
    stage.dots(edges.map(middle), { fill: "paper", colour: "blue", width: 1.5, radius: 4 });
    stage.dots(bad.map(middle), { fill: "orange", radius: 7 });
    const state = bad.length
      ? `[${count(bad.length, "bad edge")}]{.orange}`
      : "[no bad edges: this is Delaunay]{.green}";
    const note = result.stuck
      ? "That edge cannot flip: the other diagonal would not lie inside its two triangles."
      : `The smallest angle is ${fixed(result.angle, 1)}°.`;
    return `After ${count(result.moves, "flip")}, ${state}.\n${note}`;
  });
}

/** @type {SetUp} */
export function insertion(figure) {
  const stage = framed(figure, { title: "Drag [the new point]{.gold}, then step through" });
  figure.local({ step: 0 });
  figure.controls.player("step", "Change", { last: (result) => result.frames.length - 1, perSecond: 0.8 });
  figure.draw(({ frames, home }, { point, step }) => {
    const at = Math.min(step, frames.length - 1);
    const frame = frames[at];
    if (at < 2) stage.polygon(home, { fill: "gold", alpha: 0.15 });
    drawMesh(stage, frame);
    if (frame.event === "flip") {
      drawFlip(stage, frame.quad);
      // Of the two old triangles, show the circle of the one that the new point invaded.
      const [x, y, radius] = frame.circles[frame.quad[2].join() === point.join() ? 1 : 0];
      stage.circle([x, y], radius, { colour: "orange", width: 1.5 });
    }
    stage.handle("New point", point, (to) => figure.set({ point: to }), { ...DRAGGED, colour: "gold" });
    if (frames.length === 1) return "There is a vertex here already, so nothing changes.";
    const end =
      at === frames.length - 1 ? `\nNo bad edge is left: done in **${count(frames.length - 2, "flip")}**.` : "";
    if (at === 0) return "Find [the triangle]{.gold} that holds the new point.";
    if (at === 1) return `Join the point to the corners round it.${end}`;
    return `The point was inside [this circle]{.orange}, so [the old edge]{.orange} flips to [a new one]{.green}.${end}`;
  });
}

/** @type {SetUp} */
export function growth(figure) {
  const stage = framed(figure, { title: "[The latest point]{.gold}, and all that it changed", share: 3 / 5, phone: 1 });
  const x = { range: [-0.6, 8.6], ticks: [0, 2, 4, 6, 8], label: "Flips, if it were added last" };
  const plot = figure.plot({
    title: "How many points",
    x,
    y: { range: [0, 1] },
    aspect: 1,
    phoneAspect: 2,
    share: 2 / 5,
    phone: 1,
  });
  figure.controls.counter("count", { "Add 1": 1, "Add 100": 100 }, { max: 1000 });
  figure.draw(({ vertices, faces, flips, tally, mean }, state) => {
    const latest = vertices.length - 1;
    for (const face of faces) {
      if (face.includes(latest))
        stage.polygon(
          face.map((/** @type {number} */ corner) => vertices[corner]),
          { fill: "gold", alpha: 0.35 },
        );
    }
    stage.mesh(vertices, faces, { width: state.count > 200 ? 0.5 : 1 });
    stage.dots([vertices[latest]], { fill: "gold" });
    plot.rescale({ y: { range: [0, Math.max(5, 1.1 * Math.max(...tally))] } });
    plot.bars([...tally.entries()], { alpha: 0.6 });
    plot.bars([[flips, tally[flips]]], { fill: "gold" });
    return `Point ${state.count} needed [${count(flips, "flip")}]{.gold}.\nThe mean over all the points is **${fixed(mean, 2)}**.`;
  });
}

/** @type {SetUp} */
export function forcing(figure) {
  const stage = framed(figure, { title: "Drag the ends of [the segment]{.pink}, then step through" });
  figure.local({ step: 0 });
  figure.controls.player("step", "Flip", { last: (result) => result.frames.length - 1, perSecond: 1 });
  figure.draw(({ frames, angles }, state) => {
    const done = state.step >= frames.length - 1;
    const frame = done ? frames.at(-1) : frames[state.step];
    const { a, b } = state;
    /** @type {(p: number[], q: number[], r: number[]) => number} */
    const turn = (p, q, r) => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
    /** @type {number[][]} */
    const faces = frame.faces;
    const inTheWay = faces
      .flatMap((face) => face.map((from, k) => [from, face[(k + 1) % 3]]))
      .filter(([from, to]) => from < to)
      .map((edge) => edge.map((vertex) => frame.vertices[vertex]))
      .filter(([p, q]) => turn(a, b, p) * turn(a, b, q) < 0 && turn(p, q, a) * turn(p, q, b) < 0);
    drawMesh(stage, frame);
    stage.lines(inTheWay, { colour: "orange", width: 3 });
    if (frame.quad && !done) drawFlip(stage, frame.quad);
    stage.line([a, b], { colour: "pink", width: inTheWay.length ? 2 : 4.5, dash: inTheWay.length > 0 });
    for (const [key, name] of [
      ["a", "First end"],
      ["b", "Second end"],
    ]) {
      stage.handle(name, state[key], (to) => figure.set({ [key]: to }), DRAGGED);
    }
    if (inTheWay.length) return `[${count(inTheWay.length, "edge")}]{.orange} in the way of [the segment]{.pink}.`;
    if (!done) return "[The segment]{.pink} is an edge, and is locked. Now the bad edges on each side of it flip.";
    return `Done in **${count(frames.length - 1, "flip")}**.\nThe smallest angle was ${fixed(angles[0], 1)}°, and is now ${fixed(angles[1], 1)}°.`;
  });
}
