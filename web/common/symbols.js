// Symbols in running text: "$q_2$ > 0" has an italic q with a subscript.

import { html, nothing, svg } from "lit-html";

/** @param {string} text */
export function pieces(text) {
  return text.split("$").flatMap((part, i) => {
    const [name, sub = ""] = i % 2 ? part.replace(/[{}]/g, "").split("_") : [part];
    return part ? [{ text: name, sub, symbol: i % 2 === 1 }] : [];
  });
}

/** @param {string} text */
export function withSymbols(text) {
  if (!text.includes("$")) return text;
  return pieces(text).map(({ text, sub, symbol }) =>
    symbol ? html`<var>${text}</var>${sub ? html`<sub>${sub}</sub>` : nothing}` : text,
  );
}

/**
 * One of `pieces`, in an SVG.
 * @param {ReturnType<typeof pieces>[0]} part
 */
export function piece({ text, sub, symbol }) {
  // The zero-width space brings the line back up after the subscript.
  const lowered = sub
    ? svg`<tspan class="sub" dy="4">${sub}</tspan><tspan dy="-4">\u200b</tspan>`
    : nothing;
  return svg`<tspan class=${symbol ? "symbol" : nothing}>${text}</tspan>${lowered}`;
}
