// The page's address: keeping the scene in it, and the part of it that is the host's.

/** Older Safari refuses more than 100 changes of address in 30 seconds. Sixty may come quickly. */
const PACE = { window: 30000, burst: 60, quick: 110, slow: 1000 };
/** A refusal passes with that window, unless it is a sandbox's. */
const MOST_TRIES = 40;

export class Address {
  /** When it was written, within the last window. @type {number[]} */
  #times = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #lastSeen = location.href;

  /**
   * Put a scene in the address, now or as soon as the browser allows.
   * @param {string} link
   * @param {unknown} state
   * @param {number} [tries]
   */
  write(link, state, tries = 1) {
    // If someone else has changed it, the event that says so may still be on its way.
    const hasMoved = location.href !== this.#lastSeen;
    this.leaveAsItIs();
    const now = performance.now();
    this.#times = this.#times.filter((time) => now - time < PACE.window);
    const gap = this.#times.length < PACE.burst ? PACE.quick : PACE.slow;
    const wait = (this.#times.at(-1) ?? -Infinity) + gap - now;
    if (hasMoved || wait > 0) {
      this.#timer = setTimeout(() => this.write(link, state, tries), hasMoved ? gap : wait);
    } else if (replaced(link, state)) {
      this.#times.push(now);
      this.#lastSeen = location.href;
    } else if (tries < MOST_TRIES) {
      this.#timer = setTimeout(() => this.write(link, state, tries + 1), PACE.slow);
    }
  }

  leaveAsItIs() {
    clearTimeout(this.#timer);
    this.#lastSeen = location.href;
  }
}

/**
 * Safari refuses with an error, and Chromium in silence.
 * @param {string} link
 * @param {unknown} state
 */
function replaced(link, state) {
  try {
    const address = new URL(`#${link}`, location.href);
    history.replaceState(state, "", address);
    return location.hash === address.hash;
  } catch {
    return false;
  }
}

/** @param {string} part Such as "target=1,2". */
export const namesAField = (part) => BUILD.fields.includes(part.split("=")[0]);

/** This page's address without its scene. A query stays, unless all of it is the scene's. */
export function home() {
  const parts = location.search.slice(1).split("&");
  const isOurs = parts.every((part) => !part || part.startsWith("v=") || namesAField(part));
  return location.href.split(isOurs ? /[?#]/ : "#")[0];
}
