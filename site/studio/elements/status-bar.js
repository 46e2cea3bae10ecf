/** What the studio is doing or has done, and any message with its ways on. */

import { find, make, setText } from "../dom.js";

/** @import { Message, Studio } from "../studio.js" */

export class StatusBar extends HTMLElement {
  #progress = find("progress", HTMLProgressElement, this);
  #cancel = find(".cancel", HTMLButtonElement, this);
  #override = find(".override", HTMLButtonElement, this);
  /** @type {Message | null} */
  #message = null;

  /** @param {Studio} studio */
  watch(studio) {
    this.#cancel.onclick = () => {
      studio.cancel();
      find(".actions button", HTMLElement, this).focus();
    };
    this.#override.onclick = () => {
      const menu = restoreMenu(studio);
      menu?.scrollIntoView({ block: "center" });
      menu?.focus();
    };
    for (const name of ["change", "progress"]) studio.addEventListener(name, () => this.#show(studio));
  }

  /**
   * @param {Message | null} message
   * @param {() => void} [dismiss]
   */
  showMessage(message, dismiss) {
    if (message === this.#message) return;
    this.#message = message;
    const box = find(".message", HTMLElement, this);
    box.hidden = !message;
    box.classList.toggle("fault", Boolean(message?.isFault));
    setText(find("span", HTMLElement, box), message?.text ?? "");
    const actions = Object.entries(message?.actions ?? (message && dismiss ? { Dismiss: dismiss } : {}));
    const buttons = actions.map(([text, onclick]) => make("button", { type: "button", onclick }, text));
    find(".actions", HTMLElement, box).replaceChildren(...buttons);
  }

  /** @param {Studio} studio */
  #show(studio) {
    const job = studio.jobs.latest;
    const { state } = studio.engine.python;
    const isLoading = state.phase === "loading";
    const waiting = studio.source.sample ? "" : `. ${studio.source.name} is next`;
    const work = job && (isLoading ? { stage: state.message + waiting, progress: state.progress } : job);
    setText(find(".activity", HTMLElement, this), work ? `${work.stage}…` : summary(studio));
    this.#progress.hidden = !work;
    this.#progress.value = work?.progress ?? 0;
    this.#cancel.hidden = !work || isLoading;
    this.#override.hidden = Boolean(work) || !studio.outcome?.findings.length || !restoreMenu(studio);
    this.showMessage(studio.message, () => studio.tell(null));
  }
}

/**
 * @param {Studio} studio
 * @returns the control that overrides what was recognised, if this view has one
 */
function restoreMenu({ modeName }) {
  return document.getElementById(modeName === "trace" ? "trace-restore" : "method-restore");
}

/** @param {Studio} studio */
function summary({ source, opened, outcome, modeName, message, settings }) {
  if (!opened) return source.name;
  const frames = opened.frames > 1 ? `, the first of ${opened.frames} frames` : "";
  const picture = `${source.name}, ${opened.width}×${opened.height}${frames}`;
  if (modeName === "oversize") return `${picture}, is too large. Crop it or shrink it.`;
  if (modeName === "test" && !message) return `Tested ${picture}.`;
  if (!outcome) return picture;
  const { vertices, faces, seconds, findings, notes = [] } = outcome;
  const mesh = vertices ? `: ${vertices.toLocaleString("en")} vertices, ${faces?.toLocaleString("en")} triangles` : "";
  const time = seconds >= 0.05 ? `, in ${seconds.toFixed(1)} s` : "";
  const sentences = [`Ready. ${picture}${mesh}${time}`, ...notes];
  if (frames && modeName !== "trace" && !settings.file.first_frame) sentences.push("PNG, WebP and GIF keep all frames");
  if (findings.length) sentences.push(findings.join("; ").replace(/^./, (first) => first.toUpperCase()));
  return sentences.map((sentence) => sentence.replace(/\.?$/, ".")).join(" ");
}

customElements.define("status-bar", StatusBar);
