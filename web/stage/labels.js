// A label goes near where it asks to, clear of lines, buttons and other labels, or is left out.

/** @import { Shape, View, XY } from "../view.js" */
/** @import { Camera } from "./camera.js" */
import { nothing, svg } from "lit-html";
import { toward } from "../common/geometry.js";
import { extentOf, lettered } from "../common/lettering.js";
import { Room } from "../common/placing.js";
import { linksOf } from "./arms.js";
import { regionOn } from "./ground.js";
import { handleAt } from "./shapes.js";

/** The margins that the axes' numbers take, at the left and at the bottom. */
const [LEFT, BOTTOM] = [34, 19];

/**
 * @param {View} view
 * @param {Camera} camera
 * @param {number[][]} covered Where buttons and notices lie: the left, top, width and height.
 */
export function labels({ shapes, world, region }, camera, covered) {
  const wanted = shapes.filter(({ kind }) => kind === "label");
  if (!wanted.length) return nothing;
  const { width, height } = camera;
  const room = new Room([LEFT, width - 2, 2, height - BOTTOM]);
  const [x, y] = camera.toScreen([0, 0]);
  for (const [left, top, across, down] of covered) {
    room.addBox([left + across / 2, top + down / 2], across / 2 + 2, down / 2 + 2);
  }
  room.addBox([width - 10, y - 11], 8, 10); // The axes' names.
  room.addBox([x + 11, 11], 8, 10);
  room.addLine(
    [
      [0, y],
      [width, y],
    ],
    0.5,
    true,
  );
  room.addLine(
    [
      [x, 0],
      [x, height],
    ],
    0.5,
    true,
  );
  for (const loop of regionOn(camera, world, region)) room.addLine(loop, 1, true);
  addBase(room, camera.toScreen(world.base), world.base[2]);
  for (const shape of shapes) OUTLINES[shape.kind]?.(shape, camera, room);

  const size = camera.detail < 0.8 ? 13 : 14;
  const measured = wanted.map((shape) => ({ shape, extent: extentOf(shape.text, size) }));
  // Short labels name things that are small, so they choose first.
  measured.sort((a, b) => Number(a.extent.halfWidth > 20) - Number(b.extent.halfWidth > 20));
  return svg`<g font-size=${size}>${measured.map(({ shape, extent }) => {
    const radius = shape.radius > 20 ? shape.radius * camera.detail : shape.radius;
    const centre = room.claim(camera.toScreen(shape.at), shape.turn, radius, extent);
    return centre ? lettered(shape, centre, extent.drop) : nothing;
  })}</g>`;
}

/** @type {(room: Room, at: XY, turn: number) => void} */
function addBase(room, at, turn) {
  const below = (/** @type {number} */ depth) => toward(at, turn - Math.PI / 2, depth);
  room.addLine([at, below(16)], 11);
  room.addLine([toward(below(25), turn, -23), toward(below(25), turn, 23)], 4);
}

/** @type {(count: number, point: (share: number) => XY) => XY[]} */
const sampled = (count, point) => Array.from({ length: count + 1 }, (_, i) => point(i / count));

/**
 * The lines that shapes.js and arms.js draw for each kind of shape.
 * @type {Record<string, (shape: Shape, camera: Camera, room: Room) => void>}
 */
const OUTLINES = {
  arm(shape, camera, room) {
    const { role, rails, points, width = 0 } = shape;
    const solid = Math.max(5.5, (width * camera.scale) / 2);
    const girth = { chosen: solid, start: 4.5, ghost: 1 }[role] ?? 2;
    for (const link of linksOf(shape, camera)) room.addLine(link, girth);
    if (role === "ghost") return;
    for (const point of points) room.addBox(camera.toScreen(point), role === "chosen" ? 8 : 6);
    for (const [i, rail] of rails?.entries() ?? []) {
      if (!rail) continue;
      const ends = rail.ends.map((end) => camera.toScreen(end));
      room.addBox(camera.toScreen(points[i]), 14);
      if (role !== "chosen") continue;
      const stops = [toward(ends[0], rail.turn, -15), toward(ends[1], rail.turn, 15)];
      room.addLine(stops, 8);
      for (const stop of stops) room.addBox(stop, 13);
    }
  },

  line({ points, look }, camera, room) {
    const line = points.map((point) => camera.toScreen(point));
    if (look === "area" || look === "solid") line.push(line[0]);
    room.addLine(line, look === "band" ? 4.5 : 1.5);
    if (look === "arrow") room.addBox(line[1], 5);
  },

  ellipse({ at, size, turn }, camera, room) {
    const [major, minor] = size.map((radius) => radius * camera.scale);
    const rim = sampled(48, (share) => {
      const along = toward(camera.toScreen(at), turn, major * Math.cos(2 * Math.PI * share));
      return toward(along, turn + Math.PI / 2, minor * Math.sin(2 * Math.PI * share));
    });
    room.addLine(rim, 1.5);
  },

  angle({ at, turn, sweep, radius: full, look }, camera, room) {
    const [centre, radius] = [camera.toScreen(at), full * camera.detail];
    const drawn = Math.min(Math.max(sweep, -2 * Math.PI), 2 * Math.PI);
    const bow = sampled(12, (share) => toward(centre, turn + share * drawn, radius));
    room.addLine(look === "limit" ? [centre, ...bow, centre] : bow, 1.5);
    if (look !== "limit") room.addLine([centre, toward(centre, turn, radius + 16)], 0.5);
  },

  axes({ at, turn, radius }, camera, room) {
    const centre = camera.toScreen(at);
    const [x, y] = [0, Math.PI / 2].map((it) => toward(centre, turn + it, radius * camera.detail));
    room.addLine([x, centre, y], 2.5);
  },

  dot: ({ at, look }, camera, room) => room.addBox(camera.toScreen(at), look === "target" ? 16 : 7),

  handle(shape, camera, room) {
    if (shape.look === "none") return;
    const at = handleAt(shape, camera);
    room.addBox(at, { target: 16, knob: 7, corner: 5 }[shape.look] ?? 10);
    if (shape.turn !== undefined) room.addLine([camera.toScreen(shape.at), at], 1);
  },
};
