// What plots and the map share: curves and marks inside a box.

/** @import { Block, Series, XY } from "../view.js" */
import { nothing, svg } from "lit-html";
import { path, place } from "../common/geometry.js";
import { extentOf, lettered } from "../common/lettering.js";
import { Room } from "../common/placing.js";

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
 * Marks, with their names clear of the curves and of each other.
 * @param {Block} block
 * @param {Scale} at
 * @param {number[]} edges The frame's left, right, top and bottom.
 */
export function marks({ marks: list = [], series }, at, edges) {
  if (!list.length) return nothing;
  const room = new Room(edges);
  for (const { points } of series) room.addLine(points.map(at), 1.5);
  for (const mark of list) room.addBox(at(mark.at), 7);
  return list.map(({ at: point, q, look, text = "" }) => {
    const sign =
      look === "cross"
        ? svg`<path class="dot cross" d="M-4-4 4 4M4-4-4 4" />`
        : svg`<circle class="dot ${look ?? ""}" r=${look ? 7 : 4.5} />`;
    const extent = extentOf(text, 13);
    const centre = text && room.claim(at(point), Math.PI / 2, 9, extent);
    return svg`<g data-q=${q} transform=${place(at(point))}>${sign}</g>
      ${centre ? lettered({ text, q }, centre, extent.drop) : nothing}`;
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
