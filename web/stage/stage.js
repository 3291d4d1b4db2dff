// The SVG canvas: a camera, and the view drawn through it.

/** @import { Send, View, XY } from "../view.js" */
import { html, nothing, svg } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { place } from "../common/geometry.js";
import { iconButton } from "../common/icons.js";
import { paint } from "../common/painting.js";
import { Director } from "./director.js";
import { ground } from "./ground.js";
import { followKeys } from "./keys.js";
import { labels } from "./labels.js";
import { followPointer } from "./pointer.js";
import { handleAt, SHAPES } from "./shapes.js";

/** @typedef {{drag: string, name: string, at: XY, tap?: string, remove?: string}} Handle */

const COVERS = ".camera, .zones, .overlay > *";
/** As in styles/paper.css. */
const PAPER = { width: 680, height: 400 };

export class Stage {
  svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  panning = false;
  /** Whether the wheel and a swipe are the stage's to use, with no page around it to scroll. */
  ownsGestures = false;
  /** @type {View | undefined} */
  #view;
  #live = false;
  #selected = "target";
  /** A click made before Python was up. @type {XY | undefined} */
  #early;
  #isAsking = false;
  #isPrinting = false;
  /** Where buttons and notices lie over it. @type {number[][]} */
  #covered = [];

