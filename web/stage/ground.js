// What lies under the arm and seldom changes: the reachable region, the grid and the base.

/** @import { World, XY } from "../view.js" */
/** @import { Camera } from "./camera.js" */
import { svg } from "lit-html";
import { path, place } from "../common/geometry.js";
import { ticks } from "../common/ticks.js";

/**
 * @param {Camera} camera
 * @param {World} world
 * @param {XY[][]} region
 * @param {XY[][]} zone A part of the region to set off.
 */
export function ground(camera, world, region, zone) {
  const { base } = world;
  const { width, height } = camera;
  const [left, top] = camera.toWorld([0, 0]);
  const [right, bottom] = camera.toWorld([width, height]);
  const gap = 56 / camera.scale;
  const xs = ticks(left, right, gap).map((t) => ({ ...t, at: camera.toScreen([t.value, 0])[0] }));
  const ys = ticks(bottom, top, gap).map((t) => ({ ...t, at: camera.toScreen([0, t.value])[1] }));
  const crisp = (/** @type {number} */ at) => Math.floor(at) + 0.5;
  const lines = (/** @type {boolean} */ axis) =>
    [
      ...xs.filter((t) => (t.value === 0) === axis).map((t) => `M${crisp(t.at)} 0V${height}`),
      ...ys.filter((t) => (t.value === 0) === axis).map((t) => `M0 ${crisp(t.at)}H${width}`),
    ].join("");
  const outline = (/** @type {XY[][]} */ loops) =>
    regionOn(camera, world, loops)
      .map((loop) => `${path(loop)}Z`)
      .join("");
  const [originX, originY] = camera.toScreen([0, 0]);
  const within = (/** @type {number} */ at, /** @type {number} */ size) =>
    at > 24 && at < size - 24;
  return svg`
    <path class="region" data-part="region" d=${outline(region)} />
    ${zone.length ? svg`<path class="zone" data-part="zone" d=${outline(zone)} />` : ""}
    <path class="grid" d=${lines(false)} /><path class="axis" d=${lines(true)} />
    <g class="ticks">
      ${xs
        .filter((t) => within(t.at, width - 20))
        .map((t) => svg`<text x=${t.at} y=${height - 7} text-anchor="middle">${t.text}</text>`)}
      ${ys
        .filter((t) => within(t.at, height))
        .map((t) => svg`<text x="7" y=${t.at + 4}>${t.text}</text>`)}
      ${within(originY, height) ? svg`<text class="name" x=${width - 15} y=${originY - 7}>x</text>` : ""}
      ${within(originX, width) ? svg`<text class="name" x=${originX + 7} y="15">y</text>` : ""}
    </g>
    <g class="base" transform=${place(camera.toScreen(base), base[2])}>
      <path d="M-15 22-8 0h16l7 22z" />
      <path d="M-24 22h48m-44 0-5 6m13-6-5 6m13-6-5 6m13-6-5 6m13-6-5 6m13-6-5 6" />
    </g>`;
}

/** @type {WeakMap<XY[][], {camera: Camera, loops: XY[][]}>} */
const lastPlaced = new WeakMap();

/**
 * Return a region's loops in pixels. During a drag they are the same at every move.
 * @param {Camera} camera
 * @param {World} world
 * @param {XY[][]} region
 */
export function regionOn(camera, { base, reach }, region) {
  const last = lastPlaced.get(region);
  if (last?.camera === camera) return last.loops;
  const loops = region.map((loop) =>
    loop.map(([x, y]) => camera.toScreen([base[0] + x * reach, base[1] + y * reach])),
  );
  lastPlaced.set(region, { camera, loops });
  return loops;
}
