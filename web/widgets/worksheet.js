// A worksheet's row of steps, and a question's numbers.

/** @import { Ui, Widget } from "../common/ui.js" */
import { html, nothing } from "lit-html";
import { withSymbols } from "../common/symbols.js";

/**
 * @param {Ui} ui
 * @returns {Widget}
 */
export const pager = (ui) => ({
  draw: ({ id, value, states }) =>
    html`<nav class="pager" aria-label="Steps">${states.map(
      (state, i) => html`<button type="button" data-state=${state} title="Step ${i + 1}: ${state}"
      aria-label="Step ${i + 1}: ${state}" aria-current=${i === value ? "step" : nothing}
      @click=${() => ui.send({ id: `${id}.${i}` })}>${i + 1}</button>`,
    )}</nav>`,
});

/** @returns {Widget} */
export const givens = () => ({
  draw: ({ givens }) =>
    html`<dl class="givens" data-part="givens">${givens.map(
      ([name, values]) =>
        html`<dt>${name}</dt><dd>${values.map((it) => html`<span>${withSymbols(it)}</span> `)}</dd>`,
    )}</dl>`,
});