  /**
   * @param {Send} send
   * @param {(text: string) => void} say
   * @param {() => void} redrawAll
   */
  constructor(send, say, redrawAll) {
    this.send = send;
    this.say = say;
    this.redrawAll = redrawAll;
    this.director = new Director(send, () => this.#draw());
    const attributes = {
      "data-part": "stage",
      role: "application",
      tabindex: "0",
      "aria-label": "The arm and its target",
      "aria-describedby": "keys",
    };
    for (const [name, value] of Object.entries(attributes)) this.svg.setAttribute(name, value);
    followPointer(this);
    followKeys(this);
    this.svg.addEventListener("focus", () => this.#draw());
    new ResizeObserver(() => this.measure()).observe(this.svg);
  }

  get camera() {
    return this.director.camera;
  }

  /** @param {boolean} isAsking Whether Python has yet to answer. */
  set asking(isAsking) {
    this.#isAsking = isAsking;
    this.svg.toggleAttribute("data-busy", isAsking || this.director.isFollowing);
  }

  /** The action that a press on the empty stage sends. */
  get canvas() {
    return this.#view?.world.canvas ?? "target";
  }

  /**
   * @param {View | undefined} view
   * @param {boolean} live Whether Python is there to answer.
   */
  show(view, live) {
    const arrived = live && !this.#live;
    if (view === this.#view && !arrived && this.svg.firstElementChild) return;
    this.#view = view;
    this.#live = live;
    this.svg.classList.toggle("own", this.ownsGestures);
    this.director.show(view);
    if (arrived && this.#early) this.point(this.canvas, this.#early, false, true);
  }

  /**
   * Keep the view still while a pointer is down, and fit it to paper.
   * @param {ShadowRoot} root
   * @param {AbortSignal} signal
   */
  watch(root, signal) {
    const options = { signal, capture: true };
    // A menu that opens keeps the release to itself.
    const press = (/** @type {Event} */ { target }) =>
      this.director.hold(!(target instanceof HTMLSelectElement));
    root.addEventListener("pointerdown", press, options);
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, () => this.director.hold(false), options);
    }
    addEventListener("beforeprint", () => this.#print(true), options);
    addEventListener("afterprint", () => this.#print(false), options);
  }

  /** Find the stage's size, and what covers it. A projector's stage has fewer, larger pixels. */
  measure() {
    if (this.#isPrinting) return;
    const style = getComputedStyle(this.svg);
    const scale = Number(style.getPropertyValue("--scale")) || 1;
    const [width, height] = [style.width, style.height].map((it) => Number.parseFloat(it) / scale);
    const frame = this.svg.getBoundingClientRect();
    const covers = this.svg.closest(".frame")?.querySelectorAll(COVERS) ?? [];
    const covered = [...covers].map((cover) => {
      const { x, y, width: across, height: down } = cover.getBoundingClientRect();
      return [x - frame.x, y - frame.y, across, down].map((it) => (it * width) / frame.width);
    });
    const changed = String(covered) !== String(this.#covered);
    this.#covered = covered;
    this.director.resize(width, height);
    if (changed) this.#draw();
  }

  /** @param {boolean} isPrinting No observer runs while a page is laid out for paper. */
  #print(isPrinting) {
    this.#isPrinting = isPrinting;
    this.#covered = [];
    if (isPrinting) this.director.resize(PAPER.width, PAPER.height);
    else this.measure();
  }

  /**
   * Send an action for a pixel. Before Python is up, the last one is kept and marked.
   * @param {string} id
   * @param {XY} pixel
   * @param {boolean} live
   * @param {boolean} first
   */
  point(id, pixel, live, first) {
    const waiting = this.#early;
    this.#early = this.#live || id !== this.canvas ? undefined : pixel;
    if (waiting || this.#early) this.#draw();
    if (this.#early) return;
    this.send({ id, point: this.camera.toWorld(pixel), pixel: 1 / this.camera.scale, live, first });
  }

  /**
   * Select a handle, and return how far it is from the pointer, so that it does not jump.
   * @param {string} drag
   * @param {XY} pixel
   * @returns {XY}
   */
  grab(drag, [x, y]) {
    const handle = this.handles().find((other) => other.drag === drag);
    this.#selected = drag;
    return handle && drag !== "target" ? [handle.at[0] - x, handle.at[1] - y] : [0, 0];
  }

  /** All that the keyboard can move, with the target first. */
  handles() {
    /** @type {Handle[]} */
    const handles = [];
    for (const shape of this.#view?.shapes ?? []) {
      const { kind, drag, name, tap, remove } = shape;
      if (drag && kind === "handle") {
        handles.push({ drag, name, tap, remove, at: handleAt(shape, this.camera) });
      } else if (drag && kind === "arm") {
        for (const [i, point] of shape.points.slice(0, -1).entries()) {
          handles.push({
            drag: `${drag}:${i}`,
            name: `Joint ${i + 1}`,
            at: this.camera.toScreen(point),
          });
        }
      }
    }
    return handles.sort((a, b) => Number(b.drag === "target") - Number(a.drag === "target"));
  }

  /** @returns {Handle | undefined} */
  selection() {
    const handles = this.handles();
    return handles.find(({ drag }) => drag === this.#selected) ?? handles[0];
  }

  /** @param {Handle | undefined} handle */
  select(handle) {
    if (!handle) return;
    this.#selected = handle.drag;
    this.say(`${handle.name} selected.`);
    this.#draw();
  }

  /**
   * @param {boolean} framed Whether the lesson has a figure to frame.
   * @param {unknown} more Buttons that have no other place.
   */
  tools(framed, more) {
    const { director } = this;
    const togglePan = () => {
      this.panning = !this.panning;
      this.svg.classList.toggle("panning", this.panning);
      this.redrawAll();
    };
    const frame = iconButton("figure", "Frame the figure", () => director.fit(false));
    return html`<div class="camera">
      ${iconButton("in", "Zoom in", () => director.zoom(1.4))}
      ${iconButton("out", "Zoom out", () => director.zoom(1 / 1.4))}
      ${iconButton("pan", "Pan (or drag with Shift)", togglePan, { pressed: this.panning })}
      ${iconButton("fit", "Fit the arm's whole workspace", () => director.fit(true))}
      ${more}${framed ? frame : nothing}
    </div>`;
  }

  #draw() {
    const { camera } = this;
    const view = this.#view;
    const box = `0 0 ${camera.width} ${camera.height}`;
    if (this.svg.getAttribute("viewBox") !== box) this.svg.setAttribute("viewBox", box);
    this.asking = this.#isAsking;
    const selected = this.svg.matches(":focus-visible") ? this.selection() : undefined;
    const early =
      this.#early && svg`<circle class="early" r="9" transform=${place(this.#early)} />`;
    const picture =
      view &&
      svg`<g>${guard([camera, view.region, view.zones], () => ground(camera, view.world, view.region, view.zones?.loops ?? []))}</g>
        <g>${view.shapes.map((shape) => guard([shape, camera], () => SHAPES[shape.kind]?.(shape, camera)))}</g>
        ${labels(view, camera, this.#covered)}
        ${selected && svg`<circle class="selection" r="21" transform=${place(selected.at)} />`}`;
    paint(svg`<g aria-hidden="true">${picture ?? nothing}${early ?? nothing}</g>`, this.svg);
  }
}
