// The stage as a picture that stands on its own.

import { FONTS } from "../common/appearance.js";
import { toBase64 } from "../runtime/assets.js";

const SVG = "http://www.w3.org/2000/svg";
const STYLES = (
  "fill fill-opacity fill-rule stroke stroke-width stroke-opacity stroke-dasharray " +
  "stroke-linecap stroke-linejoin opacity paint-order"
).split(" ");
const TEXT_STYLES = "font-family font-size font-style font-weight text-anchor".split(" ");

/**
 * Styles become attributes, which every SVG editor understands.
 * @param {SVGSVGElement} stage
 * @param {string} title
 */
export function stageAsSvg(stage, title) {
  const copy = document.createElementNS(SVG, "svg");
  const [width, height] = [stage.viewBox.baseVal.width, stage.viewBox.baseVal.height].map(String);
  /** @type {(name: string, attributes: Record<string, string>, text?: string) => void} */
  const add = (name, attributes, text = "") => {
    const node = copy.appendChild(document.createElementNS(SVG, name));
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
    node.textContent = text;
  };
  copy.setAttribute("width", width);
  copy.setAttribute("height", height);
  copy.setAttribute("viewBox", `0 0 ${width} ${height}`);
  // XML has no way to write control characters.
  add("title", {}, title.replace(/[\p{Cc}\ufffe\uffff]/gu, " ") || "A planar robot arm");
  add("style", {}, FONTS.map(fontRule).join("\n"));
  add("rect", { width, height, fill: getComputedStyle(stage).backgroundColor });
  for (const child of stage.children) copy.append(...styled(child));
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
}

/**
 * @param {SVGSVGElement} stage
 * @returns {Promise<Blob>}
 */
export async function stageAsPng(stage) {
  const image = new Image();
  const drawing = new Uint8Array(await stageAsSvg(stage, "").arrayBuffer());
  image.src = `data:image/svg+xml;base64,${toBase64(drawing)}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = 2 * stage.clientWidth;
  canvas.height = 2 * stage.clientHeight;
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error("The PNG could not be made.")))),
  );
}

/** @param {(typeof FONTS)[0]} font */
function fontRule([
  family,
  bytes,
  { style = "normal", weight = "400", unicodeRange = "U+0-FFFF" },
]) {
  const source = `url(data:font/woff2;base64,${toBase64(bytes)})`;
  return `@font-face{font-family:"${family}";font-style:${style};font-weight:${weight};unicode-range:${unicodeRange};src:${source}}`;
}

/**
 * @param {Node} node
 * @returns {Node[]}
 */
function styled(node) {
  if (node instanceof Text) return [node.cloneNode()];
  if (!(node instanceof Element) || node.matches(".grip, .selection, .early")) return [];
  const copy = /** @type {Element} */ (node.cloneNode());
  const computed = getComputedStyle(node);
  for (const name of node.matches("text, tspan") ? [...STYLES, ...TEXT_STYLES] : STYLES) {
    if (node.tagName !== "g" || name === "opacity") {
      copy.setAttribute(name, computed.getPropertyValue(name));
    }
  }
  copy.append(...[...node.childNodes].flatMap(styled));
  return [copy];
}
