// Mouse, pen and touch on the stage, turned into actions and camera moves.

/** @import { XY } from "../view.js" */
/** @import { Stage } from "./stage.js" */

/** A press that moves less than this many pixels is a click. */
const SLOP = 4;

/**
 * @typedef {object} Gesture
 * @property {string} drag The action that moving sends, or "" to pan.
 * @property {string} tap The action that a click sends, or "" for the canvas's own.
 * @property {XY} start
 * @property {XY} last
 * @property {XY} offset From the pointer to the anchor of what it holds.
 * @property {boolean} moving
 * @property {boolean} mayScroll Whether a move up or down is meant for the page around the stage.
 */

/** @param {Stage} stage */
export function followPointer(stage) {
  const { svg } = stage;
  /** @type {Map<number, XY>} */
  const fingers = new Map();
  /** @type {Gesture | undefined} */
  let gesture;
  let lastPlace = "";

  /** @type {(event: MouseEvent) => XY} */
  const locate = (event) => {
    // The host may have scaled the element, as slide shows do.
    const box = svg.getBoundingClientRect();
    const { width, height } = stage.camera;
    const x = ((event.clientX - box.left) * width) / box.width;
    const y = ((event.clientY - box.top) * height) / box.height;
    return [Math.min(Math.max(x, 0), width), Math.min(Math.max(y, 0), height)];
  };

  /**
   * What is under the pointer to drag or tap, even if a label or an arrow lies over it.
   * @param {{clientX: number, clientY: number}} pointer
   */
  const under = ({ clientX, clientY }) =>
    /** @type {ShadowRoot} */ (svg.getRootNode())
      .elementsFromPoint(clientX, clientY)
      .map((element) => element.closest("[data-drag], [data-tap]"))
      .find(Boolean);

  /** @type {(held: Gesture, live: boolean) => void} */
  const drag = (held, live) => {
    const [x, y] = held.last;
    stage.point(held.drag, [x + held.offset[0], y + held.offset[1]], live, !held.moving);
    held.moving = true;
  };

  svg.addEventListener("pointerdown", (event) => {
    if (event.button > 2) return;
    const at = locate(event);
    lastPlace = "";
    fingers.set(event.pointerId, at);
    svg.setPointerCapture(event.pointerId);
    if (fingers.size > 1) {
      if (gesture?.moving && gesture.drag) drag(gesture, false);
      gesture = undefined;
      return;
    }
    const hit = under(event);
    const held = hit?.getAttribute("data-drag");
    const lazy = hit?.hasAttribute("data-lazy");
    const tap = hit?.getAttribute("data-tap") ?? "";
    const pans = stage.panning || event.button > 0 || event.shiftKey;
    const offset = held && !lazy && !pans ? stage.grab(held, at) : /** @type {XY} */ ([0, 0]);
    const action = pans ? "" : (held ?? stage.canvas);
    const mayScroll =
      event.pointerType !== "mouse" && !stage.ownsGestures && !held && action === "target";
    gesture = { drag: action, tap, start: at, last: at, offset, moving: false, mayScroll };
    // A finger may be about to scroll or pinch, so it waits. A mouse is answered at once.
    if (action === "target" && !tap && event.pointerType !== "touch" && !mayScroll)
      drag(gesture, true);
  });

  /** @param {Event} event */
  const move = (event) => {
    if (!(event instanceof PointerEvent)) return;
    const before = fingers.get(event.pointerId);
    const place = `${event.pointerId} ${event.clientX} ${event.clientY}`;
    if (!before || place === lastPlace) return; // Locating it again would force a layout.
    lastPlace = place;
    const at = locate(event);
    if (distance(at, before) === 0) return;
    fingers.set(event.pointerId, at);
    const [other] = [...fingers].filter(([id]) => id !== event.pointerId).map(([, where]) => where);
    if (other) {
      const factor = distance(at, other) / (distance(before, other) || 1);
      return stage.director.move(factor, between(before, other), between(at, other));
    }
    if (!gesture || (!gesture.moving && distance(at, gesture.start) < SLOP)) return;
    const [across, down] = [at[0] - gesture.start[0], at[1] - gesture.start[1]].map(Math.abs);
    if (gesture.mayScroll && !gesture.moving && down >= across) return;
    if (!gesture.drag) {
      stage.director.move(1, gesture.last, at);
      gesture.moving = true;
    } else if (!gesture.moving && gesture.drag === stage.canvas) {
      drag(gesture, true); // A stroke begins where the pointer went down.
    }
    gesture.last = at;
    if (gesture.drag) drag(gesture, true);
  };
  // "pointermove" waits for the next frame. The raw event lets Python answer in time for it.
  svg.addEventListener("pointerrawupdate", move);
  svg.addEventListener("pointermove", move);

  /** @param {PointerEvent} event */
  const release = (event) => {
    if (!fingers.delete(event.pointerId)) return;
    const held = gesture;
    gesture = undefined;
    if (!held?.drag) return;
    if (held.moving) drag(held, false);
    else if (event.type === "pointercancel") return;
    else if (held.tap) stage.send({ id: held.tap });
    else if (held.drag === stage.canvas || held.drag.startsWith("turn")) {
      stage.point(stage.canvas, held.start, false, true);
    }
  };
  svg.addEventListener("pointerup", release);
  svg.addEventListener("pointercancel", release);
  svg.addEventListener("contextmenu", (event) => event.preventDefault());

  // Inside someone's page a finger scrolls that page, unless it lands on something to drag.
  svg.addEventListener(
    "touchstart",
    (event) => {
      const onHandle = under(event.changedTouches[0])?.hasAttribute("data-drag");
      const ours =
        onHandle || stage.panning || stage.canvas !== "target" || event.touches.length > 1;
      if (ours && event.cancelable) event.preventDefault();
    },
    { passive: false },
  );

  svg.addEventListener(
    "wheel",
    (event) => {
      const scrolls = document.documentElement.scrollHeight > innerHeight + 1;
      if (!(event.ctrlKey || event.metaKey) && (!stage.ownsGestures || scrolls)) return;
      event.preventDefault();
      const turned = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      const factor = Math.exp(-Math.min(Math.max(turned, -150), 150) / 600);
      stage.director.move(factor, locate(event), locate(event));
    },
    { passive: false },
  );
}

/** @type {(a: XY, b: XY) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @type {(a: XY, b: XY) => XY} */
const between = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
