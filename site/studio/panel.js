/** The side panel: its controls change the studio's settings, and follow them. */

import { commandLine } from "./command.js";
import { find, make, pause, setText } from "./dom.js";
import { MethodPicker } from "./elements/method-picker.js";
import { optionField } from "./elements/option-field.js";
import { outputSize } from "./output.js";
import { FACTORS, withValue } from "./settings.js";

/**
 * @import { ModeName } from "./settings.js"
 * @import { Studio } from "./studio.js"
 */

/** @param {Studio} studio */
export function connectPanel(studio) {
  find("#settings", HTMLFormElement).onsubmit = (event) => event.preventDefault();
  const parts = [modes, factor, pickers, fileOptions, queue, sharing].map((connect) => connect(studio));
  studio.addEventListener("change", () => {
    for (const update of parts) update();
  });
}

/** @typedef {(studio: Studio) => () => void} Part Connects its controls, and returns what brings them up to date. */

/** @type {Part} */
function modes(studio) {
  const choices = [...find("#modes", HTMLElement).querySelectorAll("input")];
  for (const choice of choices) choice.oninput = () => studio.change({ mode: /** @type {ModeName} */ (choice.value) });
  return () => {
    for (const choice of choices) choice.checked = choice.value === studio.settings.mode;
    for (const part of document.querySelectorAll("[data-modes]")) {
      part.toggleAttribute("hidden", !part.getAttribute("data-modes")?.split(" ").includes(studio.modeName));
    }
  };
}

/** @type {Part} */
function factor(studio) {
  const group = find("#factors", HTMLElement);
  const presets = [...find(".segments", HTMLElement, group).querySelectorAll("input")];
  const field = Object.assign(find("#factor", HTMLInputElement), { min: FACTORS.low, max: FACTORS.high });
  for (const input of [...presets, field]) {
    input.oninput = () => input.validity.valid && studio.change({ factor: Number(input.value) });
  }
  let shown = 0;
  return () => {
    const { opened, settings } = studio;
    const isTest = settings.mode === "test";
    group.hidden = studio.keepsSize && !isTest;
    for (const preset of presets) preset.checked = Number(preset.value) === settings.factor;
    const isTyping = document.activeElement === field;
    if (!isTyping && (shown !== settings.factor || field.validity.valid)) field.value = `${settings.factor}`;
    shown = settings.factor;
    setText(find("#factor-title", HTMLElement), isTest ? "Shrink and enlarge by" : "Enlarge by");
    const sizes = opened && `${opened.width}×${opened.height} → ${outputSize(opened, settings.factor).join("×")}`;
    setText(find("#sizes", HTMLElement), sizes && !isTest ? sizes : "");
  };
}

/** @type {Part} */
function pickers(studio) {
  const [main, against] = [find("#main", MethodPicker), find("#against", MethodPicker)];
  main.fill(studio.catalog, (recipe) => studio.change({ main: recipe }));
  against.fill(studio.catalog, (recipe) => studio.change({ against: recipe }));
  return () => {
    const { catalog, settings } = studio;
    const isTest = settings.mode === "test";
    main.show(catalog, settings.main, studio.main.method === null && !isTest);
    against.show(catalog, settings.against, studio.keepsSize && !isTest);
  };
}

/** @type {Part} */
function fileOptions(studio) {
  const section = find("#file-options", HTMLElement);
  const [plain, folded] = [".plain", ".folded"].map((part) => find(part, HTMLElement, section));
  const fields = studio.catalog.fileOptions.map((option) => {
    const field = optionField(option, `file-${option.name}`, (value) =>
      studio.change({ file: withValue(studio.settings.file, option, value) }),
    );
    (option.advanced ? folded : plain).append(field.element);
    return { option, field };
  });
  return () => {
    const { opened, settings } = studio;
    section.hidden = opened?.kind === "mesh" || !["compare", "steps"].includes(settings.mode);
    const isStill = (opened?.frames ?? 1) === 1 && !settings.file.first_frame;
    for (const { option, field } of fields) {
      field.element.hidden = option.name === "first_frame" && isStill;
      field.set(settings.file[option.name] ?? option.default);
    }
  };
}

/** @type {Part} */
function queue(studio) {
  const section = find("#queue", HTMLElement);
  const list = find("ul", HTMLElement, section);
  /** @type {Studio["queue"]} */
  let listed = [];
  return () => {
    section.hidden = studio.queue.length < 2;
    if (listed !== studio.queue) {
      listed = studio.queue;
      const buttons = listed.map((source) =>
        make("button", { type: "button", onclick: () => studio.open(source) }, source.name),
      );
      list.replaceChildren(...buttons.map((button) => make("li", {}, button, make("p", { className: "muted" }))));
    }
    listed.forEach((source, place) => {
      const row = list.children[place];
      find("button", HTMLElement, row).setAttribute("aria-pressed", `${source === studio.source}`);
      setText(find("p", HTMLElement, row), source.fault);
    });
  };
}

/** @type {Part} */
function sharing(studio) {
  copies("#copy-command", () => commandLine(studio));
  copies("#copy-link", () => location.href);
  return () => {
    const words = commandLine(studio).split(" ");
    // Each word is a box of its own, so that a line never breaks inside a flag.
    find("#command", HTMLElement).replaceChildren(...words.flatMap((word) => [" ", make("span", {}, word)]).slice(1));
  };
}

/**
 * @param {string} selector of a button
 * @param {() => string} text
 */
function copies(selector, text) {
  const button = find(selector, HTMLButtonElement);
  const label = button.textContent ?? "";
  button.hidden = !navigator.clipboard;
  button.onclick = async () => {
    const outcome = navigator.clipboard.writeText(text()).then(
      () => "Copied",
      () => "Not allowed",
    );
    setText(button, await outcome);
    await pause(1500);
    setText(button, label);
  };
}
