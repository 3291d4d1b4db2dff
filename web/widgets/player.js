// Play, pause, step and scrub. The clock is here; what each moment looks like is for Python.

/** @import { Block } from "../view.js" */
/** @import { Ui, Widget } from "../common/ui.js" */
import { html, nothing } from "lit-html";
import { range } from "../common/controls.js";
import { iconButton } from "../common/icons.js";

/**
 * @param {Ui} ui
 * @returns {Widget}
 */
export function player(ui) {
  /** @type {Block} */
  let block;
  let frame = 0;

  const stop = () => {
    cancelAnimationFrame(frame);
    frame = 0;
  };

  const pause = () => {
    stop();
    ui.send({ id: block.id, value: block.value });
    ui.refresh();
  };

  const play = () => {
    const {
      id,
      pace,
      range: [, end, step],
    } = block;
    const from = block.value < end - step / 2 ? block.value : 0;
    const began = performance.now();
    let sent = -1;
    ui.lastAction = id;
    const tick = () => {
      // Anything else that the visitor does ends the playing.
      if (![id, "view"].includes(ui.lastAction)) {
        stop();
        return ui.refresh();
      }
      const now = Math.min(from + (pace * (performance.now() - began)) / 1000, end);
      const value = step === 1 ? Math.floor(now) : now;
      frame = now < end ? requestAnimationFrame(tick) : 0;
      if (value !== sent) ui.send({ id, value, live: now < end });
      sent = value;
    };
    tick();
    ui.refresh();
  };

  /** @param {number} by */
  const stepBy = (by) => {
    stop();
    ui.send({ id: block.id, value: block.value + by });
  };

  return {
    close: stop,
    draw(next) {
      block = next;
      const {
        value,
        text,
        range: [, end, step],
      } = block;
      return html`<div class="player" @input=${stop}>
        ${frame ? iconButton("pause", "Pause", pause) : iconButton("play", "Play", play, { off: !end })}
        ${step === 1 ? iconButton("back", "Step back", () => stepBy(-1), { off: value <= 0 }) : nothing}
        ${step === 1 ? iconButton("next", "Step on", () => stepBy(1), { off: value >= end }) : nothing}
        ${range(block, ui, text)}<span class="readout">${text}</span></div>`;
    },
  };
}
