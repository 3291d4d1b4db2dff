// Finding a place for a label: near where it asks to be, and clear of all else.

/** @import { XY } from "../view.js" */
import { toward } from "./geometry.js";

/** @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} Box */
/** @typedef {Box & {dx: number, dy: number, girth: number, isFaint: boolean}} Segment */

const SWINGS = [0, 0.3, -0.3, 0.6, -0.6, 1, -1, 1.5, -1.5, 2.2, -2.2, Math.PI];
const STEPS = [0, 7, 15, 25, 38, 55, 75];
/** From further out than this, a label names a direction, so it may not go right round. */
const NEAR = 20;

/** A rectangle of pixels, and what has been drawn in it. */
export class Room {
  /** @type {Box[]} */
  #boxes = [];
  /** @type {Segment[]} */
  #segments = [];

  /** @param {number[]} edges The left, right, top and bottom. */
  constructor(edges) {
    this.edges = edges;
  }

  /** @type {(at: XY, halfWidth: number, halfHeight?: number) => void} */
  addBox([x, y], halfWidth, halfHeight = halfWidth) {
    this.#boxes.push({ x, y, halfWidth, halfHeight });
  }

  /**
   * @param {XY[]} points
   * @param {number} girth Half of the line's width.
   * @param {boolean} [isFaint] It is background, which a label covers if it has no other place.
   */
  addLine(points, girth, isFaint = false) {
    for (let i = 1; i < points.length; i++) {
      const [[ax, ay], [bx, by]] = [points[i - 1], points[i]];
      const [dx, dy] = [(bx - ax) / 2, (by - ay) / 2];
      const [halfWidth, halfHeight] = [Math.abs(dx) + girth, Math.abs(dy) + girth];
      this.#segments.push({
        x: ax + dx,
        y: ay + dy,
        halfWidth,
        halfHeight,
        dx,
        dy,
        girth,
        isFaint,
      });
    }
  }

  /**
   * Take the best free place for a label, and return its centre. There may be none.
   * @param {XY} anchor
   * @param {number} turn The direction from the anchor that it would like.
   * @param {number} radius And how far away.
   * @param {{halfWidth: number, halfHeight: number}} size
   * @returns {XY | undefined}
   */
  claim(anchor, turn, radius, { halfWidth, halfHeight }) {
    const range = Math.abs(radius) + STEPS[STEPS.length - 1];
    const [x, y] = anchor;
    const [left, right] = this.edges;
    const isInside = x > left && x < right;
    const around = { x, y, halfWidth: range + 3 * halfWidth, halfHeight: range + 3 * halfHeight };
    const segments = this.#segments.filter((segment) => overlap(around, segment));
    /** @type {Box | undefined} */
    let best;
    let least = Infinity;
    for (const step of STEPS) {
      for (const swing of SWINGS) {
        let cost = Math.abs(swing) * Math.max(radius, 10) + step;
        if (step > 38 + halfWidth / 2) break; // Only a long label still belongs from afar.
        if (cost >= least || (radius > NEAR && Math.abs(swing) > 1)) continue;
        const box = beside(anchor, turn + swing, radius + step, halfWidth, halfHeight);
        if (isInside) box.x = Math.min(Math.max(box.x, left + halfWidth), right - halfWidth);
        if (!this.#holds(box) || this.#boxes.some((other) => overlap(box, other))) continue;
        const crossed = segments.filter((segment) => crosses(box, segment));
        if (crossed.some(({ isFaint }) => !isFaint)) continue;
        if (crossed.length) cost += 24;
        if (cost < least) [best, least] = [box, cost];
      }
    }
    if (best) this.#boxes.push(best);
    return best && [best.x, best.y];
  }

  /** @param {Box} box */
  #holds({ x, y, halfWidth, halfHeight }) {
    const [left, right, top, bottom] = this.edges;
    const across = x >= left + halfWidth && x <= right - halfWidth;
    return across && y - halfHeight >= top && y + halfHeight <= bottom;
  }
}

/**
 * The box that lies in a direction from a point, with its near side so far away.
 * @type {(at: XY, turn: number, away: number, halfWidth: number, halfHeight: number) => Box}
 */
function beside(at, turn, away, halfWidth, halfHeight) {
  const [x, y] = toward(at, turn, away);
  const [dx, dy] = toward([0, 0], turn, 1.3).map((it) => Math.min(Math.max(it, -1), 1));
  return { x: x + dx * halfWidth, y: y + dy * halfHeight, halfWidth, halfHeight };
}

/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth &&
  Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

/** @type {(box: Box, segment: Segment) => boolean} */
function crosses(box, segment) {
  if (!overlap(box, segment)) return false;
  const { x, y, dx, dy, girth } = segment;
  const aside = Math.abs((box.x - x) * dy - (box.y - y) * dx);
  return aside <= (box.halfWidth + girth) * Math.abs(dy) + (box.halfHeight + girth) * Math.abs(dx);
}
