// Students' code in the browser's storage, one record for each task. docs/page.md has the format.

import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";

/**
 * @typedef {object} Saved
 * @property {string} code
 * @property {string} given The code that the task came with, if any.
 * @property {string} label Where it was written.
 * @property {number} time
 * @property {string} by The editor that wrote it.
 */

/** Version 1 had one text for each exercise. It is read, and never written. */
const OLD = "pykin:1:code:";
const NEW = "pykin:2:code:";

/** What storage refused. It lasts as long as the page. @type {Map<string, Saved>} */
const unsaved = new Map();

/** @param {string} text */
const short = (text) => bytesToHex(sha256(new TextEncoder().encode(text))).slice(0, 16);

/**
 * @param {string} exercise
 * @param {import("../../common/ui.js").Work} work
 * @param {string} given
 */
export const keyOf = (exercise, { place, title, step }, given) =>
  `${NEW}${exercise}:${short(step ?? JSON.stringify([place, title]))}:${given && short(given)}`;

/** @param {string} exercise */
export const oldKeyOf = (exercise) => OLD + exercise;

/**
 * @param {string} key
 * @returns {Saved | undefined}
 */
export function read(key) {
  if (unsaved.has(key)) return unsaved.get(key);
  const blank = { code: "", given: "", label: "", time: 0, by: "" };
  try {
    const text = localStorage.getItem(key);
    if (text === null) return undefined;
    const saved = key.startsWith(OLD) ? { code: text } : JSON.parse(text);
    return typeof saved.code === "string" ? { ...blank, ...saved } : undefined;
  } catch {
    return undefined; // A sandboxed frame has no storage.
  }
}

/**
 * Save a record, and any that could not be saved before.
 * @param {string} key
 * @param {Saved} saved
 */
export function write(key, saved) {
  unsaved.set(key, saved);
  for (const [waiting, record] of unsaved) {
    try {
      localStorage.setItem(waiting, JSON.stringify(record));
      unsaved.delete(waiting);
    } catch {
      // It stays in `unsaved`, and the editor says so.
    }
  }
}

/**
 * Return why a record is not in storage, or "" if it is.
 * @param {string} key
 */
export function whyUnsaved(key) {
  if (!unsaved.has(key)) return "";
  try {
    localStorage.getItem(key);
    return "this browser's storage is full";
  } catch {
    return "the browser allows no storage here";
  }
}

/**
 * Return all work on an exercise, from every page of this site, the newest first.
 * @param {string} exercise
 */
export function allOf(exercise) {
  const keys = new Set(unsaved.keys());
  try {
    for (const key of Object.keys(localStorage)) keys.add(key);
  } catch {
    // Then there is only what was typed since the page opened.
  }
  return [...keys]
    .filter((key) => key.startsWith(`${NEW}${exercise}:`) || key === oldKeyOf(exercise))
    .flatMap((key) => {
      const saved = read(key);
      return saved ? [{ key, ...saved }] : [];
    })
    .sort((a, b) => b.time - a.time);
}
