// The site's copy for use with no network, as the page sees it. service-worker.js keeps it.

import { addressOf } from "./assets.js";

/** Fires "change" when its state does. */
class Offline extends EventTarget {
  /** "ready" once this very page would open with no network. @type {"" | "ready" | "failed"} */
  state = "";
  #wanted = false;

  /** Only the site's own page asks for this. A guest leaves its host's caches alone. */
  async keep() {
    if (BUILD.single) return;
    try {
      // A sandboxed frame may not even look at the service worker.
      const registering = navigator.serviceWorker.register(addressOf("../sw.js"));
      this.#wanted = true;
      const kept = await filled(await registering);
      this.state = kept === addressOf(".") ? "ready" : "failed";
      this.dispatchEvent(new Event("change"));
    } catch {
      // This host or browser has no service workers, and nothing was promised.
    }
  }

  /**
   * Return a wheel that was kept at its first use.
   * @param {string} address
   */
  async wheel(address) {
    if (BUILD.single) return undefined;
    try {
      const response = await caches.match(address, { cacheName: shelfName() });
      return response && new Uint8Array(await response.arrayBuffer());
    } catch {
      return undefined;
    }
  }

  /**
   * @param {string} address
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  async keepWheel(address, bytes) {
    if (!this.#wanted) return;
    const packageOf = (/** @type {string} */ url) => url.split("/").at(-1)?.split("-")[0];
    try {
      const shelf = await caches.open(shelfName());
      for (const old of await shelf.keys()) {
        if (packageOf(old.url) === packageOf(address)) await shelf.delete(old);
      }
      await shelf.put(address, new Response(bytes));
    } catch {
      // With no room for it, the wheel is fetched again next time.
    }
  }
}

const shelfName = () => `pykin packages ${addressOf("../")}`;

/**
 * Have the newest service worker complete its copy, and return which build that is a copy of.
 * @param {ServiceWorkerRegistration} registration
 * @returns {Promise<string>}
 */
async function filled(registration) {
  if (!registration.installing) await registration.update().catch(() => {});
  const newest = registration.installing ?? registration.waiting;
  while (newest && newest.state !== "activated") {
    if (newest.state === "redundant") return "";
    await new Promise((done) => newest.addEventListener("statechange", done, { once: true }));
  }
  const { port1, port2 } = new MessageChannel();
  registration.active?.postMessage("fill", [port2]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
}

export const offline = new Offline();
