// What comes back from students' code. That code can forge all of it, so each part is checked.

import { OFFERED } from "./packages.js";

/**
 * @typedef {{output?: string, error?: string, line?: number, passed?: string, failed?: string,
 *   case?: number, figures?: string[], rows?: number[][], miss?: string, fault?: string,
 *   packages?: string[], slip?: string}} Outcome
 */

const LONGEST_REPLY = 30e6;
const LONGEST_TEXT = 50000;

/** @typedef {(value: any) => boolean} Check */

/** @type {(most: number, check: Check) => Check} */
const listOf = (most, check) => (value) =>
  Array.isArray(value) && value.length <= most && value.every(check);
/** @type {Check} */
const isText = (value) => typeof value === "string" && value.length <= LONGEST_TEXT;
/** @type {Check} */
const isCount = (value) => Number.isInteger(value) && value >= 0 && value < 1e6;
/** @type {Check} */
const isPng = (value) =>
  typeof value === "string" && value.startsWith("iVBORw0KGgo") && !/[^A-Za-z0-9+/=]/.test(value);

/** @type {Record<keyof Outcome, Check>} */
const PARTS = {
  output: isText,
  error: isText,
  passed: isText,
  failed: isText,
  miss: isText,
  fault: isText,
  slip: isText,
  line: isCount,
  case: isCount,
  figures: listOf(8, isPng),
  rows: listOf(1000, listOf(1000, Number.isFinite)),
  packages: listOf(2, (name) => typeof name === "string" && Object.hasOwn(OFFERED, name)),
};

/**
 * Return the known parts of a reply, or throw if one of them is not what it should be.
 * @param {unknown} reply
 * @returns {Outcome}
 */
export function checked(reply) {
  const data = parsed(reply);
  const parts = Object.entries(PARTS).filter(([name]) => (data?.[name] ?? null) !== null);
  if (typeof data?.output !== "string" || parts.some(([name, check]) => !check(data[name]))) {
    throw new Error(
      "Your code left an answer that the page cannot read, or one that is too large.",
    );
  }
  return Object.fromEntries(parts.map(([name]) => [name, data[name]]));
}

/** @param {unknown} reply */
function parsed(reply) {
  try {
    return typeof reply === "string" && reply.length <= LONGEST_REPLY ? JSON.parse(reply) : null;
  } catch {
    return null;
  }
}
