// What the element does when it is the whole page: it keeps the address, and talks to a parent.

/** @import { Report } from "../view.js" */
/** @import { Shell } from "./shell.js" */
import { keepForOffline } from "../runtime/offline.js";

export class Page {
  /** @type {Report | undefined} */
  #report;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #writtenAt = -Infinity;
  #plainTitle = document.title;

  /**
   * @param {Shell} shell
   * @param {(values: Record<string, unknown>) => void} assign
   * @param {AbortSignal} signal
   */
  constructor(shell, assign, signal) {
    const reopen = () => shell.ui.send({ id: "open", value: Page.link() });
    /** @param {MessageEvent} event */
    const obey = ({ source, data }) => {
      if (source !== parent || parent === window) return;
      if (data?.type === "pykin-set") assign({ ...data.values });
      else if (data?.type === "pykin-get") this.#tellParent();
    };
    addEventListener("hashchange", reopen, { signal });
    addEventListener("message", obey, { signal });
  }

  /** The scene in the address, or else the one that was saved into this file. */
  static link() {
    const saved = document.querySelector("meta[name=pykin-scene]")?.getAttribute("content");
    const given = location.search + location.hash;
    return saved && !location.hash.includes("=") ? `#${saved}${given.replace(/^./, "&")}` : given;
  }

  /**
   * @param {Report} report
   * @param {boolean} opened Whether it is the address itself that gave this scene.
   */
  settled(report, opened) {
    if (!this.#report) setTimeout(keepForOffline, 200);
    this.#report = report;
    document.title = report.fields.title ? `${report.fields.title} · pykin` : this.#plainTitle;
    this.#tellParent();
    clearTimeout(this.#timer);
    // A link stays as it was given, damaged or not, until the scene changes.
    if (opened) return;
    // Safari refuses more than 100 changes of address in 10 seconds.
    const wait = this.#writtenAt + 110 - performance.now();
    if (wait > 0) this.#timer = setTimeout(() => this.#write(report), wait);
    else this.#write(report);
  }

  /** @param {Report} report */
  #write(report) {
    this.#writtenAt = performance.now();
    try {
      history.replaceState(null, "", `#${report.detail.scene}`);
    } catch {
      // A sandboxed frame has no address of its own to keep.
    }
  }

  #tellParent() {
    if (parent === window || !this.#report) return;
    parent.postMessage({ type: "pykin-change", detail: this.#report.detail }, "*");
  }
}
