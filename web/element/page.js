// What the element does when it is the whole page: it keeps the address, and talks to a parent.

/** @import { Report } from "../view.js" */
/** @import { Shell } from "./shell.js" */
import { offline } from "../runtime/offline.js";
import { Address, namesAField } from "./address.js";
import { placeOfPage } from "./place.js";

export class Page {
  /** @type {Report | undefined} */
  #report;
  #shell;
  /** The scene that the address gave, until another is written there. */
  #given = "";
  #address = new Address();
  #plainTitle = document.title;

  /**
   * @param {Shell} shell
   * @param {(values: Record<string, unknown>) => void} assign
   * @param {AbortSignal} signal
   */
  constructor(shell, assign, signal) {
    this.#shell = shell;
    const reopen = () => {
      if (location.hash && !holdsAScene(location.hash)) return; // A place on the page, such as #top.
      this.#address.leaveAsItIs();
      this.#expectWork();
      shell.ui.send({ id: "open", value: Page.link() });
    };
    /** @param {MessageEvent} event */
    const obey = ({ source, data }) => {
      if (source !== parent || parent === window) return;
      if (data?.type === "pykin-set") assign({ ...data.values });
      else if (data?.type === "pykin-get") this.#tellParent();
    };
    this.#expectWork();
    addEventListener("hashchange", reopen, { signal });
    addEventListener("message", obey, { signal });
    offline.addEventListener("change", () => shell.draw(), { signal });
  }

  /** The scene in the address, or else the one that was saved into this file. */
  static link() {
    const saved = document.querySelector("meta[name=pykin-scene]")?.getAttribute("content");
    const replaces = HAS_A_VALUE.test(location.hash) && !/^#student=[^&]*$/.test(location.hash);
    if (!saved || replaces) return location.search + location.hash;
    // A field in the address changes the saved scene. All else there is the host's own.
    const given = [location.search, location.hash].flatMap((text) => text.slice(1).split("&"));
    return `#${[saved, ...given.filter(namesAField)].join("&")}`;
  }

  /**
   * @param {Report} report
   * @param {boolean} opened Whether it is the address itself that gave this scene.
   */
  settled(report, opened) {
    if (!this.#report) setTimeout(() => offline.keep(), 200);
    this.#report = report;
    const { title } = this.#shell.view.chrome;
    document.title = title ? `${title} · pykin` : this.#plainTitle;
    this.#tellParent();
    // A link stays as it was given, damaged or not, until the scene changes.
    if (opened) this.#given = report.detail.scene;
    if (opened || (report.fields.worksheet && report.detail.scene === this.#given)) return;
    if (this.#shell.connection.isAboutToOpen) return;
    this.#given = "";
    const work = { ...this.#shell.ui.work, linked: report.fields.code };
    this.#address.write(report.detail.scene, { pykin: work });
  }

  /** The student's code replaces a task's own in the address, so history keeps which task it is. */
  #expectWork() {
    this.#shell.expectedWork = history.state?.pykin ?? { place: placeOfPage(Page.link()) };
  }

  #tellParent() {
    if (this.#report) this.tell("pykin-change", this.#report.detail);
  }

  /** @type {(type: string, detail: unknown) => void} */
  tell(type, detail) {
    if (parent !== window) parent.postMessage({ type, detail }, "*");
  }
}

const HAS_A_VALUE = /=|%(25)*3d/i;

/** @param {string} hash */
const holdsAScene = (hash) => HAS_A_VALUE.test(hash) || hash.slice(1).split("&").some(namesAField);
