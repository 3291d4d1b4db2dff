// What a key means, on any layout.

/** @import { XY } from "../view.js" */

/** @type {Record<string, XY | undefined>} */
export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/**
 * Return a key's name in lower case. On a layout in another script, it is the Latin letter or the
 * digit that is printed on the same key.
 * @param {KeyboardEvent} event
 */
export function letterOf({ key, code }) {
  const printed = code.match(/^(?:Key|Digit)(\w)$/)?.[1];
  const isForeign = /[^\p{ASCII}\p{Script=Latin}]/u.test(key);
  return (isForeign && printed ? printed : key).toLowerCase();
}
