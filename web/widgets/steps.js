// A derivation: its steps, each with a note and equations.

/** @import { Step } from "../view.js" */
/** @import { Ui, Widget } from "../common/ui.js" */
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { copy } from "../common/files.js";
import { iconButton } from "../common/icons.js";
import { withSymbols } from "../common/symbols.js";

/** @param {Step} step */
function latexOf({ equations }) {
  const rows = equations.flatMap(([name, ...lines]) =>
    lines.map((line, i) => `${i ? "" : name} &= ${line}`),
  );
  return `\\begin{aligned}\n${rows.join(" \\\\\n")}\n\\end{aligned}`.replace(/\\q\{\w*\}/g, "");
}

/**
 * @param {Ui} ui
 * @param {typeof import("./typesetting.js")} typesetting
 * @returns {Widget}
 */
export function steps(ui, { Line }) {
  /** @type {Map<string, import("./typesetting.js").Line>} */
  const lines = new Map();
  /** @type {(key: string, latex: string) => Node} */
  const typeset = (key, latex) => {
    const line = lines.get(key) ?? new Line();
    lines.set(key, line);
    return line.show(latex);
  };

  /** @type {(step: Step, i: number) => unknown} */
  const drawStep = (step, i) => {
    const name = `LaTeX of step ${i + 1}`;
    const copier = iconButton("copy", `Copy the ${name}`, () => copy(latexOf(step), name, ui));
    return html`<li data-part="step" aria-current=${step.current ? "step" : nothing}>
      <div class="step-head"><h2 data-q=${step.q || "ink"}>${step.title}</h2>
        ${ui.confirmed === name ? html`<span role="status">Copied</span>` : nothing}
        ${step.equations.length ? copier : nothing}</div>
      <p class="text quiet">${guard([step.note], () => withSymbols(step.note))}</p>
      <div class="equations">${step.equations.map(([left, ...sides], e) =>
        sides.map((side, s) => {
          const key = `${i} ${e} ${s}`;
          return html`<div class="left">${s ? nothing : typeset(`${key} name`, left)}</div>
            <math class="equals"><mo>=</mo></math><div>${typeset(key, side)}</div>`;
        }),
      )}</div></li>`;
  };

  return {
    draw: ({ steps }) => html`<ol class="steps ${steps.length > 1 ? "numbered" : ""}">
      ${steps.map((step, i) => guard([step, ui.confirmed], () => drawStep(step, i)))}</ol>`,
  };
}
