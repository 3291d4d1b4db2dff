// The one script that a page includes. It is plain and small, so that even a browser which cannot
// run pykin can say so.

import { deadline } from "./runtime/awake.js";

/** @param {string} words */
function fail(words) {
  const show = () => {
    for (const arm of document.querySelectorAll("pykin-arm:not(:defined)")) {
      const message = document.createElement("p");
      const retry = document.createElement("button");
      retry.textContent = "Try again";
      retry.onclick = () => location.reload();
      message.setAttribute("role", "alert");
      message.append(`${words} `, retry);
      arm.textContent = "";
      arm.append(message);
      arm.setAttribute("data-state", "failed");
    }
  };
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", show);
  else show();
}

const needs = ["WebAssembly", "DecompressionStream", "Worker", "customElements", "ResizeObserver"];
const missing = needs.filter((name) => !Reflect.get(window, name));
const script = /** @type {HTMLScriptElement | null} */ (document.currentScript);

if (missing.length || !("adoptedStyleSheets" in document)) {
  fail(
    `This browser is too old for pykin: it lacks ${missing[0] || "shared style sheets"}. ` +
      "Chrome 112, Firefox 113, Safari 16.4 and later will do.",
  );
} else if (BUILD.single) {
  document.addEventListener("DOMContentLoaded", () => import("./main.js"));
} else {
  const main = `./${SITE.folder}main.js`;
  // If the file does arrive after all, the element takes this message's place.
  const slow = deadline(30000, () => fail("pykin's script has not arrived yet."));
  import(script ? new URL(main, script.src).href : main)
    .catch(() =>
      fail(
        "pykin's script could not be loaded. The file is missing, the connection is down, " +
          "or its host does not allow other sites to read it (CORS).",
      ),
    )
    .finally(() => slow.cancel());
}
