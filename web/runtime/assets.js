// The large files, from the site or from inside the single HTML file. Each is fetched once.

/** A download has stalled when no file has had a byte for this long. Slow is fine. */
const STALL = 15000;

/** @type {Map<string, Promise<Uint8Array<ArrayBuffer>>>} */
const assets = new Map();
/** @type {Map<string, number>} */
const received = new Map();
/** @type {RequestCache} */
let cache = "default";
let lastByte = 0;
let lastReport = 0;

/** Fires "progress" as bytes arrive. */
export const downloads = new EventTarget();

/** @param {string} name */
export const addressOf = (name) => new URL(name, import.meta.url).href;

/** @param {string} name */
export function asset(name) {
  let bytes = assets.get(name);
  if (!bytes) {
    bytes = BUILD.single ? embedded(name) : download(name);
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

/** @param {Uint8Array<ArrayBuffer>} bytes */
export function toBase64(bytes) {
  let text = "";
  for (let i = 0; i < bytes.length; i += 0x4000) {
    text += String.fromCharCode(...bytes.subarray(i, i + 0x4000));
  }
  return btoa(text);
}

/** @param {string} name */
async function embedded(name) {
  const base64 = document.querySelector(`script[data-file="${name}"]`)?.textContent ?? "";
  const text = atob(base64.slice(0, base64.length - (base64.length % 4)));
  if (text.length !== BUILD.sizes[name]) {
    throw new Error(`This file is cut short (in ${name}). Download it again.`);
  }
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  received.set(name, bytes.length);
  return bytes;
}

/** @param {string} name */
async function download(name) {
  const bytes = new Uint8Array(BUILD.sizes[name]);
  const stop = new AbortController();
  const watch = setInterval(() => performance.now() - lastByte > STALL && stop.abort(), 1000);
  let count = 0;
  let problem = "";
  lastByte = performance.now();
  try {
    const response = await fetch(addressOf(name), { signal: stop.signal, cache });
    const reader = response.ok ? response.body?.getReader() : undefined;
    if (!reader) problem = `is missing: the server answered ${response.status}`;
    for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
      if (count + part.value.length <= bytes.length) bytes.set(part.value, count);
      count += part.value.length;
      lastByte = performance.now();
      received.set(name, Math.min(count, bytes.length));
      // Drawing for each part would take the processor from Python.
      if (lastByte - lastReport < 100 && count < bytes.length) continue;
      lastReport = lastByte;
      downloads.dispatchEvent(new Event("progress"));
    }
  } catch {
    if (stop.signal.aborted) problem = "has stalled";
    else if (!count) problem = "could not be fetched. Check the connection";
  } finally {
    clearInterval(watch);
  }
  if (!problem && count !== bytes.length) {
    problem = `is cut short or damaged: ${count} bytes arrived, not ${bytes.length}`;
  }
  if (problem) throw new Error(`The file ${name} ${problem}.`);
  return bytes;
}
