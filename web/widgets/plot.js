/** @import { Block } from "../view.js" */
/** @import { Widget } from "../common/ui.js" */
import { html, nothing, svg } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { withSymbols } from "../common/symbols.js";
import { ticks } from "../common/ticks.js";
import { curves, marks, scale } from "./chart.js";

const [WIDTH, LEFT, RIGHT, TOP] = [400, 40, 392, 6];

/** @returns {Widget} */
export const plot = () => ({ draw });

/** @param {Block} block */
function draw(block) {
  const { name, label, series, box, log, cursor, look } = block;
  const height = look === "low" ? 104 : 176;
  const bottom = height - 18;
  const at = scale(box, [LEFT, RIGHT, bottom, TOP]);
  const [x0, x1, y0, y1] = box;
  const grid = () => svg`
    ${ticks(y0, y1, ((y1 - y0) * 20) / bottom).map(({ value, text }) => {
      const y = at([x0, value])[1];
      const words = log ? svg`10<tspan dy="-5" class="power">${text}</tspan>` : text;
      return svg`<path class="grid" d="M${LEFT} ${y}H${RIGHT}" />
        <text x=${LEFT - 5} y=${y + 4} text-anchor="end">${words}</text>`;
    })}
    ${ticks(x0, x1, (x1 - x0) / 7)
      .map(({ value, text }) => ({ x: at([value, y0])[0], text }))
      .filter(({ x }) => x < RIGHT - 14 - 6 * label.length)
      .map(({ x, text }) => svg`<text x=${x} y=${height - 3} text-anchor="middle">${text}</text>`)}
    <text x=${RIGHT} y=${height - 3} text-anchor="end">${label}</text>
    <path class="axis" d="M${LEFT} ${TOP}V${bottom}H${RIGHT}" />`;
  const keys = () =>
    series.map(({ q, dash, text }) =>
      text
        ? html`<span data-q=${q}><svg class="key" aria-hidden="true">
            <path class="dash-${dash}" d="M0 5h26" /></svg>${withSymbols(text)}</span>`
        : nothing,
    );
  const line = cursor === undefined ? "" : `M${at([cursor, y0])[0]} ${TOP}V${bottom}`;
  return html`<div class="chart" data-part="plot"><p><span>${name}</span>${guard([series], keys)}</p>
    <svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${name}, plotted against ${label}">
      <g class="ticks">${guard([box, label, log], grid)}</g>
      ${guard([series, box], () => curves(series, at))}
      <path class="cursor" d=${line} />${marks(block, at, [LEFT, RIGHT, 0, bottom])}
    </svg></div>`;
}
