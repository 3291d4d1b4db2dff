/** @import { XY } from "../view.js" */

/** Which part of the plane the stage shows: `span` units across its shorter side, about a centre. */
export class Camera {
  /**
   * @param {number} width
   * @param {number} height
   * @param {number[]} view The centre's x and y, and the span.
   */
  constructor(width, height, [x, y, span]) {
    this.width = width;
    this.height = height;
    this.x = x;
    this.y = y;
    // Doubles cannot tell pixels apart on a finer scale than this.
    this.span = Math.max(span, 1e-10 * Math.hypot(x, y), 1e-9);
    /** Arcs and axes are sized in pixels, and shrink a little on a small stage. */
    this.detail = Math.min(Math.max(Math.min(width, height) / 600, 0.65), 1);
    this.scale = Math.min(width, height) / this.span;
  }

  get view() {
    return [this.x, this.y, this.span];
  }

  /**
   * @param {number[]} point
   * @returns {XY}
   */
  toScreen([x, y]) {
    return [
      this.width / 2 + (x - this.x) * this.scale,
      this.height / 2 - (y - this.y) * this.scale,
    ];
  }

  /**
   * @param {number[]} pixel
   * @returns {XY}
   */
  toWorld([x, y]) {
    return [
      this.x + (x - this.width / 2) / this.scale,
      this.y - (y - this.height / 2) / this.scale,
    ];
  }

  /**
   * Return the view that is `factor` times closer, with the point under `from` now under `to`.
   * @param {number} factor
   * @param {XY} from
   * @param {XY} to
   */
  moved(factor, from, to) {
    const [x, y] = this.toWorld(from);
    const scale = this.scale * factor;
    return [
      x - (to[0] - this.width / 2) / scale,
      y + (to[1] - this.height / 2) / scale,
      this.span / factor,
    ];
  }
}
