// When the camera moves: at the visitor's wish, or to follow a figure once the pointer has let go.

/** @import { Send, View, XY } from "../view.js" */
import { Camera } from "./camera.js";
import { figure, targetOf, wholeWorkspace } from "./framing.js";

/** Milliseconds: the rest before following, which lets a second click land, and the way there. */
const [PAUSE, GLIDE] = [350, 450];
const prefersStill = matchMedia("(prefers-reduced-motion: reduce)");

export class Director {
  camera = new Camera(800, 600, [0, 0, 4]);
  /** @type {View | undefined} */
  #view;
  /** Whether the visitor has asked to see more than the lesson's figure. */
  showsWhole = false;
  #isHeld = false;
  /** Set while a pan or zoom has not yet been stored in the scene. */
  #storing = 0;
  #pause = 0;
  #frame = 0;

  /**
   * @param {Send} send
   * @param {() => void} draw
   */
  constructor(send, draw) {
    this.send = send;
    this.draw = draw;
  }

  get isFollowing() {
    return Boolean(this.#pause || this.#frame);
  }

  /** @param {View | undefined} view */
  show(view) {
    const before = this.#view;
    this.#view = view;
    const lesson = (/** @type {View | undefined} */ it) => it?.chrome.lesson;
    if (lesson(view) !== lesson(before)) this.showsWhole = false;
    const setting = (/** @type {View | undefined} */ it) =>
      `${it?.world.base} ${it?.world.reach} ${it?.world.view} ${it?.world.framed && lesson(it)}`;
    if (setting(view) === setting(before)) this.draw();
    else this.refit();
  }

  /** Cut to what the scene asks for: its own view, its figure, or the whole workspace. */
  refit() {
    this.#stop();
    if (!this.#view || this.#storing) this.draw();
    else this.#look(this.#wanted(this.#view, false));
  }

  /**
   * Forget the scene's own view.
   * @param {boolean} whole
   */
  fit(whole) {
    clearTimeout(this.#storing);
    this.#storing = 0;
    this.showsWhole = whole;
    this.send({ id: "view", value: null });
    if (this.#view) this.#view = { ...this.#view, world: { ...this.#view.world, view: [] } };
    this.refit();
  }

  /** @param {boolean} isHeld Whether a pointer is down, on the stage or on a control. */
  hold(isHeld) {
    const wasHeld = this.#isHeld;
    this.#isHeld = isHeld;
    if (isHeld) this.#stop();
    else if (wasHeld) this.follow();
  }

  /** After an action, bring the figure or the target back into view if it has left. */
  follow() {
    const [view, { camera }] = [this.#view, this];
    if (!view || this.#isHeld || this.#storing) return;
    if (!this.#frames(view)) {
      const [x, y] = camera.toScreen(targetOf(view) ?? camera.view);
      if (x < -1 || y < -1 || x > camera.width + 1 || y > camera.height + 1) this.refit();
      return;
    }
    this.#stop();
    const wanted = this.#wanted(view, true);
    if (String(wanted) !== String(camera.view)) {
      this.#pause = window.setTimeout(() => this.#glide(wanted), PAUSE);
    }
    this.draw();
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
    this.#stop();
    this.#look(this.camera.moved(usable ? factor : 1, from, to));
    clearTimeout(this.#storing);
    this.#storing = window.setTimeout(() => {
      this.#storing = 0;
      this.send({ id: "view", value: this.camera.view });
    }, 200);
  }

  /** @param {number} factor */
  zoom(factor) {
    /** @type {XY} */
    const centre = [this.camera.width / 2, this.camera.height / 2];
    this.move(factor, centre, centre);
  }

  /** @type {(width: number, height: number) => void} */
  resize(width, height) {
    const same = Math.abs(width - this.camera.width) + Math.abs(height - this.camera.height) < 0.05;
    if (same || !(width > 0 && height > 0)) return;
    this.camera = new Camera(width, height, this.camera.view);
    this.refit();
  }

  /** @param {View} view */
  #frames({ world }) {
    return world.framed && !world.view.length && !this.showsWhole;
  }

  /** @type {(view: View, mayStay: boolean) => number[]} */
  #wanted(view, mayStay) {
    if (this.#frames(view)) return figure(view, this.camera, mayStay);
    return view.world.view.length ? view.world.view : wholeWorkspace(view, this.camera);
  }

  /** @param {number[]} end */
  #glide(end) {
    const [start, began] = [this.camera.view, performance.now()];
    const step = () => {
      const share = prefersStill.matches ? 1 : Math.min((performance.now() - began) / GLIDE, 1);
      const eased = share * share * (3 - 2 * share);
      this.#frame = share < 1 ? requestAnimationFrame(step) : 0;
      this.#look(start.map((value, i) => value + eased * (end[i] - value)));
    };
    this.#pause = 0;
    step();
  }

  #stop() {
    clearTimeout(this.#pause);
    cancelAnimationFrame(this.#frame);
    this.#pause = this.#frame = 0;
  }

  /** @param {number[]} view */
  #look(view) {
    this.camera = new Camera(this.camera.width, this.camera.height, view);
    this.draw();
  }
}
