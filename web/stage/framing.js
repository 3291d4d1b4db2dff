// Which part of the plane to show: the whole workspace, or the figure that a lesson explains.

/** @import { Shape, View } from "../view.js" */
import { Camera } from "./camera.js";

/** @typedef {[[number, number], [number, number]]} Bounds The least and most x, and y. */

/** The solutions span this much of the stage's width or height, even if arrows are then cut. */
const SHARE = { chosen: 0.51, kept: 0.47 };

/** @type {(points: number[][]) => Bounds} */
function boundsOf(points) {
  const along = (/** @type {number} */ i) => points.map((point) => point[i]);
  const [xs, ys] = [along(0), along(1)];
  return [
    [Math.min(...xs), Math.max(...xs)],
    [Math.min(...ys), Math.max(...ys)],
  ];
}

/** @type {(bounds: Bounds, width: number, height: number) => number} */
const scaleToFit = ([[left, right], [bottom, top]], width, height) =>
  Math.min(width / (right - left), height / (top - bottom));

/** @param {View} view */
export const targetOf = ({ shapes }) =>
  shapes.find(({ drag, look }) => drag === "target" || look === "target")?.at;

/**
 * Return a camera's view of all that the arm reaches, and of the target.
 * @param {View} view
 * @param {Camera} camera
 */
export function wholeWorkspace(view, { width, height }) {
  const { base, reach } = view.world;
  // An endless slide may take the arm beyond what counts as its reach.
  const joints = view.shapes.flatMap((it) => (it.rails ? it.points : []));
  const corners = [-reach, reach].map((it) => [base[0] + it, base[1] + it]);
  const bounds = boundsOf([...corners, targetOf(view) ?? base, ...joints]);
  const side = Math.min(width, height);
  const margin = side < 420 ? 44 : 64;
  const span = side / scaleToFit(bounds, width - margin, height - margin);
  return [...bounds.map(([from, to]) => (from + to) / 2), span > 0 ? span : 4 * reach];
}

/**
 * Return a camera's view of the figure. That is its present one, if that still does well.
 * @param {View} view
 * @param {Camera} camera
 * @param {boolean} mayStay
 */
export function figure(view, camera, mayStay) {
  const { width, height } = camera;
  const arms = view.shapes.filter(
    ({ role, look }) => role === "chosen" || role === "other" || look === "swept",
  );
  const target = targetOf(view);
  const core = boundsOf([...arms.flatMap(({ points }) => points), ...(target ? [target] : [])]);
  const filling = scaleToFit(core, width, height);
  if (!(filling < (1e6 * width) / view.world.reach)) return wholeWorkspace(view, camera);
  const all = boundsOf([view.world.base, ...view.shapes.flatMap(cornersOf)]);
  const margin = Math.min(96, 0.18 * Math.min(width, height));
  const fitting = scaleToFit(all, width - 2 * margin, height - 2 * margin);
  const scale = Math.max(fitting, SHARE.chosen * filling);
  const centre = [width, height].map((side, i) => {
    const half = (side / 2 - margin) / scale;
    const middle = (all[i][0] + all[i][1]) / 2;
    return Math.min(Math.max(middle, core[i][1] - half), core[i][0] + half);
  });
  const best = new Camera(width, height, [...centre, Math.min(width, height) / scale]);
  const showsEnough =
    shows(camera, core, 0.45 * margin) && (shows(camera, all, 8) || !shows(best, all, 8));
  return mayStay && showsEnough && camera.scale >= SHARE.kept * filling ? camera.view : best.view;
}

/** @type {(camera: Camera, bounds: Bounds, margin: number) => boolean} */
function shows(camera, [xs, ys], margin) {
  const [[left, bottom], [right, top]] = [0, 1].map((i) => camera.toScreen([xs[i], ys[i]]));
  return Math.min(left, top, camera.width - right, camera.height - bottom) >= margin;
}

/** @type {(shape: Shape) => number[][]} */
function cornersOf({ kind, at, points, links, size, turn }) {
  if (kind !== "ellipse") return links?.flat() ?? points ?? [at];
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const across = Math.hypot(size[0] * cos, size[1] * sin);
  const up = Math.hypot(size[0] * sin, size[1] * cos);
  return [-1, 1].map((side) => [at[0] + side * across, at[1] + side * up]);
}
