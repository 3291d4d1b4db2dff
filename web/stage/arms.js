// How an arm looks: solid in its pose, and as an outline in any other.

/** @import { Rail, Shape, XY } from "../view.js" */
/** @import { Camera } from "./camera.js" */
import { nothing, svg } from "lit-html";
import { path, pixels, place } from "../common/geometry.js";

/**
 * @typedef {object} Figure An arm in pixels.
 * @property {XY[]} points Each joint, then the tip.
 * @property {XY[][]} links Each link's corners. A slide's first two are the ends of its rod.
 * @property {(Rail | null)[]} rails
 * @property {number} girth
 */

/**
 * Each link as a line through its corners, in pixels.
 * @param {Shape} shape
 * @param {Camera} camera
 */
export function linksOf({ points, links }, camera) {
  const lines = links ?? points.slice(1).map((point, i) => [points[i], point]);
  return lines.map((line) => line.map((point) => camera.toScreen(point)));
}

/**
 * @param {Shape} shape
 * @param {Camera} camera
 */
export function arm(shape, camera) {
  const points = shape.points.map((point) => camera.toScreen(point));
  const links = linksOf(shape, camera);
  const bones = path([links[0][0], ...links.flatMap((link) => link.slice(1))]);
  if (shape.role === "ghost") {
    return svg`<path class="ghost" data-q=${shape.q ?? "muted"} d=${bones}
      stroke-opacity=${shape.weight ?? 0.3} />`;
  }
  const part = shape.part ?? (shape.angles === undefined ? nothing : "solution");
  const lengths = points
    .slice(1)
    .map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1]));
  const shortest = Math.min(...lengths.filter((length) => length > 0.01));
  const girth = points.length > 4 ? Math.min(Math.max(shortest / 2.4, 3), 11) : 11;
  const figure = { points, links, rails: shape.rails ?? [], girth };
  const [tipX, tipY] = points[points.length - 1];
  return svg`<g class="arm ${shape.role} ${shape.look ?? ""}" data-part=${part} data-tap=${shape.tap ?? nothing}
    data-branch=${shape.branch ?? nothing} data-angles=${shape.angles ?? nothing}>
    ${shape.role === "chosen" ? solid(shape, figure, bones, camera) : outlined(figure, bones)}
    <circle class="tip" data-part="tip" cx=${pixels(tipX)} cy=${pixels(tipY)} r="3.5" />
  </g>`;
}

/**
 * Dragging a link, or what is fixed to its far end, moves the joint at its near end.
 * @param {Shape} shape
 * @param {Figure} figure
 * @param {string} bones
 * @param {Camera} camera
 */
function solid({ drag, width }, { points, links, rails, girth }, bones, camera) {
  const moving = (/** @type {number} */ joint) =>
    drag && joint >= 0 ? `${drag}:${joint}` : nothing;
  const thick = width ? pixels(width * camera.scale) : 0;
  const stroke = thick ? Math.min(girth, Math.max(thick, 4)) : girth;

  /** @type {(link: XY[], i: number) => unknown} */
  const drawLink = (link, i) => svg`
    ${
      rails[i]
        ? svg`<path class="link rod" data-q="j${i + 1}" data-drag=${moving(i)} data-lazy
            d=${path(link.slice(0, 2))} stroke-width=${girth * 0.6} />`
        : nothing
    }
    <path class="link" data-q="j${i + 1}" data-drag=${moving(i)} data-lazy
      d=${path(rails[i] ? link.slice(1) : link)} stroke-width=${stroke} />`;

  /** @type {(at: XY, i: number) => unknown} */
  const drawJoint = (at, i) => {
    const rail = rails[i];
    return rail
      ? block(at, rail, girth, moving(i))
      : svg`<circle class="joint" data-drag=${moving(i - 1)} data-lazy
          cx=${pixels(at[0])} cy=${pixels(at[1])} r=${girth * 0.7} stroke-width=${girth / 5} />`;
  };

  return svg`
    ${thick ? svg`<path class="body" d=${bones} stroke-width=${thick} />` : nothing}
    ${rails.map((rail, i) => (rail ? track(rail, `j${i + 1}`, girth, moving(i - 1), camera) : nothing))}
    ${links.map(drawLink)}${points.slice(0, -1).map(drawJoint)}`;
}

/**
 * A slide's two guides, closed at each end that is a limit.
 * @param {Rail} rail
 * @param {string} q
 * @param {number} girth
 * @param {unknown} drag
 * @param {Camera} camera
 */
function track({ ends, turn, stops }, q, girth, drag, camera) {
  const [start, end] = ends.map((point) => camera.toScreen(point));
  const [side, room] = [pixels(girth * 0.62), pixels(girth * 1.3)];
  const right = pixels(Math.hypot(end[0] - start[0], end[1] - start[1]) + room);
  const caps = [-room, right].map((x, i) => (stops[i] ? `M${x} ${-room}V${room}` : ""));
  return svg`<g class="rail" data-part="rail" data-q=${q} data-drag=${drag} data-lazy
    transform=${place(start, turn)}><path class="bed" d="M${-room} ${-side}H${right}V${side}H${-room}z" />
    <path d="M${-room} ${-side}H${right}M${-room} ${side}H${right}" />
    <path class="stop" d=${caps.join("")} /></g>`;
}

/**
 * The carriage of a slide.
 * @param {XY} at
 * @param {Rail} rail
 * @param {number} girth
 * @param {unknown} drag
 */
const block = (at, { turn }, girth, drag) =>
  svg`<rect class="joint" data-part="slide" data-drag=${drag} data-lazy transform=${place(at, turn)}
    x=${-1.25 * girth} y=${-0.9 * girth} width=${2.5 * girth} height=${1.8 * girth} rx=${girth / 5}
    stroke-width=${girth / 5} />`;

/**
 * @param {Figure} figure
 * @param {string} bones
 */
function outlined({ points, rails, girth }, bones) {
  /** @type {(at: XY, i: number) => unknown} */
  const drawJoint = (at, i) => {
    const rail = rails[i];
    if (rail) return block(at, rail, girth * 0.7, nothing);
    const [x, y] = at.map(pixels);
    return i ? svg`<circle class="joint" cx=${x} cy=${y} r=${girth / 2} />` : nothing;
  };
  return svg`<path class="grip" d=${bones} /><path class="bones" d=${bones} />
    ${points.slice(0, -1).map(drawJoint)}`;
}
