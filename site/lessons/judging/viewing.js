/** The figures of the viewing test: voting, ranks and the t-test. */

import { make } from "../../course/dom.js";
import { Magnifier } from "../../course/kit/magnifier.js";
import { clamp, count, fixed } from "../../course/kit/numbers.js";

/**
 * @typedef {import("../../course/kit/figure.js").SetUp} SetUp
 * @typedef {import("../../course/kit/figure.js").Figure} Figure
 * @typedef {{pairs: number, mean: number, spread: number, t: number | null, p: number | null}} TTest
 */

/** @type {Record<string, string>} */
export const METHODS = {
  bilinear: "Bilinear",
  bicubic: "Bicubic",
  dcci: "DCCI",
  nedi: "NEDI",
  srcnn: "SRCNN",
  mis: "MIS",
  fit: "Fit",
};
/** As in voting.py, with the key of the state that holds each line-up's votes. @type {Record<string, {methods: string[], votes: string}>} */
const LINEUPS = {
  course: { methods: ["bicubic", "nedi", "mis", "fit"], votes: "votes" },
  thesis: { methods: ["bilinear", "bicubic", "dcci", "nedi", "srcnn", "mis"], votes: "thesis_votes" },
};
const BALLOT = ["votes", "thesis_votes", "viewer", "name"];
const MOST_BYTES = 200_000; // enough for Python to see that a file is far too long to be votes

/** It starts with a letter, so that no spreadsheet takes it for a number. */
const newViewer = () => `v${crypto.getRandomValues(new BigUint64Array(1))[0].toString(36)}`;

/** The choice of a line-up, which all the figures of the viewing test share. @param {Figure} figure */
export function chooseLineup(figure) {
  figure.share("lineup");
  figure.controls.choice("lineup", "Methods", { course: "Four", thesis: "The thesis's six" });
}

/** @type {SetUp} */
export function blindTest(figure) {
  /** @type {(suffix: string) => import("../../course/kit/stage.js").Stage[]} */
  const pair = (suffix) =>
    ["Left", "Right"].map((side) => figure.stage({ title: side + suffix, size: [96, 96], share: 0.35, phone: 1 / 2 }));
  const [wholes, close] = [pair(""), pair(", magnified")];
  const magnifier = new Magnifier(figure, { side: 96, span: 32, corner: [12, 42] });
  const key = () => LINEUPS[figure.state.lineup].votes;
  /** @returns {string[][]} */
  const votes = () => figure.state[key()];
  figure.share(...BALLOT);
  for (const [index, side] of ["Left", "Right"].entries()) {
    const button = figure.controls.button(
      `${side} is better`,
      ({ viewer }) => {
        const { asked } = figure.result;
        return { [key()]: [...votes(), [...asked, asked[1 + index]]], viewer: viewer || newViewer() };
      },
      {
        enabled: ({ lineup }) =>
          figure.result.asked && figure.result.cast === votes().length && figure.result.lineup === lineup,
      },
    );
    button.classList.add("primary");
  }
  figure.controls.button("Undo", () => ({ [key()]: votes().slice(0, -1) }), { enabled: () => votes().length > 0 });
  figure.controls.button(
    "New viewer",
    () =>
      confirm("Erase your votes for both sets of methods, and start again? Export them first to keep them.")
        ? { votes: [], thesis_votes: [], viewer: "", name: "" }
        : {},
    { enabled: (state) => state.votes.length + state.thesis_votes.length > 0 },
  );
  chooseLineup(figure);
  figure.draw(({ images, asked, cast, finished, pictures, each }) => {
    for (const [index, stage] of wholes.entries()) {
      stage.image(images[index]);
      magnifier.frame(stage, `Magnifier on the ${index ? "right" : "left"}`);
      magnifier.show(close[index], images[index]);
    }
    const stored = votes().length;
    if (stored > cast + 1) return `Your ${stored} votes are safe. The next pair will come when Python is ready.`;
    if (!asked) return `You have ranked all ${pictures} pictures. Here is the last one's original.`;
    const advice = finished >= 3 ? "\nThat is enough to go on with, but each picture makes the result surer." : "";
    return `Picture **${finished + 1}** of ${pictures}, choice **${cast - each * finished + 1}** of ${each}.${advice}`;
  });
}

