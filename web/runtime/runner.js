// A second Python, for students' code, so that ending it costs the page nothing.

import { addressOf } from "./assets.js";
import { CORE_FILES, Interpreter } from "./interpreter.js";

/**
 * @typedef {{output?: string, error?: string, line?: number, passed?: string, failed?: string,
 *   case?: number, figures?: string[], rows?: number[][], miss?: string, fault?: string,
 *   packages?: string[]}} Outcome
 */

const DISTRIBUTION = `https://cdn.jsdelivr.net/pyodide/v${BUILD.pyodide}/full/`;
const PACKAGE_LIMIT = 600000;

export class Runner {
  /** @type {Interpreter | undefined} */
  #interpreter;
  /** @type {Promise<void> | undefined} */
  #started;

  /**
   * Start Python if need be, and load the packages that the code imports.
   * @param {string} code
   * @param {(words: string) => void} tell
   * @returns {Promise<string>} Where packages came from, if not from this site.
   */
  async prepare(code, tell) {
    if (!this.#interpreter || this.#interpreter.stopped) {
      tell("Starting a Python for your code…");
      const source = BUILD.packages ? addressOf("../packages/") : DISTRIBUTION;
      this.#interpreter = new Interpreter();
      this.#started = this.#interpreter.start(
        "pykin.app.runner",
        [...CORE_FILES, "library.bin"],
        source,
      );
    }
    const interpreter = this.#interpreter;
    await this.#started;
    const { packages = [] } = await this.ask({ task: "needs", code }, 10000);
    if (!packages.length) return "";
    const names = packages.join(" and ");
    const from = BUILD.packages
      ? "this site"
      : `Pyodide's distribution at ${new URL(DISTRIBUTION).host}`;
    const advice = `It comes from ${from}, which needs a connection. The standard library and the rest of pykin work without one.`;
    if (!BUILD.packages && !navigator.onLine)
      throw new Error(`You are offline, so ${names} cannot be loaded. ${advice}`);
    tell(`Loading ${names} from ${from}…`);
    const problems = await interpreter.ask("load", packages, PACKAGE_LIMIT);
    if (problems.length) throw new Error(`${names} could not be loaded. ${advice}`);
    const { error } = await this.ask({ task: "warm", packages }, PACKAGE_LIMIT);
    if (error) throw new Error(`${names} could not be imported: ${error}`);
    return BUILD.packages ? "" : `${names} came from ${from}.`;
  }

  /**
   * @param {Record<string, unknown>} request
   * @param {number} limit Milliseconds after which the code is stopped.
   * @returns {Promise<Outcome>}
   */
  async ask(request, limit) {
    try {
      return JSON.parse(await this.#interpreter?.ask("call", JSON.stringify(request), limit));
    } catch (error) {
      this.stop(); // The code may have broken the interpreter, so the next run gets a new one.
      throw error;
    }
  }

  stop() {
    this.#interpreter?.stop("you pressed Stop.");
  }
}
