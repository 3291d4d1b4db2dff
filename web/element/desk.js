// A worksheet's side in the browser: fetching its text, and keeping the student's work.

/** @import { Ui } from "../common/ui.js" */
/** @import { Action, Reply, Sheet } from "../view.js" */
import { toBase64 } from "../runtime/assets.js";
import { deadline } from "../runtime/awake.js";
import { courseSite } from "./scorm.js";
import { keyOf, read, STUDENT, write } from "./stored-work.js";

const LARGEST_FILE = 1e6;
const UNSAVED =
  "This browser is not keeping your answers. Save the hand-in before you close the page: " +
  "you can drop it here later to carry on.";

export class Desk {
  /** @type {Sheet | undefined} */
  #sheet;
  #asked = "";
  #warned = false;
  #owesFocus = false;
  /** Where the work is stored. */
  #key = "";

  /** @param {Ui} ui */
  constructor(ui) {
    this.ui = ui;
  }

  /** @param {AbortSignal} signal */
  listen(signal) {
    /** @param {StorageEvent} event */
    const fromAnotherTab = ({ key, newValue: value }) => {
      if (value && this.#sheet?.work && key === this.#key)
        this.ui.send({ id: "sheet:merge", value });
    };
    addEventListener("storage", fromAnotherTab, { signal });
  }

  /**
   * Get what Python waits for, or store what has changed.
   * @param {Sheet | null} sheet
   * @param {Action} action
   * @param {Reply} reply
   */
  follow(sheet, action, reply) {
    const opens = ["open", "file", "worksheet"].includes(action.id) && !reply.error;
    const isNew = opens && Boolean(sheet?.awaits); // Python has forgotten what it was told.
    // Code is saved for each step and student apart.
    const step = sheet?.step
      ? JSON.stringify([sheet.title, sheet.step, sheet.varies && sheet.student])
      : undefined;
    if (step !== this.ui.work.step) this.ui.work = { ...this.ui.work, step, tasks: {} };
    const before = isNew ? undefined : this.#sheet;
    const asking = sheet?.awaits
      ? `${sheet.awaits} ${sheet.address} ${sheet.title} ${sheet.student}`
      : "";
    const isAsked = !isNew && asking === this.#asked;
    [this.#sheet, this.#asked] = [sheet ?? undefined, asking];
    if (!sheet || (asking && isAsked)) return;
    if (sheet.awaits === "text") this.#fetch(sheet.address);
    else if (sheet.awaits === "work") this.#resume(sheet);
    else if (sheet.work && sheet.work !== before?.work) this.#store(sheet, before);
  }

  /**
   * After drawing: show a new step from its top, and give back a focus that went with its control.
   * @param {boolean} turned Whether it is another step.
   * @param {boolean} hadFocus
   */
  keepPlace(turned, hadFocus) {
    const { root } = this.ui;
    const start = root.querySelector("[data-part=question], [role=tab][aria-selected=true]");
    this.#owesFocus ||= hadFocus && (turned || !root.activeElement);
    if (turned) root.querySelector(".panel")?.scrollTo(0, 0);
    const place = start ?? root.querySelector("[data-id='sheet:name']");
    if (!this.#owesFocus || !(place instanceof HTMLElement)) return;
    place.focus({ preventScroll: !turned });
    this.#owesFocus = false;
  }

  /** @param {string} address */
  async #fetch(address) {
    const stop = new AbortController();
    const slow = deadline(20000, () => stop.abort());
    const answer = { id: "sheet:fetched", value: "", problem: "" };
    try {
      const response = await fetch(address, { signal: stop.signal, cache: "no-cache" });
      const content = await response.arrayBuffer();
      answer.value = toBase64(new Uint8Array(content.slice(0, LARGEST_FILE)));
      if (!response.ok) answer.problem = `could not be loaded: its host says ${response.status}.`;
    } catch {
      answer.problem =
        "could not be loaded. The connection is down, its host does not allow other sites to " +
        "read it (CORS), or this page is a file: then drop the worksheet on it.";
    }
    slow.cancel();
    if (this.#sheet?.address === address) this.ui.send(answer);
  }

  /** @param {Sheet} sheet */
  #resume({ title, student: given, named, varies }) {
    const site = courseSite();
    if (site) {
      this.ui.send({
        id: "sheet:resume",
        value: site.work,
        student: site.student,
        courseSite: true,
      });
      return;
    }
    if (given && !named) write(STUDENT, given);
    const student = given || (read(STUDENT) ?? "");
    this.#key = keyOf(title, student);
    // What was answered before a name was given becomes that student's.
    const nameless = student && !varies && !read(this.#key) && read(keyOf(title, ""));
    if (nameless) {
      write(this.#key, nameless);
      write(keyOf(title, ""), "");
    }
    this.ui.send({ id: "sheet:resume", value: read(this.#key), student });
  }

  /**
   * @param {Sheet} sheet
   * @param {Sheet | undefined} before
   */
  #store(sheet, before) {
    const site = courseSite();
    if (site) {
      const isDraft = sheet.answered === before?.answered && sheet.step === before.step;
      if (site.save(sheet, !isDraft)) return;
      this.ui.notify(
        "Your course site did not take that answer. Check the connection: the next answer sends it again.",
      );
    } else if (!write(this.#key, sheet.work) && sheet.answered && !this.#warned) {
      this.#warned = true;
      this.ui.notify(UNSAVED);
    }
  }
}
