// The whole page as one file. pykin/hosting/export.py makes the same file.

import { asset, toBase64, unpacked } from "./assets.js";
import { fetchWheel, holdings, OFFERED, wheelsOf } from "./packages.js";

/** Return the packages that a single file made here can hold, with the bytes that each adds. */
export async function packagesOnOffer() {
  const sizeHere = await holdings();
  const counted = new Set();
  const offers = [];
  for (const [name, title] of Object.entries(OFFERED)) {
    const wheels = (await wheelsOf([name])).filter(({ file }) => !counted.has(file));
    for (const { file } of wheels) counted.add(file);
    const size = wheels.reduce((sum, wheel) => sum + (sizeHere(wheel) * 4) / 3, 0);
    if (wheels.every(sizeHere)) offers.push({ name, title, size });
  }
  return offers;
}

/**
 * Return pykin.html with this scene and these packages in it.
 * @param {string} link
 * @param {string[]} packages
 */
export async function singleFile(link, packages) {
  const wheels = await wheelsOf(packages);
  if (BUILD.single) return copyOfThisFile(link, wheels);
  const names = Object.keys(BUILD.sizes).filter((name) => name !== "shell.bin");
  const blocks = await Promise.all([
    ...names.map(async (name) => block(name, await asset(name))),
    ...wheels.map(async (wheel) => {
      const bytes = await fetchWheel(wheel, true).catch((error) => {
        throw new Error(`The file ${wheel.file} ${error.message}.`);
      });
      return block(`packages/${wheel.file}`, bytes);
    }),
  ]);
  const scene = `name="pykin-scene" content="${link.replaceAll("&", "&amp;")}"`;
  const html = new TextDecoder()
    .decode(await unpacked("shell.bin"))
    .replace('name="pykin-scene" content=""', () => scene);
  const end = html.lastIndexOf("</body>");
  return html.slice(0, end) + blocks.join("\n") + html.slice(end);
}

/** @type {(name: string, bytes: Uint8Array<ArrayBuffer>) => string} */
const block = (name, bytes) =>
  `<script type="text/plain" data-file="${name}">${toBase64(bytes)}</script>`;

/**
 * @param {string} link
 * @param {{file: string}[]} wheels
 */
function copyOfThisFile(link, wheels) {
  const copy = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
  copy.querySelector("meta[name=pykin-scene]")?.setAttribute("content", link);
  copy.querySelector("pykin-arm")?.setAttribute("data-state", "loading");
  for (const held of copy.querySelectorAll('script[data-file^="packages/"]')) {
    const name = held.getAttribute("data-file");
    if (!wheels.some(({ file }) => name === `packages/${file}`)) held.remove();
  }
  return `<!doctype html>\n${copy.outerHTML}`;
}
