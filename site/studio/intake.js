/** The ways in: the file picker, drop, paste and the samples. */

import { findSample } from "./catalog.js";
import { find, make, setText } from "./dom.js";
import { Source } from "./source.js";

/** @import { Studio } from "./studio.js" */

/**
 * Listen from the very start, so that no file is lost while the rest of the page loads.
 * @param {(files: File[]) => void} onFiles
 */
export function listenForFiles(onFiles) {
  /** @param {FileList | null | undefined} files */
  const take = (files) => files?.length && onFiles([...files]);
  const picker = find("#picker", HTMLInputElement);
  const takePicked = () => {
    take(picker.files);
    picker.value = ""; // so that picking the same name again counts as a change
  };
  picker.onchange = takePicked;
  takePicked();

  const veil = find("#drop-veil", HTMLElement);
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  veil.addEventListener("dragleave", () => Object.assign(veil, { hidden: true }));
  document.addEventListener("drop", (event) => {
    veil.hidden = true;
    if (take(event.dataTransfer?.files)) event.preventDefault();
  });
  document.addEventListener("paste", (event) => {
    if (take(event.clipboardData?.files)) event.preventDefault();
  });
}

/** @param {Studio} studio */
export function showSamples(studio) {
  const { samples } = studio.catalog;
  const buttons = samples.map((sample) => {
    const { name, title, thumbnail } = sample;
    const picture = make("img", { src: thumbnail, alt: "", width: 40, height: 40 });
    const onclick = () => {
      const source = new Source(sample);
      studio.open(source, [source]);
    };
    return make("button", { type: "button", value: name, onclick }, picture, make("span", {}, title));
  });
  find("#samples", HTMLElement).append(...buttons);
  studio.addEventListener("change", () => {
    const { sample } = studio.source;
    for (const button of buttons) button.setAttribute("aria-pressed", `${button.value === sample}`);
    setText(find("#credit", HTMLElement), findSample(studio.catalog, sample)?.credit ?? "");
  });
}
