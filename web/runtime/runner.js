// A second Python, for students' code: fenced off from the host, and ended at no cost to the page.

/** @import { Outcome } from "./outcome.js" */
import { DownloadError } from "./download.js";
import { fenced } from "./fence.js";
import { CORE_FILES, Interpreter } from "./interpreter.js";
import { checked } from "./outcome.js";
import { fetchWheel, holdings, wheelsOf } from "./packages.js";

/** For unpacking and importing a package. Its download has no limit while bytes arrive. */
const IMPORT_LIMIT = 120000;

export class Runner {
  /** @type {Interpreter | undefined} */
  #interpreter;
  /** The packages and the wheels that this interpreter has been given. @type {Set<string>} */
  #loaded = new Set();
  #interrupt = () => {};
  /** Where packages came from, if not from here. */
  source = "";

  /**
   * @param {ParentNode} parent Where the fence's frame is kept.
   * @param {(words: string) => void} tell What it is doing.
   */
  constructor(parent, tell) {
    this.parent = parent;
    this.tell = tell;
  }

  /** Start Python, unless it is running. */
  async prepare() {
    this.source = "";
    if (this.#interpreter && !this.#interpreter.stopped) return;
    this.tell("Starting a Python for your code…");
    this.#loaded.clear();
    this.#interpreter = new Interpreter();
    const files = [...CORE_FILES, "library.bin"];
    await this.#interpreter.start("pykin.app.runner", files, fenced(this.parent));
  }

  /**
   * Ask, and ask again if the code turned out to need a package.
   * @param {Record<string, unknown>} request
   * @param {number} limit Milliseconds after which the code is stopped.
   * @returns {Promise<Outcome>}
   */
  async ask(request, limit) {
    const { packages = [], ...outcome } = await this.#call(request, limit);
    const missing = packages.filter((name) => !this.#loaded.has(name));
    if (!missing.length) return outcome;
    await this.#load(missing);
    this.tell("Running…");
    return this.ask(request, limit);
  }

  stop() {
    this.#interpreter?.stop("you pressed Stop.");
    this.#interrupt();
  }

  /**
   * @param {Record<string, unknown>} request
   * @param {number} limit
   */
  async #call(request, limit) {
    try {
      return checked(await this.#interpreter?.ask("call", JSON.stringify(request), limit));
    } catch (error) {
      this.stop(); // The code may have broken the interpreter, so the next run gets a new one.
      throw error;
    }
  }

  /** @param {string[]} packages */
  async #load(packages) {
    const interpreter = this.#interpreter;
    const names = packages.join(" and ");
    /** @type {Promise<never>} */
    const interrupted = new Promise((_, reject) => {
      this.#interrupt = () => reject(interpreter?.stopped);
    });
    const files = await Promise.race([this.#fetch(packages, names), interrupted]);
    const problem = await interpreter?.ask("load", { packages, files }, IMPORT_LIMIT);
    const { error } = await this.#call({ task: "warm", packages }, IMPORT_LIMIT);
    if (error) {
      this.stop();
      const why = typeof problem === "string" && problem ? problem.slice(0, 500) : error;
      throw new Error(`${names} could not be imported: ${why}`);
    }
    for (const name of [...packages, ...Object.keys(files)]) this.#loaded.add(name);
  }

  /**
   * @param {string[]} packages
   * @param {string} names
   */
  async #fetch(packages, names) {
    const [all, sizeHere] = await Promise.all([wheelsOf(packages), holdings()]);
    const wheels = all.filter(({ file }) => !this.#loaded.has(file));
    const isHere = wheels.every(sizeHere);
    const here = BUILD.single ? "this file" : "this site";
    const from = isHere ? here : `Pyodide's distribution at ${new URL(BUILD.distribution).host}`;
    this.tell(`Loading ${names} from ${from}…`);
    const fetched = wheels.map(async (wheel) => {
      const bytes = await fetchWheel(wheel, sizeHere(wheel) > 0).catch((error) => {
        throw error instanceof DownloadError ? explained(error, wheel.file, names, from) : error;
      });
      return /** @type {const} */ ([wheel.file, bytes]);
    });
    const files = Object.fromEntries(await Promise.all(fetched));
    if (!isHere) this.source = `${names} came from ${from}.`;
    return files;
  }
}

/**
 * @param {DownloadError} error
 * @param {string} file
 * @param {string} names
 * @param {string} from
 */
function explained({ kind, message }, file, names, from) {
  if (kind !== "unreachable") {
    const orElse = kind === "forbidden" ? ", or export pykin with --packages" : "";
    return new Error(`${names} could not be loaded: ${file} ${message}${orElse}.`);
  }
  const what = navigator.onLine ? `${names} could not` : `You are offline, so ${names} cannot`;
  return new Error(
    `${what} be loaded. It comes from ${from}, which needs a connection. ` +
      "The standard library and the rest of pykin work without one.",
  );
}
