/**
 * Pointing at a quantity anywhere lights it up everywhere. Returns a function to call after
 * drawing, which lights what is newly drawn.
 * @param {ShadowRoot} root
 */
export function linkQuantities(root) {
  let quantity = "";
  const light = () => {
    if (!quantity) return;
    for (const node of root.querySelectorAll(`[data-q="${quantity}"]:not([data-lit])`)) {
      node.toggleAttribute("data-lit", true);
    }
  };
  /** @param {Event} event */
  const point = (event) => {
    const leaving = event.type.endsWith("out") || !(event.target instanceof Element);
    const found = leaving ? "" : (event.target.closest("[data-q]")?.getAttribute("data-q") ?? "");
    const next = ["ink", "muted", "bad"].includes(found) ? "" : found;
    if (next === quantity) return;
    quantity = next;
    for (const node of root.querySelectorAll("[data-lit]")) node.removeAttribute("data-lit");
    light();
  };
  for (const type of ["pointerover", "pointerout", "focusin", "focusout"]) {
    root.addEventListener(type, point);
  }
  return light;
}
