// LaTeX as MathML, by Temml.

import temml from "temml";
import styles from "temml/dist/Temml-Local.css";
import { sheet } from "../common/appearance.js";
import { asset } from "../runtime/assets.js";

// Temml's own rules go under pykin's, less the fonts that they fetch.
const rules = new CSSStyleSheet();
rules.replaceSync(styles);
for (const rule of [...rules.cssRules].reverse()) {
  if (!(rule instanceof CSSFontFaceRule)) sheet.insertRule(rule.cssText, 0);
}
// Without the font the browser's own is used, which is right but may be less handsome.
asset("maths.bin").then(
  (bytes) => document.fonts.add(new FontFace("pykin maths", bytes)),
  () => {},
);

const NUMBER = /(?<![\w.^])(?:\d+\.\d+|\d{3,})/g;
const MOST_TEMPLATES = 400;

/** Typeset formulas whose numbers are placeholders. @type {Map<string, HTMLElement>} */
const templates = new Map();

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
export class Line {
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

/**
 * Typeset someone else's LaTeX, which gets no links, styles or sizes of its own choosing.
 * @param {string} latex
 * @param {boolean} displayMode
 */
export function formula(latex, displayMode) {
  const made = document.createElement("span");
  try {
    temml.render(latex, made, { displayMode, throwOnError: true, maxSize: [10, 200], macros: {} });
  } catch {
    return undefined;
  }
  for (const node of made.querySelectorAll("[href], [id]")) {
    node.removeAttribute("href");
    node.removeAttribute("id");
  }
  return made;
}
