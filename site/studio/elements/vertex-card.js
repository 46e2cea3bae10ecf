/** The wedges and values of a picked vertex. */

import { make } from "../dom.js";

/** @import { Vertex, Wedge } from "../../painter/vertex.js" */

export class VertexCard extends HTMLElement {
  /** @param {boolean} hasMesh whether the step has vertices to pick */
  reset(hasMesh) {
    const hint = hasMesh
      ? "Click the picture, or press Enter on it, to see the wedges of a vertex."
      : "Steps with triangles have vertices to pick.";
    if (this.textContent !== hint) this.replaceChildren(make("p", { className: "muted" }, hint));
  }

  /** @param {Vertex} vertex */
  show({ x, y, wedges }) {
    const place = [x, y].map((value) => Number(value.toFixed(2))).join(", ");
    const count = wedges.length === 1 ? "1 wedge" : `${wedges.length} wedges`;
    this.replaceChildren(make("p", {}, `The vertex at (${place}) has ${count}.`), make("ul", {}, ...wedges.map(row)));
  }
}

/** @param {Wedge} wedge */
function row({ colour: [red, green, blue, alpha], faces, degrees }) {
  const swatch = make("span", { className: "swatch" });
  swatch.style.background = `rgb(${red} ${green} ${blue} / ${alpha / 255})`;
  const colour = red === green && green === blue ? `grey ${red}` : `RGB ${red}, ${green}, ${blue}`;
  const extent = `${Math.round(degrees)}°, ${faces} ${faces === 1 ? "face" : "faces"}`;
  const value = alpha < 255 ? `${colour}, alpha ${alpha}` : colour;
  return make("li", {}, swatch, value, make("span", { className: "muted" }, extent));
}

customElements.define("vertex-card", VertexCard);
