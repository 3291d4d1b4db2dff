// How each kind of shape looks. Python has worked out every position; this only maps them to pixels.

/** @import { Shape } from "../view.js" */
/** @import { Camera } from "./camera.js" */
import { nothing, svg } from "lit-html";
import { arc, path, pixels, place, toward } from "../common/geometry.js";
import { arm } from "./arms.js";

/** How far the heading's knob is from the target, in pixels. */
const STALK = 52;
const ARROWHEAD = "M0 0-10 4v-8z";

/**
 * Where a handle is drawn.
 * @param {Shape} shape
 * @param {Camera} camera
 */
export const handleAt = ({ at, turn }, camera) =>
  turn === undefined ? camera.toScreen(at) : toward(camera.toScreen(at), turn, STALK);

/** @type {Record<string, (shape: Shape, camera: Camera) => unknown>} */
export const SHAPES = {
  arm,

  line({ points, q, look, drag, part }, camera) {
    const line = points.map((point) => camera.toScreen(point));
    const closed = look === "area" || look === "solid";
    const body = svg`<path class="line ${look}" data-q=${q} data-drag=${drag ?? nothing}
      d="${path(line)}${closed ? "Z" : ""}" />`;
    if (look !== "arrow") return body;
    const [[x, y], end] = line;
    const length = Math.hypot(end[0] - x, end[1] - y);
    const turn = Math.atan2(y - end[1], end[0] - x);
    const shaft = [line[0], toward(line[0], turn, Math.max(length - 7, 0))];
    return svg`<g class="arrow" data-q=${q} data-part=${part ?? nothing}><path class="line" d=${path(shaft)} />
      <path class="head" d=${length > 4 ? ARROWHEAD : "M0 0"} transform=${place(end, turn)} /></g>`;
  },

  ellipse({ at, size, turn, q, look, drag }, camera) {
    const [rx, ry] = size.map((radius) => Math.max(pixels(radius * camera.scale), 0.5));
    return svg`<ellipse class="line ${look}" data-q=${q} data-drag=${drag ?? nothing}
      rx=${rx} ry=${ry} transform=${place(camera.toScreen(at), turn)} />`;
  },

  angle({ at, turn, sweep, radius: full, q, look }, camera) {
    const radius = pixels(full * camera.detail);
    const bow = arc(radius, sweep);
    return svg`<g class="angle ${look}" data-q=${q} transform=${place(camera.toScreen(at), turn)}>
      <path class="wedge" d="M0 0H${radius}${bow}Z" /><path class="bow" d="M${radius} 0${bow}" />
      <path class="from" d="M0 0H${look === "limit" ? 0 : radius + 16}" /></g>`;
  },

  axes({ at, turn, radius: full, q, look }, camera) {
    const radius = pixels(full * camera.detail);
    return svg`<g class="arrow axes ${look}" data-q=${q} transform=${place(camera.toScreen(at), turn)}>
      <path class="casing" d="M${radius} 0H0V${-radius}" />
      <path class="line" d="M${radius - 7} 0H0V${7 - radius}" />
      <path class="head" d=${ARROWHEAD} transform="translate(${radius} 0)" />
      <path class="head" d=${ARROWHEAD} transform="translate(0 ${-radius}) rotate(-90)" /></g>`;
  },

  dot({ at, q, look, part }, camera) {
    const where = place(camera.toScreen(at));
    if (look === "target") {
      return svg`<g class="handle" data-q=${q} transform=${where}>${KNOBS.target}</g>`;
    }
    const d = look === "cross" ? "M-6-6 6 6M6-6-6 6" : `M4.5 0${arc(4.5, 7)}`;
    return svg`<path class="dot ${look}" data-q=${q} data-part=${part ?? nothing} d=${d} transform=${where} />`;
  },

  handle(shape, camera) {
    const { q, look, drag, tap, turn } = shape;
    return svg`<g class="handle ${look}" data-q=${q} data-drag=${drag} data-tap=${tap ?? nothing}
      transform=${place(handleAt(shape, camera), turn)}>
      ${turn === undefined ? nothing : svg`<path class="stalk" d="M${14 - STALK} 0H-9" />`}
      <circle class="grip" r=${look === "target" ? 20 : 13} />
      ${KNOBS[look] ?? svg`<circle class="knob" r="6" />`}</g>`;
  },
};

/** @type {Record<string, unknown>} */
const KNOBS = {
  target: svg`<circle r="10" /><path d="M-16 0h9M7 0h9M0-16v9M0 7v9" />`,
  locked: svg`<circle class="knob" r="9" /><path class="sign" d="M-2-4 3 0-2 4" />`,
  free: svg`<circle class="knob" r="9" /><path class="sign" d="M-2-4 3 0-2 4" />`,
  corner: svg`<rect class="knob" x="-4" y="-4" width="8" height="8" />`,
  none: nothing,
};
