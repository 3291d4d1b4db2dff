// The SVG canvas: a camera, and the view drawn through it.

/** @import { Send, View, XY } from "../view.js" */
import { html, nothing, svg } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { place } from "../common/geometry.js";
import { iconButton } from "../common/icons.js";
import { paint } from "../common/painting.js";
import { Camera } from "./camera.js";
import { ground } from "./ground.js";
import { followKeys } from "./keys.js";
import { labels } from "./labels.js";
import { followPointer } from "./pointer.js";
import { handleAt, SHAPES } from "./shapes.js";

/** @typedef {{drag: string, name: string, at: XY, tap?: string, remove?: string}} Handle */

export class Stage {
  svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  camera = new Camera(800, 600, [0, 0, 4]);
  panning = false;
  /** Whether the wheel and a swipe are the stage's to use, with no page around it to scroll. */
  ownsGestures = false;
  /** @type {View | undefined} */
  #view;
  #live = false;
  #selected = "target";
  /** A click made before Python was up. @type {XY | undefined} */
  #early;
  /** Set while a pan or zoom has not yet been stored in the scene. */
  #moving = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /**
   * @param {Send} send
   * @param {(text: string) => void} say
   * @param {() => void} redrawAll
   */
  constructor(send, say, redrawAll) {
    this.send = send;
    this.say = say;
    this.redrawAll = redrawAll;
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
    new ResizeObserver(([{ contentRect: box }]) => this.#resize(box)).observe(this.svg);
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
    const [before, now] = [this.#view?.world, view?.world];
    const arrived = live && !this.#live;
    if (view === this.#view && !arrived && this.svg.firstElementChild) return;
    this.#view = view;
    this.#live = live;
    this.svg.classList.toggle("own", this.ownsGestures);
    if (!before || arrived) this.#resize(this.#measured());
    const frame = (/** @type {typeof now} */ world) =>
      `${world?.base} ${world?.reach} ${world?.view}`;
    if (before !== now && frame(before) !== frame(now)) this.refit();
    else this.#draw();
    if (arrived && this.#early) this.point(this.canvas, this.#early, false, true);
  }

  /** Show what the scene asks for: its own view, or else all that the arm reaches and the target. */
  refit() {
    const world = this.#view?.world;
    if (!world || this.#moving) return this.#draw();
    if (world.view.length) return this.#look(world.view);
    const { width, height } = this.camera;
    const target = this.#target() ?? world.base;
    // An endless slide may take the arm beyond what counts as its reach.
    const joints = this.#view?.shapes.flatMap((it) => (it.rails ? it.points : [])) ?? [];
    const [[left, right], [bottom, top]] = [0, 1].map((i) => [
      Math.min(world.base[i] - world.reach, target[i], ...joints.map((it) => it[i])),
      Math.max(world.base[i] + world.reach, target[i], ...joints.map((it) => it[i])),
    ]);
    const margin = Math.min(width, height) < 420 ? 44 : 64;
    const scale = Math.min((width - margin) / (right - left), (height - margin) / (top - bottom));
    const span = Math.min(width, height) / scale;
    this.#look([(left + right) / 2, (bottom + top) / 2, span > 0 ? span : 4 * world.reach]);
  }

  keepTargetInSight() {
    const target = this.#target();
    if (!target) return;
    const [x, y] = this.camera.toScreen(target);
    if (x < -1 || y < -1 || x > this.camera.width + 1 || y > this.camera.height + 1) this.refit();
  }

  fit() {
    clearTimeout(this.#timer);
    this.#moving = false;
    this.send({ id: "view", value: null });
    if (this.#view) this.#view = { ...this.#view, world: { ...this.#view.world, view: [] } };
    this.refit();
  }

  /** @param {number} factor */
  zoom(factor) {
    /** @type {XY} */
    const centre = [this.camera.width / 2, this.camera.height / 2];
    this.move(factor, centre, centre);
  }

  /**
   * Zoom and pan at once. The scene is told when the camera comes to rest.
   * @param {number} factor
   * @param {XY} from
   * @param {XY} to
   */
  move(factor, from, to) {
    const reaches = this.camera.span / factor / (this.#view?.world.reach ?? 1);
    const usable = factor > 0 && (factor > 1 ? reaches > 1e-3 : reaches < 100);
    this.#look(this.camera.moved(usable ? factor : 1, from, to));
    this.#moving = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#moving = false;
      this.send({ id: "view", value: this.camera.view });
    }, 200);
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

  tools() {
    const togglePan = () => {
      this.panning = !this.panning;
      this.svg.classList.toggle("panning", this.panning);
      this.redrawAll();
    };
    return html`<div class="camera">
      ${iconButton("in", "Zoom in", () => this.zoom(1.4))}
      ${iconButton("out", "Zoom out", () => this.zoom(1 / 1.4))}
      ${iconButton("pan", "Pan (or drag with Shift)", togglePan, { pressed: this.panning })}
      ${iconButton("fit", "Fit the arm", () => this.fit())}
    </div>`;
  }

  #target() {
    return this.#view?.shapes.find(({ drag }) => drag === "target")?.at;
  }

  #measured() {
    const { width, height } = getComputedStyle(this.svg);
    return { width: Number.parseFloat(width), height: Number.parseFloat(height) };
  }

  /** @param {{width: number, height: number}} size */
  #resize({ width, height }) {
    const same = Math.abs(width - this.camera.width) + Math.abs(height - this.camera.height) < 0.05;
    if (same || !(width > 0 && height > 0)) return;
    this.camera = new Camera(width, height, this.camera.view);
    this.refit();
  }

  /** @param {number[]} view */
  #look(view) {
    this.camera = new Camera(this.camera.width, this.camera.height, view);
    this.#draw();
  }

  #draw() {
    const { camera } = this;
    const view = this.#view;
    const selected = this.svg.matches(":focus-visible") ? this.selection() : undefined;
    const early =
      this.#early && svg`<circle class="early" r="9" transform=${place(this.#early)} />`;
    const picture =
      view &&
      svg`<g>${guard([camera, view.region, view.zones], () => ground(camera, view.world, view.region, view.zones?.loops ?? []))}</g>
        <g>${view.shapes.map((shape) => guard([shape, camera], () => SHAPES[shape.kind]?.(shape, camera)))}</g>
        <g>${labels(view.shapes, camera)}</g>
        ${selected && svg`<circle class="selection" r="21" transform=${place(selected.at)} />`}`;
    paint(svg`<g aria-hidden="true">${picture ?? nothing}${early ?? nothing}</g>`, this.svg);
  }
}
