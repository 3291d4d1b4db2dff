// Fetch one file, and say truly what went wrong if it does not arrive.

import { deadline } from "./awake.js";

/** A download has stalled when no file has had a byte for this long. Slow is fine. */
const STALL = 15000;

/** @type {Set<ReturnType<typeof deadline>>} */
const watches = new Set();

/** Its message follows the file's name. */
export class DownloadError extends Error {
  /**
   * @param {"missing" | "stalled" | "forbidden" | "unreachable" | "cut"} kind
   * @param {string} message
   */
  constructor(kind, message) {
    super(message);
    this.kind = kind;
  }
}

/**
 * @param {string} address
 * @param {RequestCache} cache
 * @param {(count: number) => void} [onBytes]
 */
export async function download(address, cache, onBytes) {
  const stop = new AbortController();
  const watch = deadline(STALL, () => stop.abort());
  const { origin } = new URL(address);
  /** @type {Uint8Array[]} */
  const parts = [];
  let count = 0;
  let forbidden = false;
  /** @param {SecurityPolicyViolationEvent} event */
  const notice = ({ disposition, effectiveDirective, blockedURI }) => {
    const ours = effectiveDirective === "connect-src" && blockedURI.startsWith(origin);
    forbidden ||= ours && disposition === "enforce";
  };
  watches.add(watch);
  document.addEventListener("securitypolicyviolation", notice);
  try {
    const response = await fetch(address, { signal: stop.signal, cache });
    const reader = response.ok ? response.body?.getReader() : undefined;
    if (!reader) {
      throw new DownloadError("missing", `is missing: the server answered ${response.status}`);
    }
    for (let part = await reader.read(); part.value; part = await reader.read()) {
      parts.push(part.value);
      count += part.value.length;
      for (const other of watches) other.restart();
      onBytes?.(count);
    }
    return joined(parts, count);
  } catch (error) {
    if (error instanceof DownloadError) throw error;
    if (stop.signal.aborted) throw new DownloadError("stalled", "has stalled");
    if (count) throw new DownloadError("cut", `is cut short: it ended after ${count} bytes`);
    // A policy's refusal looks like any failure, until the event that follows it.
    await new Promise((done) => setTimeout(done, 100));
    if (!forbidden) throw new DownloadError("unreachable", "could not be fetched");
    const advice = `Its host must add ${origin} to connect-src`;
    throw new DownloadError("forbidden", `is blocked by the content security policy. ${advice}`);
  } finally {
    watch.cancel();
    watches.delete(watch);
    document.removeEventListener("securitypolicyviolation", notice);
  }
}

/**
 * @param {Uint8Array[]} parts
 * @param {number} size
 */
function joined(parts, size) {
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
