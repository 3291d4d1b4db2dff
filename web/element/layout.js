// The element's frame: tabs and tools on top, the figure with its caption, and the panel.

/** @import { Send, View } from "../view.js" */
/** @import { Shell } from "./shell.js" */
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { keyed } from "lit-html/directives/keyed.js";
import { prefersDark } from "../common/appearance.js";
import { iconButton } from "../common/icons.js";
import { blocks } from "../panel/blocks.js";
import { offline } from "../runtime/offline.js";
import { python } from "../runtime/python.js";
import { shareDialog } from "./share.js";

/** @param {Shell} shell */
export function layout(shell) {
  return html`<div class="room"><div class="container">${app(shell)}</div></div>`;
}

/** @param {Shell} shell */
function app(shell) {
  const { view, ui } = shell;
  const { chrome } = view;
  const dark = chrome.theme === "auto" ? prefersDark.matches : chrome.theme === "dark";
  const { isFull } = shell.projector;
  const tools = () =>
    shell.stage.tools(
      view.world.framed,
      chrome.panel ? nothing : shell.projector.buttons(chrome.projector),
    );
  const tabbed = chrome.panel && chrome.lessons.length > 1;
  return html`<div class="app" title="" lang="en" data-theme=${dark ? "dark" : "light"}
    ?data-page=${shell.isPage} ?data-bare=${!chrome.panel} ?data-long=${chrome.links > 6}
    ?data-blank=${shell.blank} ?data-projector=${chrome.projector} data-lesson=${chrome.lesson} ?data-sheet=${view.sheet}>
    ${guard([chrome, view.history, dark, isFull], () => (chrome.panel ? header(shell, dark) : nothing))}
    <div class="body" id="lesson" role=${tabbed ? "tabpanel" : nothing}
      aria-labelledby=${tabbed ? `tab-${chrome.lesson}` : nothing}>
      <div class="figure">
        <p class="lead">${chrome.title ? html`<strong>${chrome.title}</strong>` : nothing}
          <span>${chrome.instruction}</span></p>
        <div class="frame">
          <div class="mount">${shell.stage.svg}</div>
          ${guard([shell.stage.panning, view.world, chrome, isFull], tools)}
          ${guard([view.zones], () => zoneSwitch(view.zones, ui.send))}
          <p class="keys" id="keys">Arrow keys move the selected handle, finely with Shift.
            N selects the next, T the target, 1 to 9 a joint. B swaps the branch, and Enter locks
            the heading. + and − zoom, 0 shows all, F the figure. W, A, S and D pan.</p>
          <div class="overlay">${loading(shell)}${notices(shell)}
            ${shell.hint ? html`<p class="hint" role="status">${shell.hint}</p>` : nothing}
            ${chrome.panel || parent !== window ? nothing : offlineState()}</div>
        </div>
        ${guard([view.status], () => caption(view.status))}
      </div>
      ${
        chrome.panel
          ? keyed(
              view.sheet ? "worksheet" : chrome.lesson,
              html`<div class="panel">${blocks(view.blocks, ui)}${offlineState()}</div>`,
            )
          : nothing
      }
    </div>
    <div class="unseen" role="status" aria-live="polite">${shell.spoken}</div>
    ${view.share ? shareDialog(shell, view.share) : nothing}
  </div>`;
}

/**
 * @param {Shell} shell
 * @param {boolean} dark
 */
