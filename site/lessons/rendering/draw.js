/** Lesson 8's figures. Each is set up by the function with its name. */

import { count, fixed } from "../../course/kit/numbers.js";
import { drawPlan } from "../../course/kit/relief.js";

/**
 * @typedef {import("../../course/kit/figure.js").SetUp} SetUp
 * @typedef {import("../../course/kit/stage.js").Stage} Stage
 */

const PICTURES = ["moon", "duck", "flower", "magnet"];

/**
 * Draw the squares of the pixels, and their centres.
 * @param {Stage} stage
 * @param {number[]} size
 */
function drawGrid(stage, [width, height]) {
  const centres = Array.from({ length: width * height }, (_, i) => [i % width, Math.floor(i / width)]);
  for (const centre of centres) stage.cell(centre, { colour: "line", width: 1 });
  stage.dots(centres, { fill: "muted", radius: 1.75 });
}

/**
 * @param {number[]} offered samples along a side; 0 is for exact areas
 * @returns {[number, string][]}
 */
const sampleChoices = (offered) => offered.map((side) => [side, side ? `${side} × ${side}` : "Exact"]);

/** @type {SetUp} */
export function zoom(figure) {
  const [source, kernel, mesh] = ["96 × 96 pixels", "Bicubic", "The mesh"].map((title, i) =>
    figure.stage({ title, size: [96, 96], share: 1 / 3, phone: i ? 0.5 : 0.7 }),
  );
  /** @param {number} power */
  const factor = (power) => `${Number(fixed(2 ** power, 1))}×`;
  figure.controls.slider("power", "Enlarge", { min: 2, max: 6, step: 0.5, format: factor });
  figure.controls.slider("angle", "Turn", { min: -180, max: 180, step: 5, format: (angle) => `${fixed(angle)}°` });
  figure.controls.picture("image", PICTURES);
  figure.draw((result, { centre, power }) => {
    source.image(result.source);
    source.polygon(result.window, { colour: "pink", halo: true });
    source.handle("Window", centre, (to) => figure.set({ centre: to }), { step: 0.5, stride: 2 });
    kernel.image(result.kernel);
    mesh.image(result.mesh);
    return `At ${factor(power)}, [the window]{.pink} is ${fixed(256 / 2 ** power)} source pixels wide.
      It shows **${result.faces[0]}** of the mesh's ${result.faces[1]} triangles.`;
  });
}

/** @type {SetUp} */
export function spans(figure) {
  const stage = figure.stage({ title: "Each dot is a pixel's centre", size: [18, 12] });
  figure.local({ row: 4 });
  figure.controls.player("row", "Row", { last: () => 11 });
  figure.draw((result, { corners, row }) => {
    /** @type {number[][]} */
    const done = result.spans.filter((/** @type {number[]} */ [y, , length]) => y <= row && length);
    for (const [y, x, length] of done) {
      stage.rect([x - 0.5, y - 0.5], [x + length - 0.5, y + 0.5], { fill: y === row ? "gold" : "blue", alpha: 0.35 });
    }
    drawGrid(stage, [18, 12]);
    stage.rect([-1, row], [18, row], { colour: "gold", width: 1.5 });
    stage.polygon(corners, { colour: "blue" });
    for (const [i, corner] of corners.entries()) {
      /** @param {number[]} to */
      const move = (to) => figure.set({ corners: figure.state.corners.with(i, to) });
      stage.handle(`Corner ${i + 1}`, corner, move, { step: 0.1, stride: 2, colour: "blue" });
    }
    const [, x, length] = done.find(([y]) => y === row) ?? [];
    if (length) stage.dots([x, x + length - 1].map((end) => [end, row]));
    const pixels = done.reduce((sum, span) => sum + span[2], 0);
    return `[Row ${row}]{.gold}: ${length ? `the span runs from x = ${x} to ${x + length - 1}` : "no centre is inside"}.
      So far, ${count(pixels, "pixel")} in [${count(done.length, "span")}]{.blue}.`;
  });
}

