/** Draws a step's layers, as packed by `erdlite.bridge.layers`, on a canvas. It runs in a worker too. */

import { drawTears, drawTriangles, drawWedges, strokeWithHalo } from "./mesh.js";
import { drawRaster, imageCanvas, tintedCanvas } from "./raster.js";

/**
 * @template Data
 * @typedef {{data: Data, shape: number[]}} Shaped an array from Python
 */

/**
 * @typedef {CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D} Context
 * @typedef {{k: number, x: number, y: number}} Camera The picture's top left corner is at (x, y) on the canvas,
 *   and a source pixel is k wide. So the source point (u, v) is at (x + k(u + 0.5), y + k(v + 0.5)).
 * @typedef {Shaped<Uint8Array>} Raster (height, width, 4) for an image, else (height, width)
 * @typedef {object} Mesh
 * @property {Shaped<Float32Array>} vertices x and y of each
 * @property {Shaped<Int32Array>} faces three vertices each
 * @property {Shaped<Int32Array>} wedges the wedge at each corner of each face
 * @property {Shaped<Uint8Array>} colours RGBA of each wedge
 * @property {Shaped<Int32Array>} tears two vertices each
 * @typedef {object} Layers
 * @property {number} width of the source
 * @property {number} height
 * @property {Raster} [image]
 * @property {Raster} [error]
 * @property {Raster} [edges] the opacity of each pixel
 * @property {Mesh} [mesh]
 * @property {{points: Shaped<Float32Array>, ends: Shaped<Int32Array>}} [curves]
 * @property {Shaped<Float32Array>} [points]
 * @typedef {"error" | "edges" | "triangles" | "curves" | "wedges" | "points"} LayerName
 * @typedef {Record<"error" | "edges" | "triangles" | "curves" | "points", string>} Colours
 */

/** An error of this many levels is drawn half opaque. Small and large errors can then both be told apart. */
const MIDDLING_ERROR = 20;

/** @returns {Colours} the layers' colours, from the style sheet */
export function layerColours() {
  const style = getComputedStyle(document.documentElement);
  const names = ["error", "edges", "triangles", "curves", "points"];
  return /** @type {Colours} */ (Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)])));
}

/**
 * @param {Layers} layers
 * @returns {LayerName[]} those that have something to show; a mesh's tears count as curves
 */
export function layersPresent({ error, edges, mesh, curves, points }) {
  const torn = mesh?.tears.data.length;
  const present = {
    error,
    edges,
    triangles: mesh,
    curves: curves ?? torn,
    wedges: torn,
    points,
  };
  return /** @type {LayerName[]} */ (Object.keys(present)).filter((name) => present[name]);
}

/**
 * The camera that centres the whole picture in a box.
 * @param {{width: number, height: number}} picture
 * @param {number} width
 * @param {number} height
 * @returns {Camera}
 */
export function fitCamera(picture, width, height) {
  const k = Math.min(width / picture.width, height / picture.height);
  return {
    k,
    x: (width - k * picture.width) / 2,
    y: (height - k * picture.height) / 2,
  };
}

/**
 * Draw over what is on the canvas. For a dense screen, scale the context and give the camera in CSS pixels.
 * @param {Context} context
 * @param {Layers} layers
 * @param {Camera} camera
 * @param {{shown?: LayerName[], colours?: Colours}} [style] by default, every layer but the wedges
 */
export function drawLayers(context, layers, camera, style = {}) {
  const { shown = ["error", "edges", "triangles", "curves", "points"], colours = layerColours() } = style;
  const { image, error, edges, mesh, curves, points } = layers;
  context.save();
  if (image) drawRaster(context, imageCanvas(image), layers, camera);
  if (error && shown.includes("error")) {
    const tinted = tintedCanvas(error, colours.error, (level) => level / (level + MIDDLING_ERROR));
    drawRaster(context, tinted, layers, camera);
  }
  if (edges && shown.includes("edges")) {
    const tinted = tintedCanvas(edges, colours.edges, (opacity) => opacity / 255);
    drawRaster(context, tinted, layers, camera);
  }

  const centred = {
    k: camera.k,
    x: camera.x + camera.k / 2,
    y: camera.y + camera.k / 2,
  };
  if (mesh && shown.includes("triangles")) drawTriangles(context, mesh, centred, colours.triangles);
  if (mesh && shown.includes("curves")) drawTears(context, mesh, centred, colours.curves);
  if (curves && shown.includes("curves")) drawCurves(context, curves, centred, colours.curves);
  if (mesh && shown.includes("wedges")) drawWedges(context, mesh, centred, colours.curves);
  if (points && shown.includes("points")) drawPoints(context, points.data, centred, colours.points);
  context.restore();
}

/**
 * @param {Context} context
 * @param {NonNullable<Layers["curves"]>} curves
 * @param {Camera} camera with (x, y) at the first pixel's centre
 * @param {string} colour
 */
function drawCurves(context, curves, { k, x, y }, colour) {
  const points = curves.points.data;
  context.beginPath();
  let start = 0;
  for (const end of curves.ends.data) {
    context.moveTo(x + k * points[2 * start], y + k * points[2 * start + 1]);
    for (let i = start + 1; i < end; i++) context.lineTo(x + k * points[2 * i], y + k * points[2 * i + 1]);
    start = end;
  }
  strokeWithHalo(context, colour, k);
}

/**
 * @param {Context} context
 * @param {Float32Array} points
 * @param {Camera} camera with (x, y) at the first pixel's centre
 * @param {string} colour
 */
function drawPoints(context, points, { k, x, y }, colour) {
  const radius = Math.min(Math.max(k / 3, 1.25), 4);
  context.fillStyle = colour;
  context.strokeStyle = "rgb(0 0 0 / 70%)";
  context.lineWidth = radius / 3;
  for (let i = 0; i < points.length; i += 2) {
    context.beginPath();
    context.arc(x + k * points[i], y + k * points[i + 1], radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}
