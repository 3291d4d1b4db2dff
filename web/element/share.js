// The Share dialog.

/** @import { View } from "../view.js" */
/** @import { Shell } from "./shell.js" */
import { html, nothing } from "lit-html";
import { ref } from "lit-html/directives/ref.js";
import { copy, pick, save } from "../common/files.js";
import { iconButton } from "../common/icons.js";
import { blocks } from "../panel/blocks.js";
import { addressOf, unpacked } from "../runtime/assets.js";
import { stageAsPng, stageAsSvg } from "../stage/export.js";
import { home } from "./address.js";

const ONLY_HERE =
  "This page is a file, so its link and embed code work on this computer only. " +
  "To share the scene, send the file that “Download for offline use” makes.";

/** @param {Element | undefined} dialog */
function showOnce(dialog) {
  if (dialog instanceof HTMLDialogElement) queueMicrotask(() => dialog.showModal());
}

/**
 * @param {Shell} shell
 * @param {NonNullable<View["share"]>} share
 */
export function shareDialog(shell, { link, whole, title, blocks: options }) {
  const { ui, stage } = shell;
  const address = `${shell.isPage ? home() : addressOf("../index.html")}#${link}`;
  const close = () => shell.root.querySelector("dialog")?.close();
  /**
   * @param {string} label
   * @param {() => unknown} press
   */
  const button = (label, press) =>
    html`<button class="button" type="button" @click=${async () => {
      try {
        await press();
      } catch (error) {
        ui.notify(/** @type {Error} */ (error).message);
      }
    }}>${label}</button>`;
  /**
   * @param {string} name
   * @param {string} text
   */
  const copyable = (name, text) => html`<div class="copyable"><label><span>${name}</span>
    <input readonly .value=${text}
      @focus=${(/** @type {{target: HTMLInputElement}} */ event) => event.target.select()}></label>
    ${button(ui.confirmed === name ? "Copied" : "Copy", () => copy(text, name, ui))}</div>`;
  const notices = async () =>
    save("pykin-licences.txt", new Blob([await unpacked("licences.bin")]));
  /** @type {(name: string, label: string, id: string) => unknown} */
  const copier = (name, label, id) =>
    button(ui.confirmed === name ? "Copied" : label, () => ui.send({ id }));
  const ofTheScene = html`${button("Arm as URDF", () => ui.send({ id: "save:urdf" }))}
    ${copier("script", "Copy as Python", "save:python")} ${copier("step", "Copy as a step", "save:step")}`;

  return html`<dialog aria-labelledby="share-title" ${ref(showOnce)}
    @close=${() => ui.send({ id: "fold:share", value: false })}>
    <div class="dialog-head"><h2 id="share-title">Share this scene</h2>
      ${iconButton("close", "Close", close)}</div>
    ${copyable("Link", address)} ${copyable("Embed code", iframeCode(address, title))}
    ${/^https?:/.test(address) ? nothing : html`<p class="text warning">${ONLY_HERE}</p>`}
    ${shell.notices.length ? html`<p class="text warning plain">${shell.notices}</p>` : nothing}
    ${whole ? nothing : html`<h3>What others see</h3>${blocks(options, ui)}`}
    <h3>Files</h3>
    <div class="row wrap">
      ${button("Download for offline use", () => shell.offlineCopy.download(whole || link))}
      ${shell.offlineCopy.choices()}
    </div>
    <div class="row wrap">
      ${button("Save scene", () => ui.send({ id: "save:scene" }))}
      ${button("Open a file…", () => {
        close();
        pick(ui);
      })}
      ${button("Stage as SVG", () => save("pykin.svg", stageAsSvg(stage.svg, title)))}
      ${button("Stage as PNG", async () => save("pykin.png", await stageAsPng(stage.svg)))}
      ${whole ? nothing : ofTheScene}
      ${button("Licences", notices)}
    </div>
  </dialog>`;
}

/**
 * The browser writes the attributes, so a title stays text whatever is in it.
 * @param {string} address
 * @param {string} title
 */
function iframeCode(address, title) {
  const frame = document.implementation.createHTMLDocument().createElement("iframe");
  const attributes = {
    src: address,
    title: title || "pykin: a planar robot arm",
    width: "100%",
    height: "640",
    loading: "lazy",
    allow: "clipboard-write; fullscreen",
    frameborder: "0",
  };
  for (const [name, value] of Object.entries(attributes)) frame.setAttribute(name, value);
  return frame.outerHTML;
}
