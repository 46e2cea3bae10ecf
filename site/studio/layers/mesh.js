/** The layers of a mesh. Every camera here has its (x, y) at the first pixel's centre. */

/** @import { Camera, Context, Mesh } from "./draw.js" */

/** Stroking many short paths is much faster than stroking one long one. */
const LINES_A_PATH = 200;

/**
 * @param {Context} context
 * @param {Mesh} mesh
 * @param {Camera} camera
 * @param {string} colour
 */
export function drawTriangles(context, mesh, camera, colour) {
  const faces = mesh.faces.data;
  // Two faces run along each inner edge in opposite directions, so one direction gives every edge once.
  const lines = new Int32Array(2 * faces.length);
  let length = 0;
  for (let corner = 0; corner < faces.length; corner++) {
    const [from, to] = [faces[corner], faces[turn(corner, 1)]];
    if (from > to) continue;
    lines[length++] = from;
    lines[length++] = to;
  }
  context.strokeStyle = colour;
  context.lineWidth = Math.min(Math.max(camera.k / 6, 0.4), 1);
  traceLines(context, mesh.vertices.data, lines.subarray(0, length), camera, () => context.stroke());
}

/**
 * @param {Context} context
 * @param {Mesh} mesh
 * @param {Camera} camera
 * @param {string} colour
 */
export function drawTears(context, { vertices, tears }, camera, colour) {
  traceLines(context, vertices.data, tears.data, camera, () => strokeWithHalo(context, colour, camera.k));
}

/**
 * A small pie at each vertex on a tear, with a slice in the colour of each wedge.
 * @param {Context} context
 * @param {Mesh} mesh
 * @param {Camera} camera
 * @param {string} colour of the rims
 */
export function drawWedges(context, mesh, { k, x, y }, colour) {
  const radius = Math.min(Math.max(k / 2, 2), 12);
  const inSight = sight(context);
  const torn = new Set(mesh.tears.data);
  /** @param {number} vertex @returns {[number, number]} */
  const place = (vertex) => [x + k * mesh.vertices.data[2 * vertex], y + k * mesh.vertices.data[2 * vertex + 1]];
  context.strokeStyle = colour;
  context.lineWidth = radius / 3;
  for (const vertex of torn) {
    const centre = place(vertex);
    if (!inSight(...centre, ...centre)) {
      torn.delete(vertex);
      continue;
    }
    context.beginPath();
    context.arc(...centre, radius, 0, 2 * Math.PI);
    context.stroke();
  }
  mesh.faces.data.forEach((vertex, corner) => {
    if (torn.has(vertex)) fillSlice(context, mesh, corner, place(vertex), radius);
  });
}

/**
 * Fill the slice of a pie that one corner of one face covers, in the colour of its wedge.
 * @param {Context} context
 * @param {Mesh} mesh
 * @param {number} corner an index into `mesh.faces`
 * @param {[number, number]} centre
 * @param {number} radius
 */
export function fillSlice(context, mesh, corner, centre, radius) {
  const [red, green, blue, alpha] = wedgeColour(mesh, mesh.wedges.data[corner]);
  context.fillStyle = `rgb(${red} ${green} ${blue} / ${alpha / 255})`;
  context.beginPath();
  context.moveTo(...centre);
  context.arc(...centre, radius, ...cornerAngles(mesh, corner));
  context.fill();
}

/**
 * @param {Mesh} mesh
 * @param {number} wedge
 * @returns {number[]} red, green, blue and alpha, 0 to 255
 */
export function wedgeColour(mesh, wedge) {
  return [...mesh.colours.data.subarray(4 * wedge, 4 * wedge + 4)];
}

/**
 * @param {Mesh} mesh
 * @param {number} corner an index into `mesh.faces`
 * @returns {[number, number]} the directions of the two sides that leave the corner, clockwise on the screen
 */
export function cornerAngles(mesh, corner) {
  const [vertices, faces] = [mesh.vertices.data, mesh.faces.data];
  const from = faces[corner];
  /** @param {number} to */
  const angle = (to) =>
    Math.atan2(vertices[2 * to + 1] - vertices[2 * from + 1], vertices[2 * to] - vertices[2 * from]);
  return [angle(faces[turn(corner, 1)]), angle(faces[turn(corner, 2)])];
}

/**
 * Stroke the current path over a pale halo, so that it shows on any picture.
 * @param {Context} context
 * @param {string} colour
 * @param {number} k the zoom
 */
export function strokeWithHalo(context, colour, k) {
  const width = Math.min(Math.max(k / 3, 1), 2.5);
  context.lineJoin = "round";
  if (width > 1) {
    context.strokeStyle = "rgb(255 255 255 / 55%)";
    context.lineWidth = 1.7 * width;
    context.stroke();
  }
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

/**
 * @param {number} corner
 * @param {number} by
 * @returns {number} a later corner of the same face
 */
function turn(corner, by) {
  return corner - (corner % 3) + ((corner + by) % 3);
}

/**
 * @param {Context} context
 * @param {Float32Array} vertices
 * @param {Int32Array} lines two vertices each
 * @param {Camera} camera
 * @param {() => void} stroke
 */
function traceLines(context, vertices, lines, { k, x, y }, stroke) {
  const inSight = sight(context);
  let traced = 0;
  context.beginPath();
  for (let i = 0; i < lines.length; i += 2) {
    const x0 = x + k * vertices[2 * lines[i]];
    const y0 = y + k * vertices[2 * lines[i] + 1];
    const x1 = x + k * vertices[2 * lines[i + 1]];
    const y1 = y + k * vertices[2 * lines[i + 1] + 1];
    if (!inSight(x0, y0, x1, y1)) continue;
    context.moveTo(x0, y0);
    context.lineTo(x1, y1);
    if (++traced % LINES_A_PATH === 0) {
      stroke();
      context.beginPath();
    }
  }
  stroke();
}

/**
 * @param {Context} context
 * @returns {(x0: number, y0: number, x1: number, y1: number) => boolean} whether a line may touch the canvas
 */
function sight(context) {
  const margin = 16;
  const inverse = context.getTransform().inverse();
  const { x: left, y: top } = inverse.transformPoint({
    x: -margin,
    y: -margin,
  });
  const { width, height } = context.canvas;
  const { x: right, y: bottom } = inverse.transformPoint({
    x: width + margin,
    y: height + margin,
  });
  return (x0, y0, x1, y1) =>
    Math.max(x0, x1) >= left && Math.min(x0, x1) <= right && Math.max(y0, y1) >= top && Math.min(y0, y1) <= bottom;
}
