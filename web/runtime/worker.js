// Runs Python. The page hands over every file, so this works the same from a site and from file://.

import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";

/** Pyodide asks for its files by address. This one is never looked up: `fetch` answers it. */
const HOME = "https://pykin.invalid/";

/**
 * The fence's policy stops requests, but engines have had holes: Firefox 140 lets a font's through.
 * So the ways to make one go too, and so does the way to a new worker that would have them again.
 */
const WAYS_OUT = [
  "EventSource",
  "FontFace",
  "SharedWorker",
  "WebSocket",
  "WebSocketStream",
  "WebTransport",
  "Worker",
  "XMLHttpRequest",
  "fetch",
  "importScripts",
];

/** @type {import("pyodide").PyodideAPI} */
let pyodide;
/** @type {(request: string) => string} */
let handle;
/** Files from the page that Pyodide has yet to ask for. @type {Map<string, BufferSource>} */
const handed = new Map();

/** @param {unknown} address */
async function fetchHanded(address) {
  const name = String(address).replace(HOME, "");
  const content = handed.get(name);
  if (!content) throw new TypeError("There is no network here.");
  handed.delete(name);
  return new Response(content, { headers: { "Content-Type": "application/wasm" } });
}

function closeWaysOut() {
  for (let scope = self; scope; scope = Object.getPrototypeOf(scope)) {
    for (const name of WAYS_OUT) Reflect.deleteProperty(scope, name);
  }
  self.fetch = fetchHanded;
}

const operations = {
  origin: () => self.origin,

  /** @param {{files: Record<string, ArrayBuffer>, module: string}} options */
  async start({ files, module }) {
    handed.set("pyodide.asm.wasm", files["python.bin"]);
    handed.set("python_stdlib.zip", files["stdlib.bin"]);
    delete files["python.bin"];
    delete files["stdlib.bin"];
    self.fetch = fetchHanded;
    const { warn } = console;
    // When the WebAssembly is refused, Pyodide only warns, and never settles.
    pyodide = await new Promise((resolve, reject) => {
      console.warn = (problem) => problem instanceof Error && reject(problem);
      loadPyodide({
        indexURL: HOME,
        createPyodideModule,
        lockFileContents: JSON.parse(new TextDecoder().decode(files["lock.bin"])),
        packageBaseUrl: HOME,
        enableRunUntilComplete: false,
        env: { MPLBACKEND: "agg" },
      }).then(resolve, reject);
    });
    console.warn = warn;
    closeWaysOut();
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
   * Load packages from their wheels, and return what went wrong.
   * @param {{packages: string[], files: Record<string, BufferSource>}} options
   */
  async load({ packages, files }) {
    for (const [name, content] of Object.entries(files)) handed.set(name, content);
    /** @type {string[]} */
    const problems = [];
    const errorCallback = (/** @type {string} */ text) => void problems.push(text);
    await pyodide.loadPackage(packages, { messageCallback() {}, errorCallback });
    return problems.join(" ");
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
