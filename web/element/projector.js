// The projector's view. Its sizes are a field of the scene. The full screen needs a press.

/** @import { Send } from "../view.js" */
import { html, nothing } from "lit-html";
import { iconButton } from "../common/icons.js";

export class Projector {
  #wasFull = false;

  /**
   * @param {HTMLElement} host
   * @param {Send} send
   * @param {() => void} redraw
   */
  constructor(host, send, redraw) {
    this.host = host;
    this.send = send;
    host.addEventListener("fullscreenchange", () => {
      if (this.#wasFull && !this.isFull) send({ id: "set:projector", value: false });
      this.#wasFull = this.isFull;
      redraw();
    });
  }

  get isFull() {
    return this.host.matches(":fullscreen");
  }

  /** @param {boolean} isOn */
  buttons(isOn) {
    // A frame may be refused the screen. The view is then as large as the frame.
    const fill = () => this.host.requestFullscreen?.().catch(() => {});
    const flip = () => {
      if (isOn && this.isFull) return document.exitFullscreen();
      this.send({ id: "set:projector", value: !isOn });
      if (!isOn) fill();
    };
    const canGrow = isOn && !this.isFull && document.fullscreenEnabled;
    return html`${canGrow ? iconButton("screen", "Full screen", fill) : nothing}
      ${iconButton("projector", "Projector view", flip, { pressed: isOn })}`;
  }
}
