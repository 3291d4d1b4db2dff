// What plots and the map share: curves and marks inside a box.

/** @import { Block, Series, XY } from "../view.js" */
import { nothing, svg } from "lit-html";
import { path, place } from "../common/geometry.js";

/** @typedef {(point: XY) => XY} Scale */

/**
 * Return the way from data to pixels, which keeps every point inside the frame.
 * @param {number[]} box The data's left, right, bottom and top.
 * @param {number[]} frame The same in pixels.
 * @returns {Scale}
 */
export function scale([x0, x1, y0, y1], [left, right, bottom, top]) {
  const share = (/** @type {number} */ value) => Math.min(Math.max(value, 0), 1) || 0;
  return ([x, y]) => [
    left + share((x - x0) / (x1 - x0)) * (right - left),
    bottom + share((y - y0) / (y1 - y0)) * (top - bottom),
  ];
}

/**
 * @param {Series[]} series
 * @param {Scale} at
 */
export const curves = (series, at) =>
  series.map(
    ({ q, points, dash, bold }) => svg`<path class="line dash-${dash ?? 0} ${bold ? "bold" : ""}"
      data-q=${q} d="${path(points.map(at))}h0" />`,
  );

/**
 * Names go on the side that faces the middle, above their mark unless a name is there.
 * @param {Block["marks"]} list
 * @param {Scale} at
 * @param {number} middle
 */
export function marks(list, at, middle) {
  /** @type {XY[]} */
  const names = [];
  return (list ?? []).map(({ at: point, q, look, text }) => {
    const [x, y] = at(point);
    const left = x > middle;
    const centre = x + (left ? -1 : 1) * (9 + 3.2 * (text?.length ?? 0));
    const isFree = (/** @type {number} */ dy) =>
      y + dy > 14 &&
      names.every(([a, b]) => Math.abs(a - centre) > 70 || Math.abs(b - y - dy) > 14);
    const rise = [-7, 17, -21, 31].find(isFree) ?? -7;
    if (text) names.push([centre, y + rise]);
    const sign =
      look === "cross"
        ? svg`<path class="dot cross" d="M-4-4 4 4M4-4-4 4" />`
        : svg`<circle class="dot ${look ?? ""}" r=${look ? 7 : 4.5} />`;
    const name = svg`<text class="label ${left ? "before" : "after"}" x=${left ? -9 : 9}
      y=${rise}>${text}</text>`;
    return svg`<g data-q=${q} transform=${place([x, y])}>${sign}${text ? name : nothing}</g>`;
  });
}

/**
 * Report a drag over an SVG in its own coordinates.
 * @param {(point: XY, live: boolean) => void} report
 */
export function dragging(report) {
  /** @param {PointerEvent & {currentTarget: SVGSVGElement}} event */
  return ({ type, pointerId, clientX, clientY, currentTarget: target }) => {
    if (type === "pointerdown") target.setPointerCapture(pointerId);
    else if (!target.hasPointerCapture(pointerId)) return;
    const box = target.getBoundingClientRect();
    const { x, y, width, height } = target.viewBox.baseVal;
    const across = x + ((clientX - box.left) / box.width) * width;
    report([across, y + ((clientY - box.top) / box.height) * height], type !== "pointerup");
  };
}
