// The controls that a panel is made of.

/** @import { Block } from "../view.js" */
/** @import { Ui } from "./ui.js" */
import { html, noChange, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { pick } from "./files.js";
import { withSymbols } from "./symbols.js";

/** @typedef {Event & {target: HTMLInputElement}} InputEvent */

/**
 * @param {Block} block
 * @param {Ui} ui
 */
function entry({ id, name, text, unit, hint, words, off, submit }, ui) {
  const refused = ui.error?.id === id;
  /** @param {InputEvent} event */
  const commit = ({ target: { value } }) => {
    if (ui.drafts.has(id)) ui.send({ id, value });
  };
  /** @param {KeyboardEvent & InputEvent} event */
  const key = (event) => {
    if (event.key === "Enter" && submit) ui.send({ id: submit });
    else if (event.key === "Enter") commit(event);
    else if (event.key === "Escape" && ui.drafts.has(id)) {
      event.preventDefault();
      ui.discard(id);
    }
  };
  /** @param {InputEvent} event */
  const type = (event) => {
    ui.drafts.set(id, event.target.value);
    if (submit) commit(event);
  };
  // No inputmode: the decimal keypads of phones have no minus sign.
  return html`<span class="entry ${words ? "words" : ""}"><input type="text" size="1" data-id=${id}
    aria-label=${name} aria-invalid=${refused} aria-describedby=${refused ? "refusal" : nothing}
    placeholder=${hint ?? nothing} autocomplete="off" spellcheck="false"
    .value=${live(ui.drafts.get(id) ?? text)} @keydown=${key}
    @input=${type} ?readonly=${off}
    @blur=${(/** @type {InputEvent} */ event) => refused || commit(event)} @change=${(/** @type {InputEvent} */ event) => refused && commit(event)}
    >${unit ? html`<span class="unit">${unit}</span>` : nothing}</span>`;
}

/**
 * The message for whichever of these controls was refused.
 * @param {Block[]} blocks
 * @param {Ui} ui
 */
export function refusal(blocks, { error }) {
  if (!error || !blocks.some(({ id }) => id === error.id)) return nothing;
  return html`<p class="refusal" id="refusal" role="alert">${error.text}</p>`;
}

/**
 * @param {Block} block
 * @param {Ui} ui
 * @param {string} valueText
 */
export function range({ id, name, value, range: [least, most, step] }, ui, valueText) {
  /** @param {InputEvent} event */
  const slide = ({ type, target }) => {
    // Until all is answered, Python's slightly older value must not pull the thumb back.
    ui.sliding = id;
    ui.send({ id, value: target.valueAsNumber, live: type === "input" });
  };
  return html`<input type="range" aria-label="${name} slider" aria-valuetext=${valueText} min=${least}
    max=${most} step=${step} .value=${ui.sliding === id ? noChange : live(String(value))} @input=${slide} @change=${slide}
    @pointerup=${(/** @type {InputEvent} */ event) => ui.sliding === id && slide(event)}>`;
}

/** @type {Record<string, (block: Block, ui: Ui) => unknown>} */
export const CONTROLS = {
  field: (block, ui) => html`<label class="field" data-q=${block.q ?? nothing}>
    <span class="name">${withSymbols(block.label)}</span>${entry(block, ui)}</label>`,

  slider: (block, ui) => html`<div class="slider" data-q=${block.q ?? nothing}>
    <span class="name">${withSymbols(block.label)}</span>
    ${range(block, ui, `${block.text}${block.unit ?? ""}`)} ${entry(block, ui)}</div>
    ${refusal([block], ui)}`,

  toggle: ({ id, label, value, off }, ui) => html`<label class="toggle"><input type="checkbox"
    .checked=${live(value)} ?disabled=${off}
    @change=${(/** @type {InputEvent} */ event) => ui.send({ id, value: event.target.checked })}
    ><span>${withSymbols(label)}</span></label>`,

  button: ({ id, label, name, off, value, look }, ui) => html`<button type="button"
    class="button ${label.length < 2 ? "small" : (look ?? "")}"
    aria-label=${name ?? nothing} aria-disabled=${off ?? false}
    @click=${() => off || (id === "pick" ? pick(ui) : ui.send({ id, value }))}>${label}</button>`,

  choice({ id, name, value, options, look }, ui) {
    if (look === "menu") {
      /** @param {InputEvent} event */
      const choose = (event) => ui.send({ id, value: event.target.value });
      return html`<label class="field menu"><span class="name">${name}</span><select @change=${choose}>
        ${options.map(
          ([key, label]) =>
            html`<option value=${key} .selected=${live(key === value)}>${label}</option>`,
        )}</select></label>`;
    }
    return html`<div class=${look} role="group" aria-label=${name}>${options.map(
      ([key, label]) => html`<button type="button" aria-pressed=${key === value}
        @click=${() => ui.send({ id, value: key })}>${label}</button>`,
    )}</div>`;
  },
};
