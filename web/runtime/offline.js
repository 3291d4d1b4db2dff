// Two ways to work with no network: the service worker, and the whole page as one file.

import { addressOf, asset, toBase64, unpacked } from "./assets.js";

export function keepForOffline() {
  if (BUILD.single) return;
  try {
    navigator.serviceWorker?.register(addressOf("../sw.js")).catch(() => {});
  } catch {
    // A sandboxed frame may not even look at the service worker.
  }
}

/**
 * Return pykin.html with this scene in it. pykin/hosting/export.py makes the same file.
 * @param {string} link
 */
export async function singleFile(link) {
  if (BUILD.single) {
    const copy = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
    const arm = copy.querySelector("pykin-arm");
    copy.querySelector("meta[name=pykin-scene]")?.setAttribute("content", link);
    arm?.setAttribute("data-state", "loading");
    return `<!doctype html>\n${copy.outerHTML}`;
  }
  const names = Object.keys(BUILD.sizes).filter((name) => name !== "shell.bin");
  const files = await Promise.all(names.map(asset));
  const blocks = names.map(
    (name, i) => `<script type="text/plain" data-file="${name}">${toBase64(files[i])}</script>`,
  );
  const scene = `name="pykin-scene" content="${link.replaceAll("&", "&amp;")}"`;
  const html = new TextDecoder()
    .decode(await unpacked("shell.bin"))
    .replace('name="pykin-scene" content=""', () => scene);
  const end = html.lastIndexOf("</body>");
  return html.slice(0, end) + blocks.join("\n") + html.slice(end);
}