/** @param {TTest} test */
function tellTest({ pairs, t, p }) {
  if (pairs < 2) return "A t-test needs at least two.";
  if (t === null || p === null) return "Every difference is the same, so there is no spread for a t-test to use.";
  const verdict = p < 0.05 ? "unlikely to be luck" : "luck could well do that";
  return `[t = ${fixed(t, 2)}]{.pink}, [p ${p < 0.001 ? "< 0.001" : `= ${fixed(p, 3)}`}]{.orange}: ${verdict}.`;
}

/** @type {SetUp} */
export function luck(figure) {
  const layout = { share: 1 / 2, phone: 1, aspect: 1.4, phoneAspect: 1.7 };
  const pairs = figure.plot({
    title: "[Differences in rank]{.blue}, and [their mean]{.green}",
    x: { range: [0.5, 6.5], ticks: [1, 2, 3, 4, 5, 6], label: "Picture" },
    y: { range: [-3.5, 3.5], ticks: [-3, -2, -1, 0, 1, 2, 3] },
    ...layout,
  });
  const chance = figure.plot({
    title: "The values of t that luck alone gives",
    x: { range: [-6, 6], label: "t" },
    y: { range: [0, 0.45] },
    ...layout,
  });
  figure.controls.slider("copies", "Pictures like these", { min: 1, max: 10, format: (copies) => `${6 * copies}` });
  figure.draw(({ test, curve }, { differences }) => {
    /** @type {number[][]} */
    const tops = differences.map((/** @type {number} */ value, /** @type {number} */ index) => [index + 1, value]);
    pairs.bars(tops, { span: 0.5, alpha: 0.3 });
    pairs.line(
      [0.5, 6.5].map((x) => [x, test.mean]),
      { colour: "green" },
    );
    for (const [index, top] of tops.entries()) {
      /** @param {number[]} to */
      const move = ([, y]) => figure.set({ differences: figure.state.differences.with(index, y) });
      pairs.handle(`Picture ${index + 1}`, top, move, { axis: "y", colour: "blue" });
    }
    chance.line(curve);
    if (test.t === null) return tellTest(test);
    const under = [[-6, 0], ...curve, [6, 0]];
    for (const way of Math.abs(test.t) < 6 ? [-1, 1] : []) {
      chance.clip([way * Math.abs(test.t), 0.45], [way * 6, 0], () => chance.polygon(under, { fill: "orange" }));
    }
    chance.arrow([clamp(test.t, -6, 6), 0.43], [clamp(test.t, -6, 6), 0], { colour: "pink" });
    return `[Mean ${fixed(test.mean, 2)}]{.green}, spread ${fixed(test.spread, 2)}, ${test.pairs} pictures.\n${tellTest(test)}`;
  });
}

/**
 * A dot for every rank that each method got, and the choice of two methods to test.
 * @param {Figure} figure
 * @param {string} unit what one dot stands for
 * @param {string} empty the readout while there are no ranks
 */
