// Share's "Download for offline use", and which packages go into that file.

/** @import { Ui } from "../common/ui.js" */
import { html } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { save } from "../common/files.js";

const maker = () => import("../runtime/single-file.js");

export class OfflineCopy {
  /** @type {{name: string, title: string, size: number}[]} */
  #offers = [];
  /** @type {Promise<void> | undefined} */
  #asking;
  /** A copy of a single file holds what it does. From a site, Matplotlib must be asked for. */
  #chosen = new Set(BUILD.single ? ["numpy", "matplotlib"] : ["numpy"]);

  /** @param {Ui} ui */
  constructor(ui) {
    this.ui = ui;
  }

  /** @param {string} link */
  async download(link) {
    await this.#ask();
    const names = this.#offers.map(({ name }) => name).filter((name) => this.#chosen.has(name));
    const page = await (await maker()).singleFile(link, names);
    save("pykin.html", new Blob([page], { type: "text/html" }));
  }

  choices() {
    this.#ask().catch(() => {}); // The download says what is wrong.
    return this.#offers.map(
      ({ name, title, size }) => html`<label class="toggle"><input type="checkbox"
        .checked=${live(this.#chosen.has(name))} @change=${() => this.#toggle(name)}
        ><span>With ${title} (${(size / 1e6).toFixed(1)} MB)</span></label>`,
    );
  }

  #ask() {
    this.#asking ??= maker().then(async ({ packagesOnOffer }) => {
      this.#offers = await packagesOnOffer();
      this.ui.redraw();
    });
    return this.#asking;
  }

  /** @param {string} name */
  #toggle(name) {
    // Matplotlib needs NumPy.
    if (this.#chosen.delete(name)) this.#chosen.delete("matplotlib");
    else this.#chosen.add(name).add("numpy");
    this.ui.redraw();
  }
}
