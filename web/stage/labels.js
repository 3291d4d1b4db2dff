// Labels go where they ask to, unless that is on another label, an arm, a handle or the edge.

/** @import { Shape, XY } from "../view.js" */
/** @import { Camera } from "./camera.js" */
import { nothing, svg } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { place, toward } from "../common/geometry.js";
import { piece, pieces } from "../common/symbols.js";
import { linksOf } from "./arms.js";
import { handleAt } from "./shapes.js";

/** @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} Box */

const HALF_HEIGHT = 9;
const SWINGS = [0, 0.45, -0.45, 0.9, -0.9, 1.5, -1.5, 2.2, -2.2, Math.PI];

/**
 * @param {Shape[]} shapes
 * @param {Camera} camera
 */
export function labels(shapes, camera) {
  /** @type {XY[][]} */
  const links = [];
  /** @type {Box[]} */
  const taken = [{ x: camera.width - 38, y: 38, halfWidth: 34, halfHeight: 34 }]; // The buttons.
  for (const shape of shapes) {
    if ((shape.kind === "arm" && shape.role !== "ghost") || shape.look === "arrow") {
      const lines = linksOf(shape, camera);
      for (const line of shape.look === "pale" ? [] : lines) {
        links.push(...line.slice(1).map((point, i) => [line[i], point]));
      }
      if (shape.role === "chosen") {
        taken.push({ x: lines[0][0][0], y: lines[0][0][1] + 15, halfWidth: 24, halfHeight: 14 });
      }
    } else if (shape.kind === "handle" && shape.look !== "none") {
      const [x, y] = handleAt(shape, camera);
      taken.push({ x, y, halfWidth: 13, halfHeight: 13 });
    }
  }
  // Short labels name things that are small, so they choose first.
  const wanted = shapes
    .filter(({ kind }) => kind === "label")
    .map((shape) => ({ shape, parts: pieces(shape.text) }));
  const widthOf = (/** @type {(typeof wanted)[0]} */ { parts }) =>
    parts.reduce((sum, { text, sub }) => sum + text.length * 6.9 + sub.length * 6, 3);
  return wanted
    .sort((a, b) => Number(widthOf(a) > 40) - Number(widthOf(b) > 40))
    .map((label) => {
      const { shape, parts } = label;
      const box = bestPlace(shape, widthOf(label) / 2, camera, links, taken);
      taken.push(box);
      return svg`<text class="label" data-q=${shape.q} data-tap=${shape.tap ?? nothing}
        transform=${place([box.x, box.y + 4.5])}>${guard([shape.text], () => parts.map(piece))}</text>`;
    });
}

/**
 * @param {Shape} shape
 * @param {number} halfWidth
 * @param {Camera} camera
 * @param {XY[][]} links
 * @param {Box[]} taken
 */
function bestPlace({ at, turn, radius }, halfWidth, camera, links, taken) {
  const anchor = camera.toScreen(at);
  const onStage =
    anchor[0] > 0 && anchor[0] < camera.width && anchor[1] > 0 && anchor[1] < camera.height;
  let best = { x: anchor[0], y: anchor[1], halfWidth, halfHeight: HALF_HEIGHT };
  let least = Infinity;
  for (const further of [0, 10, 22, 36]) {
    for (const swing of SWINGS) {
      let cost = (Math.abs(swing) * Math.max(radius, 10)) / 3 + further / 3;
      if (cost >= least) continue;
      const [x, y] = toward(
        anchor,
        turn + swing,
        (radius > 20 ? radius * camera.detail : radius) + further,
      );
      const [dx, dy] = toward([0, 0], turn + swing, 1);
      const box = { ...best, x: x + dx * halfWidth, y: y + dy * HALF_HEIGHT };
      if (onStage) {
        box.x = Math.min(Math.max(box.x, halfWidth + 4), camera.width - halfWidth - 4);
        box.y = Math.min(Math.max(box.y, HALF_HEIGHT + 2), camera.height - HALF_HEIGHT - 2);
      }
      for (const other of taken) cost += overlap(box, other) ? 40 : 0;
      for (const link of links) cost += crosses(box, link) ? 10 + halfWidth / 2 : 0;
      if (cost < least) [best, least] = [box, cost];
    }
  }
  return best;
}

/**
 * @param {Box} a
 * @param {Box} b
 */
const overlap = (a, b) =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth &&
  Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

/**
 * Whether a link, given a little thickness, passes through a box.
 * @param {Box} box
 * @param {XY[]} link
 */
function crosses(box, [[ax, ay], [bx, by]]) {
  const [dx, dy] = [(bx - ax) / 2, (by - ay) / 2];
  const around = {
    x: ax + dx,
    y: ay + dy,
    halfWidth: Math.abs(dx) + 3,
    halfHeight: Math.abs(dy) + 3,
  };
  const aside = Math.abs((box.x - ax) * dy - (box.y - ay) * dx);
  const room = (box.halfWidth + 2) * Math.abs(dy) + (box.halfHeight + 2) * Math.abs(dx);
  return overlap(box, around) && aside < room;
}
