// The configuration space: q1 across and q2 up.

/** @import { Ui, Widget } from "../common/ui.js" */
import { html, svg } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { ARROWS } from "../common/keys.js";
import { piece, withSymbols } from "../common/symbols.js";
import { curves, dragging, marks, scale } from "./chart.js";

const { PI } = Math;
const [LEFT, TOP, SIDE] = [44, 8, 330];
const at = scale([-PI, PI, -PI, PI], [LEFT, LEFT + SIDE, TOP + SIDE, TOP]);

/**
 * @param {Ui} ui
 * @returns {Widget}
 */
export function map(ui) {
  const angle = (/** @type {number} */ pixels) =>
    Math.min(Math.max(pixels / SIDE - 0.5, -0.5), 0.499) * 2 * PI;
  const drag = dragging(([x, y], live) =>
    ui.send({ id: "cspace", value: [angle(x - LEFT), angle(TOP + SIDE - y)], live }),
  );
  /** @param {KeyboardEvent} event */
  const key = (event) => {
    const [arrow, size] = [ARROWS[event.key], event.shiftKey ? 0.1 : 1];
    if (!arrow) return;
    event.preventDefault();
    ui.send({ id: "cspace", nudge: [arrow[0] * size, arrow[1] * size] });
  };
  return {
    draw: (block) => html`<div class="chart map" data-part="map">
      <p><span>${withSymbols(block.name)}</span></p>
      <svg viewBox="0 0 390 368" role="application" tabindex="0" @keydown=${key}
        aria-label="Configuration space. Left and right turn joint 1, up and down joint 2."
        @pointerdown=${drag} @pointermove=${drag} @pointerup=${drag}><g aria-hidden="true">
        <g class="ticks">${guard([block.ticks], () => frame(block.ticks))}</g>
        ${block.areas.map((area) =>
          guard(
            [area],
            () => svg`<svg x=${LEFT} y=${TOP} width=${SIDE} height=${SIDE}
            viewBox="0 ${-area.cells} ${area.cells} ${area.cells}"><path class="blocked"
            data-q=${area.q} d=${area.path} transform="scale(1 -1)" /></svg>`,
          ),
        )}
        ${guard([block.series], () => curves(block.series, at))}
        ${marks(block, at, [LEFT, LEFT + SIDE, TOP, TOP + SIDE])}
      </g></svg></div>`,
  };
}

/** @param {string[][]} ticks */
function frame([names, upward]) {
  const symbol = (/** @type {string} */ sub) => piece({ text: "q", sub, symbol: true });
  return svg`<rect class="plane" x=${LEFT} y=${TOP} width=${SIDE} height=${SIDE} />
    ${names.map((name, i) => {
      const [x, y] = at([((i - 2) * PI) / 2, ((i - 2) * PI) / 2]);
      return svg`<path class="grid" d="M${x} ${TOP}v${SIDE}M${LEFT} ${y}h${SIDE}" />
        <text x=${x} y=${TOP + SIDE + 14} text-anchor="middle">${name}</text>
        <text x=${LEFT - 5} y=${y + 4} text-anchor="end">${upward[i]}</text>`;
    })}
    <text class="label" data-q="j1" x=${LEFT + SIDE * 0.625} y=${TOP + SIDE + 22}>${symbol("1")}</text>
    <text class="label" data-q="j2" x=${LEFT - 24} y=${TOP + SIDE * 0.385}>${symbol("2")}</text>`;
}