function showRanks(figure, unit, empty) {
  const plot = figure.plot({
    title: `[A dot for each ${unit}]{.blue}, and [the mean]{.green}`,
    x: { range: [-0.5, 3.5] },
    y: { range: [-4.4, -0.6], label: "Rank (1 is best)", format: (rank) => `${-rank}` },
    aspect: 2.6,
    phoneAspect: 1.4,
  });
  chooseLineup(figure);
  for (const [name, { methods }] of Object.entries(LINEUPS)) {
    const options = Object.fromEntries(methods.map((key) => [key, METHODS[key]]));
    for (const [key, label] of Object.entries({ first: "Test", second: "against" })) {
      const field = figure.controls.choice(key, label, options);
      figure.controls.add(field, ({ lineup }) => field.toggleAttribute("hidden", lineup !== name));
    }
  }
  figure.draw(({ rows, ranks, means, test }, { lineup, first, second }) => {
    const keys = LINEUPS[lineup].methods;
    const places = [...keys.keys()];
    plot.rescale({
      x: { range: [-0.5, keys.length - 0.5], ticks: places, format: (index) => METHODS[keys[index]] },
      y: { range: [-keys.length - 0.4, -0.6], ticks: places.map((index) => -1 - index) },
    });
    if (!rows) {
      plot.text([(keys.length - 1) / 2, -(keys.length + 1) / 2], "No ranks yet", { colour: "muted", size: 16 });
      return empty;
    }
    for (const [x, key] of keys.entries()) {
      const bar = [-0.35, 0.35].map((side) => [x + side, -means[key]]);
      /** @type {(rank: number, row: number) => number[]} */
      const dot = (rank, row) => [x + 0.6 * ((row + 0.5) / rows - 0.5), -rank];
      plot.line(bar, { colour: "green", width: 3 });
      plot.dots(ranks[key].map(dot), { fill: "blue", colour: "paper", width: 1, radius: 5 });
    }
    const told = keys.map((key) => `${METHODS[key]}\u00a0[${fixed(means[key], 2)}]{.green}`).join(", ");
    const verdict = first === second || !test ? "Choose two different methods." : tellTest(test);
    return `Mean ranks over ${count(rows, unit)}: ${told}\n${METHODS[first]} against ${METHODS[second]}: ${verdict}`;
  });
}

/** @type {SetUp} */
export function yourRanks(figure) {
  figure.share(...BALLOT);
  showRanks(figure, "picture", "Go back to “Ask a person”, and finish at least one picture.");
  const name = make("input", { type: "text", maxLength: 80, oninput: () => figure.set({ name: name.value }) });
  figure.controls.add(
    make("label", { className: "field" }, make("span", {}, "Your name (optional)"), name),
    (state) => {
      if (name.value !== state.name) name.value = state.name;
    },
  );
  // Each viewer's file has a name of its own, so that a class's files can share a folder.
  const save = figure.controls.download(
    "Export my votes",
    { name: ({ viewer, lineup }) => `votes-${viewer}${lineup === "thesis" ? "-six" : ""}.csv`, type: "text/csv" },
    ({ csv }) => csv,
  );
  figure.controls.add(save, () => {
    save.disabled = !figure.result.rows;
  });
}

/** @type {SetUp} */
export function wholeClass(figure) {
  showRanks(figure, "viewer", "Open the files that your class exported. You can choose many at once.");
  figure.controls.files("Open files of votes", { accept: ".csv,text/csv", multiple: true }, async (files) => {
    const opened = await Promise.all(files.map(async (file) => [file.name, await file.slice(0, MOST_BYTES).text()]));
    return { files: [...figure.state.files, ...opened] };
  });
  figure.controls.button("Clear", () => ({ files: [] }), { enabled: ({ files }) => files.length > 0 });
  // Names are the users' own text, so they stay out of the readout, which has markup.
  const report = make("ul", { ariaLabel: "Files", ariaLive: "polite" });
  report.style.cssText = "width: 100%; margin: 0; overflow-wrap: anywhere";
  figure.controls.add(report, () => {
    /** @type {{names: string[], problems: string[]}} */
    const { names, problems } = figure.result;
    const counted = names.length ? [`Counted: ${names.map((name) => name || "(no name)").join(", ")}`] : [];
    const lines = [...counted, ...problems.map((problem) => `Left out: ${problem}`)];
    if (report.textContent !== lines.join("")) report.replaceChildren(...lines.map((line) => make("li", {}, line)));
    report.hidden = !lines.length;
  });
}
