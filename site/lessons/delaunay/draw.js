/** Lesson 4's figures. Those that step through flips are in changes.js. */

import { clamp, count, fixed } from "../../course/kit/numbers.js";
import { DRAGGED, drawMesh, framed, inside } from "./frame.js";

export { flipGame, forcing, growth, insertion } from "./changes.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

/** @type {SetUp} */
export function mosaic(figure) {
  const wires = figure.stage({ title: "[Outlines]{.pink} and [triangles]{.blue}", size: [192, 192], share: 1 / 2 });
  const tiles = figure.stage({ title: "One colour for each triangle", size: [192, 192], share: 1 / 2 });
  figure.controls.slider("tolerance", "Outline tolerance", {
    min: 0.5,
    max: 4,
    step: 0.1,
    format: (value) => `${fixed(value, 1)} px`,
  });
  figure.controls.toggle("forced", "Force the outlines");
  figure.controls.picture("image", ["bear", "houses", "elephant", "duck"]);
  figure.draw(({ vertices, faces, colours, lines, error }) => {
    wires.mesh(vertices, faces, { width: Math.max(0.4, wires.scale * 0.25) });
    wires.lines(lines, { colour: "pink", width: Math.max(1, wires.scale * 0.7) });
    for (const [index, face] of faces.entries()) {
      const fill = `rgb(${colours[index].join(" ")})`;
      tiles.polygon(
        face.map((/** @type {number} */ corner) => vertices[corner]),
        { fill, colour: fill, width: 0.7 },
      );
    }
    return `${count(vertices.length, "point")} make [${count(faces.length, "triangle")}]{.blue}.\nThe typical error is **${fixed(error, 1)}** levels.`;
  });
}

/** @type {SetUp} */
export function twoWays(figure) {
  const stages = ["Thin triangles", "Fat triangles"].map((title) =>
    figure.stage({ title, size: [41, 27], share: 1 / 2, phone: 1 }),
  );
  figure.local({ wires: true });
  figure.controls.toggle("wires", "Show the triangles");
  figure.controls.button("Other points", ({ seed }) => ({ seed: seed + 1 }));
  figure.draw(({ vertices, sides }, { wires }) => {
    const lines = stages.map((stage, index) => {
      const { shaded, faces, error, angle } = sides[index];
      stage.image(shaded);
      if (wires) stage.mesh(vertices, faces);
      stage.dots(vertices, { fill: "gold", colour: "ink", width: 1, radius: 3 });
      return `${index ? "Fat" : "Thin"}: sharpest corners of ${fixed(angle)}° on average, and an error of **${fixed(error, 1)}**.`;
    });
    return lines.join("\n");
  });
}

/** @type {SetUp} */
export function circleTest(figure) {
  const stages = ["ab", "cd"].map((title) => figure.stage({ title, size: [25, 28], share: 1 / 2 }));
  figure.draw(({ points, cuts, flip }) => {
    const tie = cuts[0].angle === cuts[1].angle;
    for (const [index, stage] of stages.entries()) {
      const { faces, circles } = cuts[index];
      const good = tie || flip === (index === 1);
      const colour = good ? "green" : "orange";
      stage.title = `Cut along ${index ? "cd" : "ab"}: [${good ? "good" : "bad"}]{.${colour}}`;
      for (const [x, y, radius] of circles) stage.circle([x, y], radius, { fill: colour, alpha: 0.07 });
      for (const [x, y, radius] of circles) stage.circle([x, y], radius, { colour, width: 1.25 });
      drawMesh(stage, { vertices: points, faces });
      stage.line(points.slice(2 * index, 2 * index + 2), { colour, width: 4 });
      for (const [at, [dx, dy]] of [
        [-13, 0],
        [13, 0],
        [0, -14],
        [0, 25],
      ].entries())
        stage.text(points[at], "abcd"[at], { dx, dy, size: 15 });
      stage.handle(index ? "Point d, in the second panel" : "Point d", points[3], (d) => figure.set({ d }), {
        step: 0.5,
        colour: "gold",
        limit: ([x, y]) => [clamp(x, 5, 19), clamp(y, 9.5, 25)],
      });
    }
    return `[d]{.gold} is **${tie ? "on" : flip ? "inside" : "outside"}** the circle through a, b and c.
      The smallest angle is ${fixed(cuts[0].angle, 1)}° with ab, and ${fixed(cuts[1].angle, 1)}° with cd.`;
  });
}

/** @type {SetUp} */
export function playground(figure) {
  const stage = framed(figure, { title: "Click to add a point. Drag to move one, or double-click to remove it" });
  stage.tap(
    "Add a point",
    (at) => figure.set({ points: [...figure.state.points, inside(at)], active: figure.state.points.length }),
    { step: 0.25, stride: 1 },
  );
  figure.local({ shown: "near", active: 8, voronoi: false });
  figure.controls.choice("shown", "Circles", { none: "None", near: "Near the gold point", all: "All" });
  figure.controls.toggle("voronoi", "[Voronoi diagram]{.pink}");
  figure.controls.button("Remove the gold point", ({ points, active }) => without(points, active), {
    enabled: ({ points }) => points.length > 0,
  });
  /** @type {(points: number[][], index: number) => object} */
  const without = (points, index) => ({ points: points.toSpliced(index, 1), active: points.length - 2 });
  figure.draw((result, { points, shown, active, voronoi }) => {
    const { vertices, faces } = result;
    /** @type {number[][]} */
    const circles = result.circles;
    const [u, v] = points[active] ?? [20, 13];
    /** @param {number[]} circle */
    const gap = ([x, y, radius]) => Math.hypot(x - u, y - v) - radius;
    const nearest = circles
      .filter((circle) => gap(circle) > 0.01)
      .sort((a, b) => gap(a) - gap(b))
      .slice(0, 2);
    for (const [x, y, radius] of shown === "all" ? circles : shown === "near" ? nearest : []) {
      stage.circle([x, y], radius, { colour: "green", width: 1.25 });
      if (shown === "near") stage.circle([x, y], radius, { fill: "green", alpha: 0.08 });
    }
    drawMesh(stage, result);
    if (voronoi) stage.lines(result.walls, { colour: "pink", width: 2 });
    for (const [index, point] of points.entries()) {
      /** @param {number[]} to */
      const move = (to) =>
        index < figure.state.points.length &&
        figure.set({ points: figure.state.points.with(index, to), active: index });
      stage.handle(`Point ${index + 1}`, point, move, {
        ...DRAGGED,
        colour: index === active ? "gold" : "blue",
        remove: () => figure.set(without(figure.state.points, index)),
      });
    }
    return `${count(vertices.length - 4, "point")} inside the frame, and [${count(faces.length, "triangle")}]{.blue}.`;
  });
}
