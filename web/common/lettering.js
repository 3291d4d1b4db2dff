// A label in an SVG: how large it is, and its markup.

/** @import { XY } from "../view.js" */
import { nothing, svg } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { pixels } from "./geometry.js";
import { piece, pieces } from "./symbols.js";

// As in styles/stage.css, for a size of 100.
const WORDS = '550 100px "pykin sans", system-ui, sans-serif';
const SYMBOLS = 'italic 128px "pykin symbols", "STIX Two Text", "Times New Roman", serif';
const SUBSCRIPT = 0.82;
const MOST_WIDTHS = 500;

const pen = document.createElement("canvas").getContext("2d");
/** @type {Map<string, number>} */
const widths = new Map();

/** @type {(text: string, font: string) => number} */
function measured(text, font) {
  if (!pen) return 70 * text.length;
  pen.font = font;
  return pen.measureText(text).width;
}

/**
 * Return the room that a label takes, and how far below its middle its baseline is.
 * @param {string} text
 * @param {number} size
 */
export function extentOf(text, size) {
  const key = text.replace(/\d/g, "0"); // All digits are as wide.
  let width = widths.get(key);
  if (width === undefined) {
    width = 0;
    for (const { text: name, sub, symbol } of pieces(key)) {
      width += measured(name, symbol ? SYMBOLS : WORDS) + SUBSCRIPT * measured(sub, WORDS);
    }
    if (widths.size > MOST_WIDTHS) widths.clear();
    widths.set(key, width);
  }
  const hasSymbols = text.includes("$");
  const above = size * (hasSymbols ? 1 : 0.86);
  const below = size * (hasSymbols ? 0.32 : 0.24) + (text.includes("_") ? 2.5 : 0);
  const halfWidth = (width * size) / 200 + 2;
  return { halfWidth, halfHeight: (above + below) / 2 + 0.5, drop: (above - below) / 2 };
}

/**
 * @param {{text: string, q: string, tap?: string}} label
 * @param {XY} centre
 * @param {number} drop
 */
export const lettered = ({ text, q, tap }, [x, y], drop) =>
  svg`<text class="label" data-part="label" data-q=${q} data-tap=${tap ?? nothing}
    transform="translate(${pixels(x)} ${pixels(y + drop)})"
    >${guard([text], () => pieces(text).map(piece))}</text>`;