/** @type {SetUp} */
export function seam(figure) {
  const stage = figure.stage({ title: "How many times each pixel is drawn", size: [9, 9] });
  figure.controls.choice("rule", "A centre on a side", {
    both: "Is inside",
    neither: "Is outside",
    nudge: "Is nudged",
  });
  figure.draw(({ triangles, claims, owners }, { middle }) => {
    /** @type {number[]} */
    const times = claims.flat();
    const places = times.map((_, i) => [i % 9, Math.floor(i / 9)]);
    for (const [x, y] of places) {
      const style = claims[y][x] === 1 ? { fill: "blue", alpha: owners[y][x] % 2 ? 0.3 : 0.12 } : { fill: "orange" };
      stage.cell([x, y], { alpha: 0.7, ...style, inset: 0.03 });
    }
    for (const triangle of triangles) stage.polygon(triangle, { colour: "blue", width: 1.5 });
    for (const [i, place] of places.entries()) stage.text(place, `${times[i]}`);
    stage.handle("Vertex", middle, (to) => figure.set({ middle: to }), {
      step: 0.25,
      colour: "blue",
      limit: (to) => to.map((value) => Math.min(Math.max(value, 1), 7)),
    });
    const [never, again] = [times.filter((n) => n === 0).length, times.filter((n) => n > 1).length];
    if (!never && !again) return "**Every pixel is drawn exactly once.**";
    return `[${count(never + again, "pixel is", "pixels are")} ${never ? "never drawn" : "drawn more than once"}.]{.orange}`;
  });
}

/** @type {SetUp} */
export function weights(figure) {
  const [areas, drawn] = ["Each corner's weight is the area opposite", "The pixels"].map((title) =>
    figure.stage({ title, size: [29, 23], share: 1 / 2, phone: 1 }),
  );
  const colours = ["orange", "teal", "blue"];
  figure.draw((result, { pixel }) => {
    /** @type {{corners: number[][], weights: number[]}} */
    const { corners, weights } = result;
    for (const [i, weight] of weights.entries()) {
      const part = [pixel, ...corners.filter((_, k) => k !== i)];
      areas.polygon(part, { fill: `rgb(${result.colours[i].slice(0, 3)})`, alpha: 0.45 });
      areas.polygon(part, { colour: "muted", width: 1 });
      const middle = [0, 1].map((axis) => (part[0][axis] + part[1][axis] + part[2][axis]) / 3);
      if (weight > 0.08) areas.text(middle, fixed(weight, 2), { colour: colours[i] });
    }
    areas.polygon(corners, { width: 1.5 });
    for (const [i, corner] of corners.entries()) {
      areas.dots([corner], { fill: `rgb(${result.colours[i].slice(0, 3)})`, radius: 10 });
      areas.text(corner, "abc"[i], { colour: i === 2 ? "white" : "black", halo: false });
    }
    areas.handle("Pixel", pixel, (to) => figure.set({ pixel: to }), { colour: "gold" });
    drawn.image(result.picture);
    drawn.cell(pixel, { colour: "gold", width: 3, halo: true });
    if (!weights.length) return `[Pixel (${pixel.join(", ")})]{.gold} is outside the triangle.`;
    const terms = weights.map((weight, i) => `[${fixed(weight, 2)} ${"abc"[i]}]{.${colours[i]}}`);
    return `[Pixel (${pixel.join(", ")})]{.gold} = ${terms.join(" + ")}
      Red, green and blue: ${result.colour.map((/** @type {number} */ level) => fixed(level)).join(", ")}`;
  });
}

/** @type {SetUp} */
export function star(figure) {
  const [mesh, pixels] = ["Twenty triangles", "40 × 40 pixels"].map((title) =>
    figure.stage({ title, size: [40, 40], share: 1 / 2 }),
  );
  figure.local({ offered: [] });
  figure.controls.player("frame", "Turn", { last: () => 24, perSecond: 8 });
  if (figure.state.offered.length) figure.controls.choice("samples", "Samples", sampleChoices(figure.state.offered));
  figure.draw((result, { samples, frame }) => {
    mesh.image(result.mesh);
    pixels.image(result.pixels);
    const method = samples ? `${count(samples * samples, "sample")} in each pixel` : "exact areas";
    return `Turned by ${fixed(0.75 * frame, 2)}°, with ${method}.
      Typical error, against the mean of 256 samples: **${fixed(result.error, 1)}**`;
  });
}

