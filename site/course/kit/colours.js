/** The colours that figures share with the prose, and the markup that names them in a readout. */

import { make } from "../dom.js";

/** @type {Map<string, string>} */
const resolved = new Map();
const dark = matchMedia("(prefers-color-scheme: dark)");

/**
 * A colour that a canvas understands.
 * @param {string} name blue, pink, teal, gold, orange, green, ink, muted, line, paper, or any CSS colour
 * @param {"text" | "shape" | "bright"} use a shape can be livelier than text; what lies over a picture is bright
 */
export function resolveColour(name, use) {
  if (!/^[a-z]+$/.test(name)) return name;
  const key = `${name} ${use} ${dark.matches}`;
  if (!resolved.has(key)) {
    const probe = document.body.appendChild(make("i"));
    probe.style.color = `var(--${name}-${use}, var(--${name}, ${name}))`;
    resolved.set(key, getComputedStyle(probe).color);
    probe.remove();
  }
  return resolved.get(key) ?? name;
}

/**
 * Text with **bold** and [coloured]{.blue} parts, as in a lesson's Markdown. Nothing else is markup.
 * @param {string} text
 */
export function richText(text) {
  return text.split(/(\*\*.+?\*\*|\[[^[\]]+\]\{\.[a-z]+\})/).map((part, index) => {
    if (index % 2 === 0) return part;
    const coloured = part.match(/^\[(.+)\]\{\.([a-z]+)\}$/);
    return coloured ? make("span", { className: coloured[2] }, coloured[1]) : make("b", {}, part.slice(2, -2));
  });
}