function header({ view: { chrome, history }, ui: { send }, projector }, dark) {
  const other = chrome.units === "degrees" ? "radians" : "degrees";
  const flip = () => send({ id: "set:theme", value: dark ? "light" : "dark" });
  return html`<div class="header">
    <span class="brand"><svg viewBox="0 0 32 32" aria-hidden="true">
      <path data-q="j1" d="M5 26 11 9" /><path data-q="j2" d="m11 9 16 4" />
      <circle cx="11" cy="9" r="3.5" /></svg>pykin</span>
    ${chrome.lessons.length > 1 ? tabs(chrome, (value) => send({ id: "lesson", value })) : nothing}
    <div class="tools">
      ${iconButton("undo", "Undo", () => send({ id: "undo" }), { off: !history.undo })}
      ${iconButton("redo", "Redo", () => send({ id: "redo" }), { off: !history.redo })}
      <button class="icon units" type="button" title="Switch to ${other}"
        aria-label="${chrome.units.slice(0, 3)}: switch to ${other}"
        @click=${() => send({ id: "set:units", value: other })}>${chrome.units.slice(0, 3)}</button>
      ${iconButton("theme", dark ? "Light theme" : "Dark theme", flip)}
      ${projector.buttons(chrome.projector)}
      <button class="button" type="button" @click=${() => send({ id: "fold:share", value: true })}
        >Share</button>
    </div>
  </div>`;
}

/**
 * @param {View["chrome"]} chrome
 * @param {(lesson: string) => void} choose
 */
function tabs({ lessons, lesson }, choose) {
  /** @param {KeyboardEvent & {target: HTMLButtonElement, currentTarget: HTMLElement}} event */
  const move = (event) => {
    const all = [...event.currentTarget.querySelectorAll("button")];
    const now = all.indexOf(event.target);
    const next = { ArrowRight: now + 1, ArrowLeft: now - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    all.at(next % all.length)?.focus();
    all.at(next % all.length)?.click();
  };
  return html`<div class="tabs" role="tablist" aria-label="Lessons" @keydown=${move}>
    ${lessons.map(
      (name) => html`<button type="button" role="tab" id="tab-${name}" aria-controls="lesson"
        aria-selected=${name === lesson} tabindex=${name === lesson ? 0 : -1}
        @click=${() => choose(name)}>${name[0].toUpperCase() + name.slice(1)}</button>`,
    )}
  </div>`;
}

/**
 * The result in words, with its first phrase in bold.
 * @param {View["status"]} status
 */
function caption({ name, text }) {
  const end = text.search(/[:.]( |$)/) + 1;
  return html`<p class="caption" data-part="status" data-status=${name}
    ><strong>${text.slice(0, end)}</strong>${text.slice(end)}</p>`;
}

/**
 * @param {View["zones"]} zones
 * @param {Send} send
 */
function zoneSwitch(zones, send) {
  if (!zones) return nothing;
  const flip = () => send({ id: "set:zones", value: !zones.on });
  return html`<div class="zones">${iconButton("zones", zones.name, flip, { pressed: zones.on })}
    ${zones.keys.map((words, i) => html`<span><i class=${i ? "rest" : "part"}></i>${words}</span>`)}</div>`;
}

function offlineState() {
  if (!offline.state) return nothing;
  const words = {
    ready: "Ready for use offline",
    failed: "Not stored for use offline: a file did not arrive, or the browser has no room",
  }[offline.state];
  return html`<p class="offline" role="status" data-part="offline" data-state=${offline.state}
    >${words}</p>`;
}

/** @param {Shell} shell */
function loading(shell) {
  if (shell.state === "ready") return nothing;
  if (shell.state === "failed") {
    return html`<div class="notice" role="alert"><p>${shell.problem}</p>
      <button class="button primary" type="button" @click=${() => shell.retry()}>Try again</button>
    </div>`;
  }
  const { loaded, total } = python.progress;
  const megabytes = (/** @type {number} */ bytes) => (bytes / 1e6).toFixed(1);
  const words = `Loading Python: ${megabytes(loaded)} of ${megabytes(total)} MB`;
  return html`<div class="loading"><span>${loaded < total ? words : "Starting Python…"}</span>
    <progress aria-label="Loading Python" max=${total} value=${loaded}></progress></div>`;
}

/** @param {Shell} shell */
function notices(shell) {
  if (!shell.notices.length) return nothing;
  return html`<div class="notice" role="alert" data-part="notice">
    <div>${shell.notices.map((text) => html`<p>${text}</p>`)}</div>
    ${iconButton("close", "Dismiss", () => shell.notify([]))}
  </div>`;
}
