/** The methods, samples and limits, as `builder/samples.py` wrote them down from the package. */

/**
 * @typedef {boolean | number | string} Value
 * @typedef {object} Option
 * @property {string} name
 * @property {"bool" | "int" | "float" | "choice"} kind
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
 * @property {Option[]} options
 * @typedef {{name: string, title: string, credit: string}} Sample
 * @typedef {object} Catalog
 * @property {Method[]} methods
 * @property {Sample[]} samples the first is the one on show at the start
 * @property {{method: string, against: string, width: number, height: number}} start the pictures made in advance
 * @property {{input: number, output: number}} limits in pixels
 */

/** @returns {Promise<Catalog>} */
export async function fetchCatalog() {
  const { options, ...catalog } = JSON.parse(await (await fetchSample("catalog.json")).text());
  for (const method of catalog.methods) method.options = method.options.map((/** @type {number} */ at) => options[at]);
  return catalog;
}

/** @param {string} name of a file among the samples */
export async function fetchSample(name) {
  const response = await fetch(`samples/${name}`).catch(() => null);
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
