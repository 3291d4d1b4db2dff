// One Python in one worker, as the page sees it.

import { distrustAssets, toBase64, unpacked } from "./assets.js";
import { deadline } from "./awake.js";

/**
 * Start a worker, which ends when `signal` does.
 * @callback Spawn
 * @param {(data: any) => void} onMessage
 * @param {(why: string) => void} onCrash
 * @param {AbortSignal} signal
 * @returns {Promise<{postMessage(message: unknown, transfer: Transferable[]): void}>}
 */

export const CORE_FILES = ["python.bin", "stdlib.bin", "pykin.bin", "lock.bin"];

/** Starting takes a few seconds. This is for a worker's script that never arrives. */
const START_LIMIT = 45000;

/** The worker has ended: it crashed, was stopped, or did not answer in time. */
export class Stopped extends Error {}

export class Interpreter {
  /** @type {Awaited<ReturnType<Spawn>> | undefined} */
  #worker;
  #life = new AbortController();
  /** @type {Map<number, {resolve(value: unknown): void, reject(error: Error): void}>} */
  #waiting = new Map();
  #count = 0;
  /** @type {Stopped | undefined} */
  stopped;

  /**
   * @param {string} module The Python module whose `handle` answers calls.
   * @param {string[]} names The files that it needs.
   * @param {Spawn} spawn
   */
  async start(module, names, spawn) {
    try {
      // Unpacking here overlaps with the worker's own start.
      const [contents, worker] = await Promise.all([
        Promise.all(names.map(unpacked)),
        spawn(this.#receive.bind(this), this.stop.bind(this), this.#life.signal),
      ]);
      this.#worker = worker;
      const files = Object.fromEntries(names.map((name, i) => [name, contents[i]]));
      await this.ask("start", { files, module }, START_LIMIT, contents).catch((error) => {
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
    const watch = deadline(limit, () => this.stop(`no answer came in ${limit / 1000} s.`));
    this.#worker?.postMessage({ id, operation, argument }, transfer);
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject })).finally(
      () => {
        watch.cancel();
        this.#waiting.delete(id);
      },
    );
  }

  /** @param {string} why */
  stop(why) {
    this.stopped ??= new Stopped(why);
    this.#life.abort(this.stopped);
    for (const { reject } of this.#waiting.values()) reject(this.stopped);
  }

  /** @param {any} message From a student's worker, it can be anything. */
  #receive(message) {
    const request = this.#waiting.get(message?.id);
    if (!request) return this.stop("it sent the page a message that nothing had asked for.");
    if (message.error === undefined) return request.resolve(message.value);
    const error = typeof message.error === "string" ? message.error.slice(-4000) : "it failed.";
    request.reject(message.fatal ? new Stopped(error) : new Error(error));
    if (message.fatal) this.stop(error);
  }
}

/** From file://, Chromium and WebKit start a module worker from data: but not from blob:. */
export async function workerAsData() {
  return `data:text/javascript;base64,${toBase64(new Uint8Array(await unpacked("worker.bin")))}`;
}
