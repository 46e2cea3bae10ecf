/** Lesson 5's figures. Each is set up by the function with its name. */

import { count, fixed } from "../../course/kit/numbers.js";
import { drawPlan, Relief } from "../../course/kit/relief.js";

export { neighbours, oneFace, search, threeRules } from "./rules.js";

/** @typedef {import("../../course/kit/figure.js").SetUp} SetUp */

const FLAT = { share: 0.46, phone: 0.5 };
const RAISED = { share: 0.54, phone: 1 };

/** @type {SetUp} */
export function landscape(figure) {
  const flat = figure.stage({ title: "From above", size: [96, 96], ...FLAT });
  figure.local({ triangles: false, turn: 20, tilt: 48 });
  const relief = new Relief(figure, { title: "Lighter is higher. Drag to turn", ...RAISED });
  figure.controls.slider("lift", "Height", { min: 0, max: 1, step: 0.05, format: (lift) => `${fixed(100 * lift)}%` });
  figure.controls.toggle("torn", "[Tears]{.pink}");
  figure.controls.toggle("triangles", "[Triangles]{.blue}");
  figure.controls.picture("image", ["moon", "duck", "flower", "camera"]);
  figure.draw(({ surface, picture }, { triangles }) => {
    flat.image(picture);
    if (triangles) drawPlan(flat, surface, { width: 0.75 });
    relief.draw(surface, { triangles });
    return `${count(surface.vertices.length, "vertex", "vertices")} hold **${count(surface.values.length, "colour")}**.
      [${count(surface.tears.length, "mesh edge is", "mesh edges are")} torn.]{.pink}`;
  });
}

/** @type {SetUp} */
export function heights(figure) {
  const flat = figure.stage({ title: "The picture", size: [25, 25], ...FLAT });
  figure.local({ turn: 15, tilt: 45 });
  const relief = new Relief(figure, { title: "The surface. Drag a vertex up or down", ...RAISED });
  figure.draw(({ surface, picture, between }, { values }) => {
    flat.image(picture);
    drawPlan(flat, surface);
    relief.draw(surface);
    for (const [i, name] of [..."ABCDEF"].entries()) {
      const at = surface.vertices[i];
      /** @param {number} level */
      const set = (level) => figure.set({ values: figure.state.values.with(i, level) });
      relief.handle(`Vertex ${name}`, at, values[i], set, "blue");
      if (i > 1) continue;
      flat.text(at, name);
      relief.stage.text(relief.place(at, values[i]), name, { dy: -22 });
    }
    flat.dots([[12, 12]], { fill: "gold", radius: 5 });
    return `[Half way]{.gold} from A to B, the grey is (${values[0]} + ${values[1]}) / 2 = [${fixed(between, 1)}]{.gold}.`;
  });
}

/** @type {SetUp} */
export function squeeze(figure) {
  const flat = figure.stage({ title: "Drawn as pixels", size: [9, 9], ...FLAT });
  figure.local({ turn: -30 });
  const relief = new Relief(figure, { title: "The surface", ...RAISED });
  figure.controls.slider("gap", "Width of the ramp", { min: 0, max: 4, step: 0.25, format: (gap) => `${gap} px` });
  const factors = [1, 4, 16].map((factor) => /** @type {[number, string]} */ ([factor, `${factor}×`]));
  figure.controls.choice("factor", "Enlarge", factors);
  figure.draw(({ surface, picture, mixed }, { factor }) => {
    flat.image(picture);
    relief.draw(surface);
    const kind = surface.tears.length ? "[a tear]{.pink}" : "a ramp";
    return `${surface.vertices.length} vertices hold ${surface.values.length} values, and make ${kind}.
      At ${factor}×, the blur is **${count(mixed, "pixel")}** wide.`;
  });
}

/** @type {SetUp} */
export function fan(figure) {
  const plan = figure.stage({ title: "Tap a spoke to tear or mend it", size: [21, 21], ...FLAT });
  figure.local({ turn: 10, tilt: 42 });
  const relief = new Relief(figure, { title: "The surface", ...RAISED });
  /** @param {number[]} point */
  const toggle = ([x, y]) => {
    const spoke = (Math.round(Math.atan2(y - 10, x - 10) / (Math.PI / 3)) + 6) % 6;
    /** @type {number[]} */
    const torn = figure.state.torn;
    figure.set({ torn: torn.includes(spoke) ? torn.filter((k) => k !== spoke) : [...torn, spoke].sort() });
  };
  plan.tap("Tear or mend a spoke", toggle, { stride: 2 });
  figure.draw(({ surface }, { torn }) => {
    /** @type {import("../../course/kit/relief.js").Surface} */
    const { vertices, faces, wedges, values } = surface;
    const own = [...new Set(wedges.map(([wedge]) => wedge))];
    const colours = ["gold", "teal", "orange", "green", "blue", "muted"];
    for (const [f, face] of faces.entries()) {
      const [hub, ...rim] = face.map((vertex) => vertices[vertex]);
      const near = rim.map((point) => point.map((value, axis) => (value + hub[axis]) / 2));
      plan.bright = true;
      plan.polygon([hub, ...near], { fill: colours[own.indexOf(wedges[f][0])], alpha: 0.75 });
    }
    plan.bright = false;
    drawPlan(plan, surface, { width: 2 });
    plan.dots([vertices[6]], { radius: 6 });
    relief.draw(surface);
    const held = own.map((wedge, i) => `[${fixed(values[wedge][0])}]{.${i < 5 ? colours[i] : "ink"}}`);
    return `[${count(torn.length, "tear")}]{.pink} at the middle vertex: **${count(own.length, "wedge")}**.
      It holds ${held.join(", ")}.`;
  });
}

/** @type {SetUp} */
export function match(figure) {
  const layout = { size: [21, 17], share: 0.25, phone: 0.5 };
  const target = figure.stage({ title: "The pixels", ...layout });
  const drawn = figure.stage({ title: "Your mesh", ...layout });
  figure.local({ turn: -10, tilt: 40 });
  const relief = new Relief(figure, { title: "Drag the three wedge values", share: 0.5, phone: 1 });
  const wedges = [
    { name: "Left", colour: "gold", inside: [7, 7] },
    { name: "Right", colour: "teal", inside: [13, 7] },
    { name: "Front", colour: "orange", inside: [10, 11] },
  ];
  figure.draw((result, { values }) => {
    target.image(result.target);
    target.cell([10, 8], { colour: "pink" });
    drawn.image(result.picture);
    relief.draw(result.surface);
    const held = wedges.map(({ name, colour, inside }, i) => {
      /** @param {number} level */
      const set = (level) => figure.set({ values: figure.state.values.with(i, level) });
      const ends = [[10, 8], inside].map((point) => relief.place(point, values[i]));
      relief.stage.line(ends, { colour, halo: true });
      relief.handle(`${name} wedge`, inside, values[i], set, colour);
      return `[${values[i]}]{.${colour}}`;
    });
    return `[The pixel under the vertex]{.pink} reads ${fixed(result.under)}. Your wedges hold ${held.join(", ")}.
      Typical error: **${fixed(result.error, 1)}**${result.error < 0.05 ? ". A perfect match." : ""}`;
  });
}
