// The feasible headings of each branch, as two rings. The slider under it serves the keyboard.

/** @import { Ui, Widget } from "../common/ui.js" */
import { html, svg } from "lit-html";
import { arc, place } from "../common/geometry.js";
import { dragging } from "./chart.js";

const RADII = [56, 44];

/**
 * @param {Ui} ui
 * @returns {Widget}
 */
export function dial(ui) {
  const drag = dragging(([x, y], live) => ui.send({ id: "dial", value: Math.atan2(-y, x), live }));
  return {
    draw: ({ name, value, text, arcs, ring }) => html`<svg class="dial" data-part="dial"
      viewBox="-66 -66 132 132" role="img" aria-label="${name}. The heading is ${text}."
      @pointerdown=${drag} @pointermove=${drag} @pointerup=${drag}>
      ${RADII.map((radius) => svg`<circle class="track" r=${radius} />`)}
      ${arcs.map(
        ({ ring, from, to }) => svg`<path class="span dash-${ring}" data-q=${ring ? "up" : "down"}
          transform=${place([0, 0], from)} d="M${RADII[ring]} 0${arc(RADII[ring], Math.max(to - from, 0.02))}" />`,
      )}
      <g data-q="ink" transform=${place([0, 0], value)}><path class="line" d="M27 0H${RADII[ring]}" />
        <circle class="dot" cx=${RADII[ring]} r="6" /></g>
      <text class="label" data-q="ink" y="5">${text}</text>
    </svg>`,
  };
}
