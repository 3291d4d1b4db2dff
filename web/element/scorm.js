// The course site that a SCORM 1.2 package runs in.

/** @import { Sheet } from "../view.js" */

/** @typedef {Record<string, (...values: string[]) => unknown>} Api */

/** @param {Window | null} start */
function apiAbove(start) {
  for (let frame = start; frame; frame = frame.parent === frame ? null : frame.parent) {
    try {
      const api = Reflect.get(frame, "API");
      if (api?.LMSInitialize) return /** @type {Api} */ (api);
    } catch {
      // That frame is of another origin.
    }
  }
  return undefined;
}

class CourseSite {
  /** @param {Api} api */
  constructor(api) {
    this.api = api;
    this.student =
      this.#get("cmi.core.student_id") || this.#get("cmi.core.student_name") || "guest";
    this.work = this.#get("cmi.suspend_data");
    // Left as it is, Moodle would call the attempt complete when it ends.
    if (["", "not attempted"].includes(this.#get("cmi.core.lesson_status"))) {
      this.#set("cmi.core.lesson_status", "incomplete");
    }
    this.#set("cmi.core.exit", "suspend");
    api.LMSCommit("");
    addEventListener("pagehide", () => api.LMSFinish(""), { once: true });
  }

  /**
   * Return whether the site took it.
   * @param {Sheet} sheet
   * @param {boolean} commit A site may lose what it is sent only as the page closes.
   */
  save({ work, percent, complete }, commit) {
    this.work = work;
    const taken = [this.#set("cmi.suspend_data", work)];
    if (percent !== null) {
      this.#set("cmi.core.score.min", "0");
      this.#set("cmi.core.score.max", "100");
      taken.push(this.#set("cmi.core.score.raw", String(percent)));
    }
    if (complete) this.#set("cmi.core.lesson_status", "completed");
    if (commit) taken.push(String(this.api.LMSCommit("")) === "true");
    return taken.every(Boolean);
  }

  /** @param {string} name */
  #get(name) {
    return String(this.api.LMSGetValue(name) ?? "");
  }

  /** @type {(name: string, value: string) => boolean} */
  #set(name, value) {
    return String(this.api.LMSSetValue(name, value)) === "true";
  }
}

/** @type {CourseSite | null | undefined} */
let site;

/** Return the course site. There is none unless this page is a package, and is running in one. */
export function courseSite() {
  if (site === undefined) {
    const isPackage = document.querySelector("meta[name=pykin-scorm]");
    const api = isPackage && (apiAbove(window) ?? apiAbove(opener) ?? apiAbove(top?.opener));
    // After a reload, a site refuses to begin again, with error 101, and yet carries on.
    const began =
      api && (String(api.LMSInitialize("")) === "true" || api.LMSGetValue("cmi.core.student_id"));
    site = api && began ? new CourseSite(api) : null;
  }
  return site;
}
