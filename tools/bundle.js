// node tools/bundle.js JOB.json: run esbuild with the options in that file, and replace them with
// a description of what it wrote.

import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const file = process.argv[2];
const job = JSON.parse(readFileSync(file, "utf8"));
const { metafile } = await build({
  bundle: true,
  minify: true,
  metafile: true,
  format: "esm",
  target: ["chrome112", "firefox113", "safari16.4"],
  legalComments: "none",
  logLevel: "error",
  loader: { ".css": "text", ".woff2": "binary" },
  external: ["node:*", "ws"],
  ...job,
  // Temml would refuse to work in a host's page that has no doctype, though MathML is fine there.
  define: { "document.compatMode": '"CSS1Compat"', ...job.define },
});
writeFileSync(file, JSON.stringify(metafile?.outputs));
