// A teacher's text: paragraphs, with LaTeX between dollar signs. All else stays text.

/** @import { Ui, Widget } from "../common/ui.js" */
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { live } from "lit-html/directives/live.js";

/** @typedef {typeof import("./typesetting.js")} Typesetting */

/** Inline mathematics hugs its dollar signs, so "$5 or $6" is none. */
const MATHS = /(\\\$|\$\$(?:\\.|[^\\$])+\$\$|\$(?!\s)(?:\\.|[^\\$])+(?<!\s)\$(?!\d))/s;

/**
 * @param {string} text
 * @param {Typesetting} typesetting
 */
function withMaths(text, { formula }) {
  return text.split(MATHS).map((part, i) => {
    if (i % 2 === 0) return part;
    if (part === "\\$") return "$";
    const isDisplay = part.startsWith("$$");
    return formula(isDisplay ? part.slice(2, -2) : part.slice(1, -1), isDisplay) ?? part;
  });
}

/**
 * @param {Typesetting} typesetting
 * @returns {Widget}
 */
export const prose = (typesetting) => ({
  draw: ({ text, tone }) =>
    html`<div class="prose ${tone}">${guard([text], () =>
      text.split(/\n\s*\n/).map((it) => html`<p dir="auto">${withMaths(it, typesetting)}</p>`),
    )}</div>`,
});

/**
 * A question's choices. Once it is closed, `text` is the right one.
 * @param {Ui} ui
 * @param {Typesetting} typesetting
 * @returns {Widget}
 */
export const options = (ui, typesetting) => ({
  draw: ({ id, name, value, options, off, text: right }) => html`<div class="options prose"
    role="radiogroup" aria-label=${name}>${options.map(
      ([
        key,
        label,
      ]) => html`<label class=${key === right ? "right" : right && key === value ? "wrong" : ""}>
        <input type="radio" name="answer" .checked=${live(key === value)} ?disabled=${off}
          @change=${() => ui.send({ id, value: key })}>
        <span dir="auto">${guard([label], () => withMaths(label, typesetting))}</span>
        ${key === right ? html`<em>the answer</em>` : nothing}
        ${right && key === value && key !== right ? html`<em>yours</em>` : nothing}</label>`,
    )}</div>`,
});
