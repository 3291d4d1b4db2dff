// All that happens inside one element's shadow root: views come in, actions go out.

import { prefersDark, sheet } from "../common/appearance.js";
import { acceptFiles, copy, save } from "../common/files.js";
import { letterOf } from "../common/keys.js";
import { paint, watchForTranslation } from "../common/painting.js";
/** @import { Action, Reply, Report, View } from "../view.js" */
/** @import { Work } from "../common/ui.js" */
import { Ui } from "../common/ui.js";
import { python } from "../runtime/python.js";
import { Stage } from "../stage/stage.js";
import { Connection } from "./connection.js";
import { Desk } from "./desk.js";
import { linkQuantities } from "./highlight.js";
import { keepUsedKeys } from "./keyboard.js";
import { layout } from "./layout.js";
import { OfflineCopy } from "./offline-copy.js";
import { Projector } from "./projector.js";

/**
 * Laying out and painting the panel is most of what a move would cost. So in a drag it follows this
 * often, in milliseconds, and once the pointer has rested this long.
 */
const [PANEL_PACE, REST] = [200, 80];

export class Shell {
  view = FIRST_VIEW;
  /** Whether the scene is one that only Python can draw, and Python has not yet. */
  blank = false;
  answered = false;
  isPage = false;
  /** @type {string[]} */
  notices = [];
  hint = "";
  spoken = "";
  /** Where the next scene that opens is, and what is known of its tasks. @type {Partial<Work>} */
  expectedWork = {};
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #speaking;
  #trouble = "";
  /** @type {Action | undefined} */
  #unsettled;
  /** The latest part of a drag that is still going on. @type {Action | undefined} */
  #drag;
  /** @type {string[]} */
  #refusal = [];
  #redraw = () => this.draw();
  #resume = () => {
    if (this.#started && !python.problem && !this.#trouble) this.connection.resume();
    if (python.problem || !this.root.firstElementChild) this.draw();
    else this.#frame ||= requestAnimationFrame(this.#redraw);
  };
  #started = false;
  #frame = 0;
  #panelDue = 0;
  #drawnAt = 0;

