// The Python that all <pykin-arm> elements on a page share.

import { downloads, progressOf } from "./assets.js";
import { CORE_FILES, Interpreter } from "./interpreter.js";

/** Fires "change" when its progress or its problem does. */
class SharedPython extends EventTarget {
  /** @type {Promise<Interpreter> | undefined} */
  #starting;
  /** @type {Interpreter | undefined} */
  #running;
  problem = "";

  constructor() {
    super();
    downloads.addEventListener("progress", () => this.#running || this.#changed());
  }

  get progress() {
    return progressOf(CORE_FILES);
  }

  /** Return the interpreter, starting one if there is none or if it has died. */
  interpreter() {
    if (this.#running?.stopped) this.#starting = this.#running = undefined;
    this.#starting ??= this.#start();
    return this.#starting;
  }

  retry() {
    if (!this.problem) return;
    this.problem = "";
    this.#starting = undefined;
    this.#changed();
  }

  async #start() {
    const interpreter = new Interpreter();
    try {
      await interpreter.start("pykin.app", CORE_FILES);
    } catch (error) {
      this.problem = error instanceof Error ? error.message : String(error);
      this.#changed();
      throw error;
    }
    this.#running = interpreter;
    return interpreter;
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }
}

export const python = new SharedPython();
