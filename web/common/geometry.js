// Small pieces of SVG syntax. Angles are counter-clockwise as on paper, though SVG's y is down.

/** @import { XY } from "../view.js" */

/**
 * Far-off coordinates are drawn in, since renderers slow down or give up on huge ones.
 * @param {number} value
 */
export const pixels = (value) => Math.round(Math.min(Math.max(value, -1e6), 1e6) * 100) / 100;

/** @param {XY[]} points */
export const path = (points) =>
  points.map(([x, y], i) => `${i ? "L" : "M"}${pixels(x)} ${pixels(y)}`).join("");

/**
 * @param {XY} at
 * @param {number} turn
 */
export const place = ([x, y], turn = 0) =>
  `translate(${pixels(x)} ${pixels(y)}) rotate(${pixels((-turn * 180) / Math.PI)})`;

/**
 * @param {XY} from
 * @param {number} turn
 * @param {number} distance
 * @returns {XY}
 */
export const toward = ([x, y], turn, distance) => [
  x + distance * Math.cos(turn),
  y - distance * Math.sin(turn),
];

/**
 * The commands that continue a path along a circle about the origin, from the angle 0.
 * @param {number} radius
 * @param {number} sweep
 */
export function arc(radius, sweep) {
  const whole = Math.min(Math.max(sweep, -2 * Math.PI), 2 * Math.PI);
  const to = (/** @type {number} */ turn) =>
    `A${radius} ${radius} 0 0 ${whole < 0 ? 1 : 0} ${toward([0, 0], turn, radius).map(pixels)}`;
  return to(whole / 2) + to(whole);
}