  /**
   * @param {HTMLElement} host
   * @param {(report: Report, action: Action) => void} onSettled
   * @param {(detail: Record<string, unknown>) => void} onAnswer
   */
  constructor(host, onSettled, onAnswer) {
    this.onAnswer = onAnswer;
    this.host = host;
    this.onSettled = onSettled;
    this.root = host.attachShadow({ mode: "open" });
    this.root.adoptedStyleSheets = [sheet];
    this.connection = new Connection(
      (view, reply, action) => this.#receive(view, reply, action),
      (text) => {
        if (this.connection.broken) this.#trouble = text;
        this.notify(this.#trouble ? [] : [text]);
      },
      (busy) => {
        this.stage.asking = busy;
      },
    );
    /** @param {Action} action */
    const send = (action) => this.connection.send(action);
    const notify = (/** @type {string} */ text) => this.notify([text]);
    this.ui = new Ui(this.root, send, this.#redraw, notify);
    this.stage = new Stage(send, (text) => this.#say(text), this.#redraw);
    this.offlineCopy = new OfflineCopy(this.ui);
    this.desk = new Desk(this.ui);
    this.projector = new Projector(host, send, this.#redraw);
    watchForTranslation(this.root);
    this.highlight = linkQuantities(this.root);
  }

  get problem() {
    return python.problem || this.#trouble;
  }

  get state() {
    return this.problem ? "failed" : this.answered ? "ready" : "loading";
  }

  /**
   * Show the first picture. The default scene was computed by pykin when the site was built.
   * @param {string} link
   * @param {boolean} isPage Whether the element is the whole page, not a part of someone's.
   * @param {AbortSignal} signal
   */
  attach(link, isPage, signal) {
    this.isPage = isPage;
    this.stage.ownsGestures = isPage && window.top === window;
    if (!this.answered) this.expect(link);
    const scope = isPage ? document : this.root;
    scope.addEventListener("keydown", (event) => this.#undoByKey(event), { signal });
    if (!isPage) keepUsedKeys(this.root, signal);
    acceptFiles(scope, this.ui, signal);
    this.stage.watch(this.root, signal);
    this.desk.listen(signal);
    python.addEventListener("change", this.#resume, { signal });
    prefersDark.addEventListener("change", this.#redraw, { signal });
    signal.addEventListener("abort", () => {
      this.#started = false;
      this.connection.close();
      this.ui.close();
    });
    if (isPage) this.start();
    else this.draw();
  }

  /**
   * Set the scene that Python will open. Only hints are taken from it, against a jump in layout.
   * @param {string} link
   */
  expect(link) {
    this.connection.link = link;
    this.blank = /=|%3d|%253d/i.test(link);
    const theme = link.match(/\btheme=(dark|light)\b/)?.[1] ?? "auto";
    const panel = !/\bpanel=(0|false|no)\b/.test(link);
    const projector = /\bprojector=(1|true|yes)\b/.test(link);
    this.view = { ...FIRST_VIEW, chrome: { ...FIRST_VIEW.chrome, theme, panel, projector } };
  }

  start() {
    this.#started = true;
    this.#resume();
  }

  retry() {
    this.#trouble = "";
    python.retry();
    this.start();
  }

  /** @param {string[]} notices */
  notify(notices) {
    this.notices = notices;
    this.draw();
  }

  /** @param {boolean} [inPassing] Whether it is in the middle of a drag, when the layout stays. */
  draw(inPassing = false) {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#panelDue);
    this.#frame = 0;
    this.#drawnAt = performance.now();
    paint(layout(this), this.root);
    if (!inPassing) this.stage.measure();
    this.stage.show(this.blank ? undefined : this.view, this.answered);
    this.highlight();
    if (this.host.dataset.state !== this.state) this.host.dataset.state = this.state;
  }

  /**
   * @param {View} view
   * @param {Reply} reply
   * @param {Action} action
   */
  #receive(view, reply, action) {
    const before = this.view;
    const first = !this.answered;
    this.view = view;
    this.blank = false;
    this.answered = true;
    if (action.id === "open" && !action.again) this.#beginWork(view.chrome.title);
    const turned = view.sheet?.step !== before.sheet?.step;
    if (reply.notices) this.notices = reply.notices;
    if (action.id !== "work" && action.id !== "student") {
      this.#drag = action.live ? action : undefined;
      this.hint = reply.hint ?? "";
      const field = this.root.querySelector(`[data-id="${CSS.escape(action.id)}"]`);
      this.ui.answered(action, field ? reply.error : undefined, this.connection.idle);
      // A refusal goes with the next action. What a link or file lacked stays until it is dismissed.
      if (this.notices === this.#refusal) this.notices = [];
      if (reply.error && !field) this.notices = this.#refusal = [reply.error.text];
    }
    this.desk.follow(view.sheet, action, reply);
    if (reply.answer) this.onAnswer(reply.answer);
    const { download } = reply;
    if (download?.copy) copy(download.copy, download.name, this.ui);
    else if (download) save(download.name, new Blob([download.text], { type: download.type }));
    if (this.#drag || action.live) return this.#drawSoon(this.#drag ?? action);
    const isFresh = action.id === "open" || action.id === "file" || turned;
    const hadFocus = Boolean(this.root.activeElement);
    if (isFresh) this.stage.director.showsWhole = false;
    this.draw();
    if (view.sheet || before.sheet) this.desk.keepPlace(turned, hadFocus);
    if (isFresh) this.stage.director.refit();
    else if (view.report !== before.report || view.world.framed) this.stage.director.follow();
    if (first || view.chrome.lesson !== before.chrome.lesson) this.#revealTab();
    if (!first && (view.status !== before.status || view.report !== before.report)) {
      this.#say(`${view.status.text} ${view.status.posed ? view.report.spoken : ""}`);
    }
    if (first || view.report !== before.report || action.id === "assign") this.#settle(action);
  }

  /**
   * The host and the address hear only of final answers, as the outcome of the action that asked.
   * @param {Action} action
   */
  #settle(action) {
    const cause = action.id === "work" ? (this.#unsettled ?? action) : action;
    this.#unsettled = this.view.report.provisional ? cause : undefined;
    if (!this.#unsettled) this.onSettled(this.view.report, cause);
  }

  /** @param {string} title */
  #beginWork(title) {
    const { place } = this.ui.work;
    this.ui.work = { place, title, tasks: {}, ...this.expectedWork };
    this.expectedWork = {};
  }

  /**
   * The stage follows every move. The panel does so once a frame if the hand is on it, or if a
   * student's arm depends on it, and otherwise about as often as numbers can be read.
   * @param {Action} action
   */
  #drawSoon(action) {
    const rest = () => this.draw(true);
    this.stage.show(this.view, true);
    if (action.point && this.view.chrome.lesson !== "practice") {
      const left = this.#drawnAt + PANEL_PACE - performance.now();
      clearTimeout(this.#panelDue);
      this.#panelDue = window.setTimeout(rest, Math.min(left, REST));
    } else {
      this.#frame ||= requestAnimationFrame(rest);
    }
  }

  /** By hand, since scrollIntoView would scroll the host page too. */
  #revealTab() {
    const tab = this.root.querySelector("[role=tab][aria-selected=true]");
    if (!(tab instanceof HTMLElement) || !tab.parentElement) return;
    const spare = tab.parentElement.clientWidth - tab.offsetWidth;
    tab.parentElement.scrollLeft = tab.offsetLeft - spare / 2;
  }

  /**
   * Tell a screen reader, once a run of key presses has paused.
   * @param {string} text
   */
  #say(text) {
    clearTimeout(this.#speaking);
    this.#speaking = setTimeout(() => {
      this.spoken = text;
      this.draw();
    }, 250);
  }

  /** @param {Event} event */
  #undoByKey(event) {
    if (!(event instanceof KeyboardEvent) || !(event.ctrlKey || event.metaKey)) return;
    const key = letterOf(event);
    if ((key !== "z" && key !== "y") || event.defaultPrevented || this.ui.isTyping(event)) return;
    event.preventDefault();
    this.ui.send({ id: key === "y" || event.shiftKey ? "redo" : "undo" });
  }
}
