// Keys that a control uses stay with it. A slide show or a search box around the element listens
// on its document, where it cannot see that the focus is in a field.

const ARROWS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"];
const PAGING = ["PageUp", "PageDown"];

/**
 * Whether the focused control has a use for a key.
 * @param {KeyboardEvent} event
 */
function isUsed(event) {
  const { key, target } = event;
  if (event.defaultPrevented) return true;
  if (!(target instanceof HTMLElement) || key === "Tab" || /^F\d+$/.test(key)) return false;
  if (target.closest("dialog")) return true;
  if (key === "Escape") return false;
  if (target.isContentEditable || target.matches("select")) return true;
  if (target.matches("input[type=range], pre")) {
    return [...ARROWS, ...PAGING, "Home", "End"].includes(key);
  }
  if (target.matches("input[type=radio]")) return [...ARROWS, " "].includes(key);
  if (target.matches("button, input[type=checkbox]")) return key === " " || key === "Enter";
  // A presenter's remote sends the paging keys, and a line of text has no use for them.
  return target.matches("input") && !PAGING.includes(key);
}

/**
 * @param {ShadowRoot} root
 * @param {AbortSignal} signal
 */
export function keepUsedKeys(root, signal) {
  /** Some hosts act when a key comes up, or on its character. */
  const held = new Set();
  /** @param {Event} event */
  const keep = (event) => {
    if (!(event instanceof KeyboardEvent)) return;
    if (event.type === "keydown") held[isUsed(event) ? "add" : "delete"](event.code);
    if (held.has(event.code)) event.stopPropagation();
    if (event.type === "keyup") held.delete(event.code);
  };
  for (const type of ["keydown", "keypress", "keyup"])
    root.addEventListener(type, keep, { signal });
}
