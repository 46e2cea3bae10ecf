/** The figure that the student's own code drives. figures/panels.py describes what it is given. */

import { fixed } from "./kit/numbers.js";

/**
 * @typedef {{kind: "line" | "dots" | "polygon", points: number[][], colour: string}} Mark
 * @typedef {{size: number[], says: string, image: ImageBitmap | null, marks: Mark[]}} Panel
 */

/**
 * @param {import("./kit/stage.js").Stage} stage
 * @param {Panel} panel
 */
function drawPanel(stage, { size, image, marks }) {
  stage.resize(size);
  if (image) stage.image(image);
  for (const { kind, points, colour } of marks) {
    if (kind === "line") stage.line(points, { colour });
    else if (kind === "dots") stage.dots(points, { fill: colour, colour: "paper", width: 1, radius: 3.5 });
    else stage.polygon(points, { fill: colour, colour: "paper", width: 1, alpha: 0.75 });
  }
}

/** @type {import("./kit/figure.js").SetUp} */
export function yours(figure) {
  const starter = figure.state.code;
  /** @type {[string, Panel][]} */
  const others = Object.entries(figure.result.others);
  const layout = {
    size: others[0][1].size,
    share: others.length === 1 ? 1 / 2 : 1 / (others.length + 1),
    phone: 1 / 2,
  };
  const [own, ...stages] = ["", ...others.map(([title]) => title)].map((title) => figure.stage({ title, ...layout }));
  for (const [key, control] of Object.entries(figure.result.controls)) {
    const digits = String(control.step).split(".")[1]?.length ?? 0;
    if (control.names) figure.controls.picture(key, control.names);
    else figure.controls.slider(key, control.label, { ...control, format: (value) => fixed(value, digits) });
  }
  figure.draw((result, { code }) => {
    const name = code === starter ? "The starter's result" : "Your result";
    own.title = name;
    drawPanel(own, result.yours);
    const lines = others.map(([title], index) => {
      const panel = result.others[title];
      drawPanel(stages[index], panel);
      return panel.says && `**${title}:** ${panel.says}`;
    });
    return [`**${name}:** ${result.yours.says}`, ...lines].filter(Boolean).join("\n");
  });
}
