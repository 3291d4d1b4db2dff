// One Python in one worker, as the page sees it.

import { addressOf, distrustAssets, toBase64, unpacked } from "./assets.js";

export const CORE_FILES = ["python.bin", "stdlib.bin", "pykin.bin", "lock.bin"];

/** Starting takes a few seconds. This is for a worker's script that never arrives. */
const START_LIMIT = 45000;

/** The worker has ended: it crashed, was stopped, or did not answer in time. */
export class Stopped extends Error {}

export class Interpreter {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Map<number, {resolve(value: unknown): void, reject(error: Error): void}>} */
  #waiting = new Map();
  #count = 0;
  /** @type {Stopped | undefined} */
  stopped;

  /**
   * @param {string} module The Python module whose `handle` answers calls.
   * @param {string[]} names The files that it needs.
   * @param {string} [packages] Where packages come from, if it may load any.
   */
  async start(module, names, packages) {
    try {
      // Unpacking here overlaps with the worker's own start.
      const [contents] = await Promise.all([Promise.all(names.map(unpacked)), this.#spawn()]);
      const files = Object.fromEntries(names.map((name, i) => [name, contents[i]]));
      await this.ask("start", { files, module, packages }, START_LIMIT, contents).catch((error) => {
        if (error !== this.stopped) distrustAssets();
        throw new Error(`Python could not start: ${error.message}`);
      });
    } catch (error) {
      this.stop("it could not start.");
      throw error;
    }
  }

  /**
   * @param {string} operation
   * @param {unknown} argument
   * @param {number} limit Milliseconds after which the worker is taken for dead.
   * @param {Transferable[]} [transfer]
   * @returns {Promise<any>}
   */
  ask(operation, argument, limit, transfer = []) {
    if (this.stopped) return Promise.reject(this.stopped);
    const id = ++this.#count;
    const timer = setTimeout(() => this.stop(`no answer came in ${limit / 1000} s.`), limit);
    this.#worker?.postMessage({ id, operation, argument }, transfer);
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject })).finally(
      () => {
        clearTimeout(timer);
        this.#waiting.delete(id);
      },
    );
  }

  /** @param {string} why */
  stop(why) {
    this.stopped ??= new Stopped(why);
    this.#worker?.terminate();
    for (const { reject } of this.#waiting.values()) reject(this.stopped);
  }

  async #spawn() {
    const worker = new Worker(await workerAddress(), { type: "module" });
    this.#worker = worker;
    if (this.stopped) worker.terminate();
    worker.onerror = (event) => {
      event.preventDefault();
      this.stop(event.message || "the file worker.js is missing, cut short or not allowed here.");
    };
    worker.onmessage = ({ data: { id, value, error, fatal } }) => {
      const request = this.#waiting.get(id);
      if (error === undefined) return request?.resolve(value);
      request?.reject(fatal ? new Stopped(error) : new Error(error));
      if (fatal) this.stop(error);
    };
  }
}

async function workerAddress() {
  if (BUILD.single) {
    // From file://, Chromium and WebKit start a module worker from data: but not from blob:.
    return `data:text/javascript;base64,${toBase64(new Uint8Array(await unpacked("worker.bin")))}`;
  }
  const address = addressOf("worker.js");
  if (new URL(address).origin === origin) return address;
  // A worker's script must be of the page's origin, but may import one from elsewhere.
  return `data:text/javascript,import ${encodeURIComponent(JSON.stringify(address))}`;
}
