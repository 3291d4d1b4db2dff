import { html } from "lit-html";

const PATHS = {
  undo: "M7 4 3 8l4 4M3 8h9a4.5 4.5 0 0 1 0 9H9",
  redo: "m13 4 4 4-4 4M17 8H8a4.5 4.5 0 0 0 0 9h3",
  theme: "M10 3a7 7 0 1 0 0 14a7 7 0 0 0 0-14v14M10 6l5 3M10 10l5.5 3.5M10 14l3 2",
  in: "M10 4v12M4 10h12",
  out: "M4 10h12",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  figure: "M4 15 9 5l7 6zM2 18h16",
  projector: "M2.5 3.5h15v10h-15zM10 13.5V17M6.5 17h7",
  screen: "M3 8V3h5M3 3l5 5M17 12v5h-5M17 17l-5-5",
  pan: "M10 2v16M2 10h16M8 4l2-2 2 2M8 16l2 2 2-2M4 8l-2 2 2 2M16 8l2 2-2 2",
  zones:
    "M10 2.5a7.5 7.5 0 1 0 0 15a7.5 7.5 0 0 0 0-15M10 6.5a3.5 3.5 0 1 0 0 7a3.5 3.5 0 0 0 0-7M8 12l4-4",
  close: "m5 5 10 10M15 5 5 15",
  play: "M6 4v12l10-6z",
  pause: "M7 4v12M13 4v12",
  back: "m12 5-5 5 5 5",
  next: "m8 5 5 5-5 5",
  copy: "M7 7h9v10H7zM4 13V3h9",
};

/**
 * A square button with a picture on it.
 * @param {keyof typeof PATHS} picture
 * @param {string} name
 * @param {(event: Event) => void} press
 * @param {{off?: boolean, pressed?: boolean}} [state]
 */
export function iconButton(picture, name, press, { off = false, pressed } = {}) {
  // Not `disabled`, which would drop the keyboard's focus when Undo runs out of steps.
  return html`<button class="icon" type="button" title=${name} aria-label=${name}
    aria-disabled=${off} .ariaPressed=${pressed === undefined ? null : String(pressed)}
    @click=${(/** @type {Event} */ event) => off || press(event)}
    ><svg viewBox="0 0 20 20" aria-hidden="true"><path d=${PATHS[picture]} /></svg></button>`;
}
