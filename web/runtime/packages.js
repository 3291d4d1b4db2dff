// The wheels of NumPy and Matplotlib. The page fetches and checks them: students' code cannot.

import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { addressOf, embedded, embeddedSize, unpacked } from "./assets.js";
import { DownloadError, download } from "./download.js";
import { offline } from "./offline.js";

/** @typedef {{file: string, hash: string}} Wheel */

export const OFFERED = { numpy: "NumPy", matplotlib: "Matplotlib" };

/** Wheels that were damaged when they last came, and must not come from a cache again. */
const suspects = new Set();

/**
 * Return the wheels of these packages, and of all that they depend on.
 * @param {string[]} names
 * @returns {Promise<Wheel[]>}
 */
export async function wheelsOf(names) {
  const { packages } = JSON.parse(new TextDecoder().decode(await unpacked("lock.bin")));
  const needed = new Set(names);
  for (const name of needed) for (const other of packages[name].depends) needed.add(other);
  return [...needed].map((name) => ({
    file: packages[name].file_name,
    hash: packages[name].sha256,
  }));
}

/**
 * Return a function that gives the size of a wheel, or 0 if this site or file does not hold it.
 * @returns {Promise<(wheel: Wheel) => number>}
 */
export async function holdings() {
  if (BUILD.single) return ({ file }) => embeddedSize(`packages/${file}`);
  // An export adds wheels to a site that is already built, so the build cannot know of them.
  const sizes = await download(addressOf("../packages.json"), "no-cache")
    .then((bytes) => JSON.parse(new TextDecoder().decode(bytes)))
    .catch(() => ({}));
  return ({ file }) => sizes[file] ?? 0;
}

/**
 * Return a wheel's bytes, which have the hash that Pyodide's lock file gives.
 * @param {Wheel} wheel
 * @param {boolean} held Whether it is here. If not, it comes from Pyodide's distribution.
 */
export async function fetchWheel({ file, hash }, held) {
  const isWhole = (/** @type {Uint8Array} */ bytes) => bytesToHex(sha256(bytes)) === hash;
  // Pyodide reuses a wheel's name for other content, so every cache is asked by the hash too.
  const own = BUILD.single ? "" : addressOf(`../packages/${file}?${hash.slice(0, 16)}`);
  const kept = await offline.wheel(own);
  if (kept && isWhole(kept)) return kept;
  if (!held && !navigator.onLine) throw new DownloadError("unreachable", "could not be fetched");
  const cache = suspects.has(hash) ? "reload" : "default";
  const fetched = () =>
    held && BUILD.single
      ? embedded(`packages/${file}`)
      : download(held ? own : BUILD.distribution + file, cache);
  const bytes = await fetched();
  if (isWhole(bytes)) {
    await offline.keepWheel(own, bytes);
    return bytes;
  }
  if (suspects.has(hash) || (held && BUILD.single)) {
    throw new DownloadError("cut", "is damaged, or belongs to another release of Pyodide");
  }
  suspects.add(hash);
  return fetchWheel({ file, hash }, held);
}
