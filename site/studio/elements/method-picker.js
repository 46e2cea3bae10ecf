/** A menu of methods, and the options of the chosen one. */

import { findMethod } from "../catalog.js";
import { find, make, setText } from "../dom.js";
import { withOption } from "../settings.js";
import { optionField } from "./option-field.js";

/**
 * @import { Catalog, Method, Option } from "../catalog.js"
 * @import { Recipe } from "../settings.js"
 * @import { Field } from "./option-field.js"
 */

const FAMILIES = { mesh: "Triangle meshes", raster: "Without a mesh", restore: "Clean up at the same size" };

/**
 * The attribute `options` is the id of the element that the options go in. With the attribute `secondary`, it
 * offers only methods that enlarge, and folds all of their options away.
 */
export class MethodPicker extends HTMLElement {
  #menu = find("select", HTMLSelectElement, this);
  #options = find(`#${this.getAttribute("options")}`, HTMLElement);
  #secondary = this.hasAttribute("secondary");
  /** @type {Recipe} */
  #recipe = { method: null, options: {} };
  /** @type {Map<Option, Field>} */
  #fields = new Map();
  /** @type {(recipe: Recipe) => void} */
  #onChange = () => {};

  /**
   * @param {Catalog} catalog
   * @param {(recipe: Recipe) => void} onChange
   */
  fill(catalog, onChange) {
    this.#onChange = onChange;
    for (const [family, label] of Object.entries(FAMILIES)) {
      if (this.#secondary && family === "restore") continue;
      const methods = catalog.methods.filter((method) => method.family === family);
      const entries = methods.map(({ name, title }) => make("option", { value: name }, title));
      this.#menu.append(make("optgroup", { label }, ...entries));
    }
    this.#menu.oninput = () => onChange({ method: this.#menu.value, options: {} });
    find(".reset", HTMLElement, this.#options).onclick = () => onChange({ method: this.#recipe.method, options: {} });
  }

  /**
   * @param {Catalog} catalog
   * @param {Recipe} recipe
   * @param {boolean} hidden
   */
  show(catalog, recipe, hidden) {
    this.hidden = hidden;
    this.#options.hidden = hidden;
    const method = findMethod(catalog, recipe.method);
    if (!method || recipe === this.#recipe) return;
    if (recipe.method !== this.#recipe.method) this.#build(method);
    this.#recipe = recipe;
    for (const [option, field] of this.#fields) field.set(recipe.options[option.name] ?? option.default);
  }

  /** @param {Method} method */
  #build({ name, title, summary, source, options }) {
    this.#menu.value = name;
    setText(find(".summary", HTMLElement, this), summary);
    setText(find(".source", HTMLElement, this.#options), `Source: ${source}`);
    const [plain, folded] = [".plain", ".folded"].map((part) => find(part, HTMLElement, this.#options));
    plain.replaceChildren();
    folded.replaceChildren();
    this.#fields.clear();
    for (const option of options) {
      const id = `${this.#menu.id}-${option.name}`;
      const field = optionField(option, id, (value) => this.#onChange(withOption(this.#recipe, option, value)));
      this.#fields.set(option, field);
      (option.advanced || this.#secondary ? folded : plain).append(field.element);
    }
    this.#options.classList.toggle("empty", options.length === 0);
    setText(find(".owner", HTMLElement, this.#options), title);
  }
}

customElements.define("method-picker", MethodPicker);
