// A derivation, typeset by Temml as MathML.

/** @import { Step } from "../view.js" */
/** @import { Ui, Widget } from "../panel/ui.js" */
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import temml from "temml";
import temmlStyles from "temml/dist/Temml-Local.css";
import { sheet } from "../element/appearance.js";
import { copy } from "../element/files.js";
import { iconButton } from "../element/icons.js";
import { withSymbols } from "../panel/symbols.js";
import { asset } from "../runtime/assets.js";

const NUMBER = /(?<![\w.^])(?:\d+\.\d+|\d{3,})/g;
const MOST_TEMPLATES = 400;

/** Typeset formulas whose numbers are placeholders. @type {Map<string, HTMLElement>} */
const templates = new Map();

// Temml's own rules, less the fonts that it would fetch, go under pykin's.
const rules = new CSSStyleSheet();
rules.replaceSync(temmlStyles);
for (const rule of [...rules.cssRules].reverse()) {
  if (!(rule instanceof CSSFontFaceRule)) sheet.insertRule(rule.cssText, 0);
}
// Without the font the browser's own is used, which is right but may be less handsome.
asset("maths.bin").then(
  (bytes) => document.fonts.add(new FontFace("pykin maths", bytes)),
  () => {},
);

/** @param {string} skeleton */
function template(skeleton) {
  let made = templates.get(skeleton);
  if (!made) {
    made = document.createElement("span");
    const macros = { "\\q": "\\data{q=#1}{#2}", "\\frac": "\\dfrac" };
    temml.render(skeleton, made, {
      macros,
      wrap: "tex",
      trust: ({ command }) => command === "\\data",
    });
    if (templates.size > MOST_TEMPLATES) templates.clear();
    templates.set(skeleton, made);
  }
  return /** @type {HTMLElement} */ (made.cloneNode(true));
}

/** One line of mathematics. During a drag only its digits change, so only they are rewritten. */
class Line {
  skeleton = "";
  node = document.createElement("span");
  /** @type {{index: number, text: Text}[]} */
  slots = [];

  /** @param {string} latex */
  show(latex) {
    /** @type {string[]} */
    const numbers = [];
    const skeleton = latex.replace(NUMBER, (number) => `0.${numbers.push(number) - 1}`);
    if (skeleton !== this.skeleton) {
      this.skeleton = skeleton;
      this.node = template(skeleton);
      this.node.normalize();
      this.slots = [...this.node.querySelectorAll("mn")].flatMap(({ firstChild: text }) => {
        const index = text?.textContent?.match(/^0\.(\d+)$/)?.[1];
        return index && text instanceof Text ? [{ index: Number(index), text }] : [];
      });
    }
    for (const { index, text } of this.slots) {
      if (text.data !== numbers[index]) text.data = numbers[index];
    }
    return this.node;
  }
}

/** @param {Step} step */
function latexOf({ equations }) {
  const rows = equations.flatMap(([name, ...lines]) =>
    lines.map((line, i) => `${i ? "" : name} &= ${line}`),
  );
  return `\\begin{aligned}\n${rows.join(" \\\\\n")}\n\\end{aligned}`.replace(/\\q\{\w*\}/g, "");
}

/**
 * @param {Ui} ui
 * @returns {Widget}
 */
export function create(ui) {
  /** @type {Map<string, Line>} */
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
            <div>${typeset(key, `{}= ${side}`)}</div>`;
        }),
      )}</div></li>`;
  };

  return {
    draw: ({ steps }) => html`<ol class="steps ${steps.length > 1 ? "numbered" : ""}">
      ${steps.map((step, i) => guard([step, ui.confirmed], () => drawStep(step, i)))}</ol>`,
  };
}
