// node tools/compile.js FOLDER: run in_pyodide.py in Pyodide, on the wheel in that folder.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadPyodide } from "pyodide";

const folder = process.argv[2];
// Without the columns that tracebacks underline, the bytecode is a sixth smaller.
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0", PYTHONNODEBUGRANGES: "1" } });
pyodide.FS.mkdirTree("/out");
for (const name of readdirSync(folder)) {
  pyodide.FS.writeFile(`/out/${name}`, readFileSync(join(folder, name)));
}
pyodide.FS.writeFile("/out/at_start.py", readFileSync(new URL("at_start.py", import.meta.url)));
try {
  pyodide.runPython(readFileSync(new URL("in_pyodide.py", import.meta.url), "utf8"));
} catch (error) {
  // Left uncaught, it would print all of Pyodide's one-line source too.
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
for (const name of ["stdlib.zip", "library.zip", "pykin.zip", "first.json"]) {
  writeFileSync(join(folder, name), pyodide.FS.readFile(`/out/${name}`));
}
