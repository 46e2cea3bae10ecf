/** Picking a vertex, and showing its wedges. */

import { cornerAngles, fillSlice, wedgeColour } from "../studio/layers/mesh.js";

/**
 * @import { Camera, Context, Mesh } from "../studio/layers/draw.js"
 * @typedef {{colour: number[], faces: number, degrees: number}} Wedge
 * @typedef {{x: number, y: number, wedges: Wedge[]}} Vertex
 */

const RADIUS = 26;

/**
 * @param {Mesh} mesh
 * @param {[number, number]} point
 */
export function nearestVertex({ vertices, faces }, [x, y]) {
  let [nearest, least] = [0, Infinity];
  for (const vertex of faces.data) {
    const distance = (vertices.data[2 * vertex] - x) ** 2 + (vertices.data[2 * vertex + 1] - y) ** 2;
    if (distance < least) [nearest, least] = [vertex, distance];
  }
  return nearest;
}

/**
 * @param {Mesh} mesh
 * @param {number} vertex
 * @returns {Vertex}
 */
export function describeVertex(mesh, vertex) {
  /** @type {Map<number, Wedge>} */
  const wedges = new Map();
  for (const corner of cornersAt(mesh, vertex)) {
    const label = mesh.wedges.data[corner];
    const wedge = wedges.get(label) ?? { colour: wedgeColour(mesh, label), faces: 0, degrees: 0 };
    const [from, to] = cornerAngles(mesh, corner);
    wedge.faces += 1;
    wedge.degrees += (((to - from) * 180) / Math.PI + 360) % 360;
    wedges.set(label, wedge);
  }
  const [x, y] = mesh.vertices.data.subarray(2 * vertex);
  return { x, y, wedges: [...wedges.values()] };
}

/**
 * @param {Context} context
 * @param {Mesh} mesh
 * @param {number} vertex
 * @param {Camera} camera
 */
export function drawVertex(context, mesh, vertex, { k, x, y }) {
  const [u, v] = mesh.vertices.data.subarray(2 * vertex);
  /** @type {[number, number]} */
  const centre = [x + k * (u + 0.5), y + k * (v + 0.5)];
  /** @param {number} radius @param {string} colour */
  const disc = (radius, colour) => {
    context.fillStyle = colour;
    context.beginPath();
    context.arc(...centre, radius, 0, 2 * Math.PI);
    context.fill();
  };
  disc(RADIUS + 5, "black");
  disc(RADIUS + 3, "white");
  for (const corner of cornersAt(mesh, vertex)) fillSlice(context, mesh, corner, centre, RADIUS);
  disc(4, "black");
  disc(2.5, "white");
}

/**
 * @param {Mesh} mesh
 * @param {number} vertex
 * @returns {number[]} indices into `mesh.faces`
 */
function cornersAt({ faces: { data } }, vertex) {
  const corners = [];
  for (let at = data.indexOf(vertex); at >= 0; at = data.indexOf(vertex, at + 1)) corners.push(at);
  return corners;
}
