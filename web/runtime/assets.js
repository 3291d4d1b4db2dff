// The large files, from the site or from inside the single HTML file. Each is fetched once.

import { download } from "./download.js";

/** @type {Map<string, Promise<Uint8Array<ArrayBuffer>>>} */
const assets = new Map();
/** @type {Map<string, number>} */
const received = new Map();
/** @type {RequestCache} */
let cache = "default";
let reportIsDue = false;

/** Fires "progress" as bytes arrive. */
export const downloads = new EventTarget();

/** @param {string} name */
export const addressOf = (name) => new URL(name, import.meta.url).href;

/** @param {string} name */
export function asset(name) {
  let bytes = assets.get(name);
  if (!bytes) {
    bytes = BUILD.single ? fromThisFile(name) : fromTheSite(name);
    assets.set(name, bytes);
    bytes.catch(() => {
      assets.delete(name);
      cache = "reload";
    });
  }
  return bytes;
}

/**
 * Return a gzipped file's content.
 * @param {string} name
 */
export async function unpacked(name) {
  const packed = new Response(await asset(name)).body;
  return new Response(packed?.pipeThrough(new DecompressionStream("gzip")))
    .arrayBuffer()
    .catch(() => {
      distrustAssets();
      throw new Error(`The file ${name} is damaged.`);
    });
}

/** Forget every file, since one of them is damaged. */
export function distrustAssets() {
  assets.clear();
  received.clear();
  cache = "reload";
}

/** @param {string[]} names */
export function progressOf(names) {
  const sum = (/** @type {(name: string) => number} */ size) =>
    names.reduce((total, name) => total + size(name), 0);
  return { loaded: sum((n) => received.get(n) ?? 0), total: sum((n) => BUILD.sizes[n]) };
}

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
  let text = "";
  for (let i = 0; i < bytes.length; i += 0x4000) {
    text += String.fromCharCode(...bytes.subarray(i, i + 0x4000));
  }
  return btoa(text);
}

/** @param {string} name */
const base64Of = (name) =>
  document.querySelector(`script[data-file="${CSS.escape(name)}"]`)?.textContent ?? "";

/**
 * About how large a file inside the single file is, or 0 if it is not there.
 * @param {string} name
 */
export const embeddedSize = (name) => (base64Of(name).length * 3) / 4;

/**
 * Return as much of a file as the single file holds.
 * @param {string} name
 */
export function embedded(name) {
  const base64 = base64Of(name);
  const text = atob(base64.slice(0, base64.length - (base64.length % 4)));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {string} name */
async function fromThisFile(name) {
  const bytes = embedded(name);
  if (bytes.length !== BUILD.sizes[name]) {
    throw new Error(`This file is cut short (in ${name}). Download it again.`);
  }
  received.set(name, bytes.length);
  return bytes;
}

/** Drawing for each part that arrives would take the processor from Python. */
function reportSoon() {
  if (reportIsDue) return;
  reportIsDue = true;
  setTimeout(() => {
    reportIsDue = false;
    downloads.dispatchEvent(new Event("progress"));
  }, 100);
}

/** @param {string} name */
async function fromTheSite(name) {
  const size = BUILD.sizes[name];
  /** @param {number} count */
  const report = (count) => {
    received.set(name, Math.min(count, size));
    reportSoon();
  };
  const bytes = await download(addressOf(name), cache, report).catch(({ kind, message }) => {
    const advice = kind === "unreachable" ? " Check the connection." : "";
    throw new Error(`The file ${name} ${message}.${advice}`);
  });
  if (bytes.length === size) return bytes;
  throw new Error(
    `The file ${name} is cut short or damaged: ${bytes.length} bytes arrived, not ${size}.`,
  );
}
