// One element's line to Python: one request in flight, and a scene that outlives the worker.

/** @import { Action, Reply, View } from "../view.js" */
import { Stopped } from "../runtime/interpreter.js";
import { python } from "../runtime/python.js";
import { changed } from "./delta.js";

/** An answer takes milliseconds. One that takes this long has died with its worker. */
const LIMIT = 8000;
const LIMIT_FOR_FILES = 60000;

/** In a drag, long work waits this many milliseconds for the next move, but gets a turn this often. */
const [LULL, TURN] = [50, 200];

let sessions = 0;

export class Connection {
  #session = ++sessions;
  /** @type {Action[]} */
  #queue = [];
  /** The interpreter that holds this scene. @type {object | undefined} */
  #holder;
  /** @type {View | undefined} */
  #view;
  #running = false;
  #busy = false;
  #open = false;
  #deaths = 0;
  #isDragging = false;
  #workedAt = 0;
  #wake = () => {};
  /** The last whole scene, from which a new worker carries on. */
  link = "";

  /**
   * @param {(view: View, reply: Reply, action: Action) => void} onReply
   * @param {(text: string) => void} onTrouble
   * @param {(busy: boolean) => void} onBusy
   */
  constructor(onReply, onTrouble, onBusy) {
    this.onBusy = onBusy;
    this.onReply = onReply;
    this.onTrouble = onTrouble;
  }

  /** Whether every action has been answered. */
  get idle() {
    return this.#queue.length === 0;
  }

  /** Whether another scene is waiting to replace this one. */
  get isAboutToOpen() {
    return this.#queue.some((action) => action.id === "open");
  }

  /** Start, or carry on after a failure. */
  resume() {
    this.#open = true;
    this.#run();
  }

  /** Free the scene in Python. `resume` brings it back. */
  close() {
    this.#open = false;
    this.#run();
  }

  /** @param {Action} action */
  send(action) {
    // A newer part of a drag replaces the one that is waiting, unless that one began the drag.
    for (let i = this.#queue.length - 1; this.#queue[i]?.live; i--) {
      if (this.#queue[i].id === action.id && !this.#queue[i].first) this.#queue.splice(i, 1);
    }
    this.#queue.push(action);
    this.#isDragging = Boolean(action.live && action.point);
    this.#wake();
    this.#run();
  }

  async #run() {
    if (this.#running) return;
    this.#running = true;
    this.onBusy(true);
    try {
      while (this.#open ? !this.#holder || this.#queue.length || this.#busy : this.#holder) {
        const interpreter = await python.interpreter().catch(() => undefined);
        if (!interpreter) break;
        if (this.#isDragging && !this.#queue.length) await this.#lull();
        await this.#exchange(interpreter, this.#next(interpreter));
      }
    } finally {
      this.#running = false;
      this.onBusy(false);
    }
  }

  async #lull() {
    if (performance.now() - this.#workedAt < TURN) {
      await new Promise((done) => {
        this.#wake = () => done(undefined);
        setTimeout(this.#wake, LULL);
      });
    }
    if (this.#queue.length) return;
    this.#workedAt = performance.now();
    this.#isDragging = false;
  }

  /**
   * @param {object} interpreter
   * @returns {Action}
   */
  #next(interpreter) {
    if (!this.#open) {
      this.#holder = undefined;
      return { id: "close" };
    }
    if (this.#holder === interpreter) return this.#queue.shift() ?? { id: "work" };
    this.#holder = interpreter;
    return { id: "open", value: this.link, again: Boolean(this.#view) };
  }

  /**
   * @param {import("../runtime/interpreter.js").Interpreter} interpreter
   * @param {Action} action
   */
  async #exchange(interpreter, action) {
    const request = JSON.stringify({ session: this.#session, action });
    const limit = ["file", "open"].includes(action.id) ? LIMIT_FOR_FILES : LIMIT;
    /** @type {Reply} */
    let reply;
    try {
      reply = JSON.parse(await interpreter.ask("call", request, limit));
    } catch (error) {
      return this.#recover(action, /** @type {Error} */ (error));
    }
    if (action.id !== "open") this.#deaths = 0;
    this.#busy = reply.busy ?? false;
    if (!reply.view) return;
    const view = /** @type {View} */ (changed(this.#view, reply.view));
    this.#view = view;
    this.link = view.report.detail.scene;
    this.onReply(view, reply, action);
  }

  /**
   * Reopen the last whole scene. An action gets a second chance if the worker died under it.
   * @param {Action} action
   * @param {Error} error
   */
  #recover(action, error) {
    const again = error instanceof Stopped && ++this.#deaths < 2;
    this.#holder = undefined;
    this.#busy = false;
    if (again && !["open", "close", "work"].includes(action.id)) this.#queue.unshift(action);
    if (again) return;
    if (!(error instanceof Stopped)) console.error(error);
    const why = error.message.trim().split("\n").at(-1);
    // Opening the scene again would only fail again.
    if (action.id === "open" || action.id === "work") this.#open = false;
    this.onTrouble(`Python could not finish that: ${why}`);
  }

  /** Whether it gave up on the scene itself. */
  get broken() {
    return !this.#open && !this.#holder;
  }
}
