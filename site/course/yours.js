/** The figure that the student's own code drives. figures/panels.py describes what it is given. */

import { fixed } from "./kit/numbers.js";

/**
 * @typedef {{kind: "line" | "dots" | "polygon", points: number[][], colour: string}} Mark
 * @typedef {{size: number[], says: string, image: ImageBitmap | null, marks: Mark[]}} Panel
 */

/**
 * The panels beside the student's, by the settings that gave them. They do not depend on the student's code, so they
 * are computed once, and their scores cannot change from one run to the next.
 * @type {Map<string, Record<string, Panel>>}
 */
const othersBySettings = new Map();

/** @param {Record<string, unknown>} state */
const keyOf = ({ code, magnified, ...settings }) => JSON.stringify(Object.entries(settings).sort());

/** Whether Python can leave those panels out. @param {Record<string, unknown>} settings */
export const hasOthers = (settings) => othersBySettings.has(keyOf(settings));

/**
 * @param {import("./kit/stage.js").Stage} stage
 * @param {Panel} panel
 * @param {number} zoom
 */
function drawPanel(stage, { size, image, marks }, zoom) {
  const shown = size.map((side) => side / zoom);
  stage.resize(shown, [(size[0] - shown[0]) / 2, (size[1] - shown[1]) / 2]);
  if (image) stage.image(image, { box: [-0.5, -0.5, size[0] - 0.5, size[1] - 0.5] });
  for (const { kind, points, colour } of marks) {
    if (kind === "line") stage.line(points, { colour });
    else if (kind === "dots") stage.dots(points, { fill: colour, colour: "paper", width: 1, radius: 3.5 });
    else stage.polygon(points, { fill: colour, colour: "paper", width: 1, alpha: 0.75 });
  }
}

/** @type {import("./kit/figure.js").SetUp} */
export function yours(figure) {
  const starter = figure.state.code;
  const titles = Object.keys(figure.result.others);
  const layout = {
    size: figure.result.others[titles[0]].size,
    share: 1 / (titles.length + 1),
    phone: 1 / 2,
  };
  const [own, ...stages] = ["", ...titles].map((title) => figure.stage({ title, ...layout }));
  for (const [key, control] of Object.entries(figure.result.controls)) {
    const digits = String(control.step).split(".")[1]?.length ?? 0;
    if (control.names) figure.controls.picture(key, control.names);
    else if (control.most) {
      figure.local({ magnified: 1 });
      figure.controls.slider("magnified", "Zoom", { min: 1, max: control.most });
    } else figure.controls.slider(key, control.label, { ...control, format: (value) => fixed(value, digits) });
  }
  figure.draw((result, state) => {
    const key = keyOf(state);
    const others = othersBySettings.get(key) ?? result.others;
    othersBySettings.set(key, others);
    const name = state.code === starter ? "The starter's result" : "Your result";
    const awaited = figure.busy && figure.state.code !== state.code;
    own.title = awaited ? "Your result" : name;
    if (!awaited) drawPanel(own, result.yours, state.magnified ?? 1);
    const lines = titles.map((title, index) => {
      drawPanel(stages[index], others[title], state.magnified ?? 1);
      return others[title].says && `**${title}:** ${others[title].says}`;
    });
    const first = awaited ? "Drawing with your code…" : `**${name}:** ${result.yours.says}`;
    return [first, ...lines].filter(Boolean).join("\n");
  });
}
