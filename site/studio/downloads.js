/** The download buttons. */

import { find, setText } from "./dom.js";
import { downloadDrawing } from "./modes/trace.js";
import { save, suffix, tooLarge } from "./output.js";

/** @import { Studio } from "./studio.js" */

/** @param {Studio} studio */
export function connectDownloads(studio) {
  const buttons = [...find("#downloads", HTMLElement).querySelectorAll("button")];
  const zipButton = find("#download-zip", HTMLButtonElement);
  const form = find("#settings", HTMLFormElement);
  for (const button of buttons) button.onclick = () => download(studio, button.value);
  zipButton.onclick = () => studio.jobs.run("zip", async (job) => (await import("./zip.js")).downloadAll(studio, job));

  const update = () => {
    const { opened, outcome, factor } = studio;
    const isValid = [...form.querySelectorAll(":invalid:is(input)")].every((input) => input.closest("[hidden]"));
    const refusal = opened ? tooLarge(studio.catalog, opened, { factor, file: studio.settings.file }) : "";
    const isLarge = opened !== null && opened.width * opened.height > studio.catalog.limits.whole;
    const hasMesh = !isLarge && Boolean(outcome?.vertices);
    for (const button of buttons) {
      const isPossible = button.value === "drawing" ? !isLarge : button.hasAttribute("data-mesh") ? hasMesh : !refusal;
      button.disabled = !outcome || !isValid || !isPossible;
    }
    find("#downloads [value=gif]", HTMLElement).hidden = !opened || opened.frames === 1;
    zipButton.disabled = !isValid;
    setText(find("#download-limit", HTMLElement), refusal);
  };
  studio.addEventListener("change", update);
  form.addEventListener("input", update);
}

/**
 * @param {Studio} studio
 * @param {string} extension
 */
function download(studio, extension) {
  if (extension === "drawing") return downloadDrawing(studio, "svg");
  const { source, main, factor, settings } = studio;
  const isPixels = ["png", "jpg", "webp", "gif"].includes(extension);
  const name = `${source.stem}${isPixels ? suffix(studio) : extension === "svg" ? "-wireframe" : ""}.${extension}`;
  studio.tell(null);
  studio.jobs.run(`download ${name}`, async (job) => {
    job.report(`Saving ${name}`);
    save(await studio.engine.export(source, main, { factor, extension, file: settings.file }, job), name);
  });
}
