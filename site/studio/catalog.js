/** The methods, samples and limits, as `builder/samples.py` wrote them down from the package. */

import { find } from "./dom.js";

/**
 * @typedef {boolean | number | string} Value
 * @typedef {object} Option
 * @property {string} name
 * @property {"bool" | "int" | "float" | "choice" | "length" | "palette" | "recolouring"} kind
 * @property {Value | null} default null where the method decides
 * @property {string} help
 * @property {number | null} low
 * @property {number | null} high
 * @property {string[]} choices
 * @property {boolean} advanced
 * @property {string} flag on the command line
 * @typedef {object} Method
 * @property {string} name
 * @property {string} title
 * @property {string} source
 * @property {string} summary
 * @property {"mesh" | "raster" | "restore"} family the last keeps the image's size
 * @property {boolean} anySize whether it takes images past `limits.whole`
 * @property {Option[]} options
 * @typedef {object} Sample
 * @property {string} name
 * @property {string} title
 * @property {string} credit
 * @property {string} file its name, with the extension
 * @property {string} address
 * @property {string} thumbnail the address of a small copy
 * @typedef {object} Catalog
 * @property {Method[]} methods
 * @property {Option[]} fileOptions those that are about the file, whatever the method
 * @property {Option[]} sizeOptions a width and a height, which an export takes in place of the factor
 * @property {Option[]} traceOptions
 * @property {string[]} thesisMethods the six that the thesis compares
 * @property {Sample[]} samples the first is the one on show at the start
 * @property {{method: string, against: string, width: number, height: number}} start the pictures made in advance
 * @property {Record<"input" | "whole" | "output" | "animation", number>} limits in pixels. `whole` is for work with no
 *   tiles, and `animation` counts all frames.
 */

/** @returns {Promise<Catalog>} */
export async function fetchCatalog() {
  const { options, ...catalog } = JSON.parse(await (await fetchPreloaded("catalog.json")).text());
  for (const method of catalog.methods) method.options = method.options.map((/** @type {number} */ at) => options[at]);
  return catalog;
}

/** @param {string} name of a file that the page's head links to, where the build has added its hash */
export function fetchPreloaded(name) {
  return fetchPart(find(`link[href^="samples/${name}"]`, HTMLLinkElement).href);
}

/** @param {string} address of a file of this site */
export async function fetchPart(address) {
  const response = await fetch(address).catch(() => null);
  if (!response?.ok) throw new Error("A part of this page could not be downloaded. Check your connection.");
  return response.blob();
}

/**
 * @param {Catalog} catalog
 * @param {string | null} name
 */
export function findMethod(catalog, name) {
  return catalog.methods.find((method) => method.name === name);
}

/**
 * @param {Catalog} catalog
 * @param {string | null} name
 */
export function findSample(catalog, name) {
  return catalog.samples.find((sample) => sample.name === name);
}
