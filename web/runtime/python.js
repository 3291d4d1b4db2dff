// The Python that all <pykin-arm> elements on a page share.

import { addressOf, downloads, progressOf } from "./assets.js";
import { CORE_FILES, Interpreter, workerAsData } from "./interpreter.js";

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
      await interpreter.start("pykin.app", CORE_FILES, ownWorker);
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

/**
 * This worker has the host's origin, so it runs pykin's own code and never a student's.
 * @type {import("./interpreter.js").Spawn}
 */
async function ownWorker(onMessage, onCrash, signal) {
  const address = await workerAddress();
  signal.throwIfAborted();
  const worker = new Worker(address, { type: "module" });
  signal.addEventListener("abort", () => worker.terminate());
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onCrash(event.message || "the file worker.js is missing, cut short or not allowed here.");
  };
  return worker;
}

function workerAddress() {
  if (BUILD.single) return workerAsData();
  const address = addressOf("worker.js");
  if (new URL(address).origin === origin) return address;
  // A worker's script must be of the page's origin, but may import one from elsewhere.
  return `data:text/javascript,import ${encodeURIComponent(JSON.stringify(address))}`;
}

export const python = new SharedPython();