/** @type {SetUp} */
export function shallow(figure) {
  const strip = figure.stage({ title: "[A shallow tear]{.pink}. Choose a pixel", size: [24, 3] });
  const close = figure.stage({ title: "[Its samples]{.gold}", size: [1, 1], share: 0.27, phone: 0.45 });
  const plot = figure.plot({
    title: "The middle row: [as drawn]{.blue}, and [the true means]{.pink}",
    x: { range: [-0.5, 23.5], ticks: [0, 4, 8, 12, 16, 20] },
    y: { range: [0, 240], ticks: [40, 130, 220] },
    aspect: 2.75,
    phoneAspect: 2,
    share: 0.73,
    phone: 1,
  });
  figure.local({ pixel: [9, 1] });
  strip.pick("pixel");
  figure.controls.choice("samples", "Samples", sampleChoices([1, 2, 3, 4, 8]));
  figure.draw(({ ends, pixels, exact, light }, { samples, pixel: [x, y] }) => {
    strip.pixels(pixels, { grid: false });
    strip.line(ends, { colour: "pink", width: 1.5 });
    close.resize([1, 1], [x, y]);
    close.cell([x, y], { fill: "rgb(40 40 40)" });
    close.polygon([...ends, [23.5, 3], [-0.5, 3]], { fill: "rgb(220 220 220)" });
    close.bright = true;
    close.line(ends, { colour: "pink" });
    let lit = 0;
    for (let i = 0; i < samples * samples; i++) {
      const [column, row] = [i % samples, Math.floor(i / samples)];
      const on = y === 1 ? light[row][x * samples + column] : y > 1;
      const at = [x - 0.5 + (column + 0.5) / samples, y - 0.5 + (row + 0.5) / samples];
      close.dots([at], {
        fill: on ? "white" : "black",
        colour: "gold",
        radius: Math.min(7, close.scale / samples / 4),
      });
      lit += Number(on);
    }
    plot.bars([...pixels[1].entries()], { alpha: 0.45 });
    plot.bars([[x, pixels[1][x]]], { fill: "gold", alpha: Number(y === 1) });
    plot.line([...exact.entries()], { colour: "pink" });
    return `Light samples in [pixel (${x}, ${y})]{.gold}: ${lit} of ${samples * samples}, so it reads **${fixed(pixels[y][x])}**.
      The middle row has ${new Set(pixels[1].map(Math.round)).size} different greys.`;
  });
}

/** @type {SetUp} */
export function transform(figure) {
  const stage = figure.stage({ title: "Drag [u]{.orange} and [v]{.teal}", size: [384, 384] });
  const [middle, unit] = [191.5, 120];
  /** @param {number[]} column turned by 15° */
  const turned = ([x, y]) => [
    x * Math.cos(Math.PI / 12) - y * Math.sin(Math.PI / 12),
    x * Math.sin(Math.PI / 12) + y * Math.cos(Math.PI / 12),
  ];
  figure.local({ triangles: false });
  figure.controls.button("Turn 15°", ({ across, down }) => ({ across: turned(across), down: turned(down) }));
  figure.controls.toggle("triangles", "[Triangles]{.blue}");
  figure.controls.picture("image", PICTURES);
  figure.draw(({ picture, mesh, area }, state) => {
    if (picture) stage.image(picture);
    if (state.triangles || !picture) drawPlan(stage, mesh, { width: 0.5 });
    /** @param {number[]} point */
    const toColumn = (point) => point.map((value) => Math.round((20 * (value - middle)) / unit) / 20);
    /** @param {number[]} column */
    const toPoint = (column) => column.map((value) => middle + unit * value);
    const columns = [
      ["across", "u", "orange"],
      ["down", "v", "teal"],
    ].map(([key, name, colour]) => {
      stage.line([[middle, middle], toPoint(state[key])], { colour, width: 3, halo: true });
      stage.handle(`Column ${name}`, toPoint(state[key]), (to) => figure.set({ [key]: toColumn(to) }), {
        step: 0.1,
        stride: 60,
        colour,
        limit: (to) => {
          const column = toColumn(to);
          return toPoint(column.map((value) => value / Math.max(1, Math.hypot(...column) / 1.55)));
        },
      });
      return `[(${fixed(state[key][0], 2)}, ${fixed(state[key][1], 2)})]{.${colour}}`;
    });
    const effect = !picture ? "The mesh is squashed flat" : `Areas are multiplied by **${fixed(Math.abs(area), 2)}**`;
    return `The matrix's columns are ${columns.join(" and ")}.
      ${effect}${picture && area < 0 ? ", and the picture is mirrored" : ""}.`;
  });
}
