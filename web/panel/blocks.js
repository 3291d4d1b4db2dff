// Python's blocks as HTML. The heavier kinds load when a lesson first shows one.

/** @import { Block, Row } from "../view.js" */
/** @import { Ui } from "../common/ui.js" */
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { live } from "lit-html/directives/live.js";
import { CONTROLS, refusal } from "../common/controls.js";
import { withSymbols } from "../common/symbols.js";

/** @type {Record<string, (block: Block, ui: Ui) => unknown>} */
const KINDS = {
  ...CONTROLS,
  heading: ({ text }) => html`<h2>${withSymbols(text)}</h2>`,
  text: ({ text, tone, q, part, slip, alert }) =>
    html`<p class="text ${tone}" data-q=${q ?? nothing} data-part=${part ?? nothing}
      data-slip=${slip ?? nothing} role=${alert ? "alert" : nothing}>${tone?.includes("plain") ? text : withSymbols(text)}</p>`,
  section: ({ part, name, blocks: inside }, ui) => html`<section data-part=${part}
    aria-label=${name || nothing} tabindex=${name ? -1 : nothing}>${blocks(inside, ui)}</section>`,
  row: (row, ui) =>
    html`<div class="row ${row.look ?? ""}">${blocks(row.blocks, ui)}</div>${refusal(row.blocks, ui)}`,
  fold: ({ id, label, value, blocks: inside }, ui) => html`<div class="fold">
    <button type="button" aria-expanded=${value} @click=${() => ui.send({ id, value: !value })}
      >${label}</button>${value ? html`<div>${blocks(inside, ui)}</div>` : nothing}</div>`,
  table: ({ name, head, rows }, ui) => html`<table aria-label=${name}>
    <thead><tr>${guard([head], () =>
      head.map(
        ([label, q]) => html`<th scope="col" data-q=${q || nothing}>${withSymbols(label)}</th>`,
      ),
    )}</tr></thead>
    <tbody>${rows.map((row) => guard([row, ui.revision], () => tableRow(row, name, head, ui)))}</tbody>
  </table>`,
};

/**
 * @param {Block[]} list
 * @param {Ui} ui
 * @returns {unknown}
 */
export function blocks(list, ui) {
  return list.map((block) =>
    guard([block, ui.revision], () => (KINDS[block.kind] ?? widget)(block, ui)),
  );
}

/**
 * @param {Row} row
 * @param {string} group
 * @param {[string, string][]} head
 * @param {Ui} ui
 */
function tableRow({ cells: [first, ...rest], id, chosen, q, plain, dash }, group, head, ui) {
  const words = plain ? first : withSymbols(first);
  const key =
    dash === undefined
      ? nothing
      : html`<svg class="key" aria-hidden="true"><path class="dash-${dash}" d="M0 5h26" /></svg>`;
  const name = id
    ? html`<label><input type="radio" name=${group} .checked=${live(chosen ?? false)}
        @change=${() => ui.send({ id })}>${key}<span>${words}</span></label>`
    : html`${key}${words}`;
  return html`<tr data-q=${q ?? nothing} class=${chosen ? "chosen" : nothing}>
    <th scope="row">${name}</th>
    ${rest.map((cell, i) => html`<td data-q=${(!q && head[i + 1][1]) || nothing}>${cell}</td>`)}</tr>`;
}

/**
 * @param {Block} block
 * @param {Ui} ui
 */
function widget(block, ui) {
  const key = `${block.kind} ${block.id ?? ""}`;
  if (!ui.widgets.has(key)) {
    const say = (/** @type {unknown} */ words) => ({
      draw: () => html`<p class="text quiet">${words}</p>`,
    });
    const reload = html`This part could not be loaded. Check the connection, then
      <button class="button" type="button" @click=${() => location.reload()}>Try again</button>`;
    ui.widgets.set(key, say("Loading…"));
    import("../widgets/widgets.js")
      .then(({ WIDGETS }) => WIDGETS[block.kind](ui))
      .catch(() => say(reload))
      .then((made) => {
        ui.widgets.set(key, made);
        ui.refresh();
      });
  }
  return ui.widgets.get(key)?.draw(block);
}
