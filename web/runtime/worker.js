// Runs Python. The page hands over every file, so this works the same from a site and from file://.

import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";

/** Pyodide asks for its files by address. This one is never looked up: `fetch` answers it. */
const HOME = "https://pykin.invalid/";

/** @type {import("pyodide").PyodideAPI} */
let pyodide;
/** @type {(request: string) => string} */
let handle;

const operations = {
  /** @param {{files: Record<string, ArrayBuffer>, module: string, packages?: string}} options */
  async start({ files, module, packages }) {
    const fetchForReal = self.fetch.bind(self);
    /** @type {Record<string, string>} */
    const own = {
      [`${HOME}pyodide.asm.wasm`]: "python.bin",
      [`${HOME}python_stdlib.zip`]: "stdlib.bin",
    };
    self.fetch = async (input, options) => {
      const name = own[String(input)];
      if (!name) return fetchForReal(input, options);
      const response = new Response(files[name], {
        headers: { "Content-Type": "application/wasm" },
      });
      delete files[name];
      return response;
    };
    const lock = JSON.parse(new TextDecoder().decode(files["lock.bin"]));
    const { warn } = console;
    // When the WebAssembly is refused, Pyodide only warns, and never settles.
    pyodide = await new Promise((resolve, reject) => {
      console.warn = (problem) => problem instanceof Error && reject(problem);
      loadPyodide({
        indexURL: HOME,
        createPyodideModule,
        lockFileContents: packages ? lock : { ...lock, packages: {} },
        packageBaseUrl: packages ?? HOME,
        enableRunUntilComplete: false,
        env: { MPLBACKEND: "agg" },
      }).then(resolve, reject);
    });
    console.warn = warn;
    for (const [name, path] of [
      ["pykin.bin", "/lib/pykin.whl"],
      ["library.bin", "/lib/library.zip"],
    ]) {
      if (files[name]) pyodide.FS.writeFile(path, new Uint8Array(files[name]), { canOwn: true });
    }
    pyodide.pyimport("sys").path.append("/lib/pykin.whl");
    handle = pyodide.pyimport(module).handle;
    // All that exists now is there to stay, so no collection during a drag need look at it.
    const gc = pyodide.pyimport("gc");
    gc.freeze();
    gc.enable();
  },

  /** @param {string} request */
  call: (request) => handle(request),

  /**
   * Load packages, and return what went wrong.
   * @param {string[]} names
   */
  async load(names) {
    /** @type {string[]} */
    const problems = [];
    const errorCallback = (/** @type {string} */ text) => void problems.push(text);
    await pyodide.loadPackage(names, { messageCallback() {}, errorCallback });
    return problems;
  },
};

/** @param {MessageEvent<{id: number, operation: keyof typeof operations, argument: never}>} event */
self.onmessage = async ({ data: { id, operation, argument } }) => {
  try {
    self.postMessage({ id, value: await operations[operation](argument) });
  } catch (error) {
    // An exception in Python leaves the interpreter sound. Anything else does not.
    const fatal = !(pyodide && error instanceof pyodide.ffi.PythonError);
    self.postMessage({ id, error: error instanceof Error ? error.message : String(error), fatal });
  }
};
