// The stage by keyboard. It is one stop for Tab, with one of its handles selected.

/** @import { XY } from "../view.js" */
/** @import { Stage } from "./stage.js" */
import { ARROWS, letterOf } from "../common/keys.js";

/** @type {Record<string, XY | undefined>} */
const PANS = { a: [40, 0], d: [-40, 0], w: [0, 40], s: [0, -40] };

/** @param {Stage} stage */
export function followKeys(stage) {
  stage.svg.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !press(stage, event)) return;
    event.preventDefault();
  });
}

/**
 * Return whether the key meant something.
 * @param {Stage} stage
 * @param {KeyboardEvent} event
 */
function press(stage, event) {
  const { key, shiftKey } = event;
  const handles = stage.handles();
  const now = stage.selection();
  const letter = letterOf(event);
  const [arrow, pan] = [ARROWS[key], PANS[letter]];
  const size = shiftKey ? 0.1 : 1;
  if (arrow && now) stage.send({ id: now.drag, nudge: [arrow[0] * size, arrow[1] * size] });
  else if (pan) stage.director.move(1, [0, 0], pan);
  else if (letter === "n" || letter === "p") {
    const step = letter === "p" || shiftKey ? -1 : 1;
    const index = handles.findIndex(({ drag }) => drag === now?.drag);
    stage.select(handles.at((index + step) % handles.length));
  } else if (letter === "t") stage.select(handles.find(({ drag }) => drag === "target"));
  else if (/^[1-9]$/.test(letter))
    stage.select(handles.find(({ name }) => name === `Joint ${letter}`));
  else if (letter === "b") stage.send({ id: "swap" });
  else if (key === "Enter" && now?.tap) stage.send({ id: now.tap });
  else if (["Delete", "Backspace"].includes(key) && now?.remove) stage.send({ id: now.remove });
  else if (key === "+" || key === "=") stage.director.zoom(1.25);
  else if (key === "-" || key === "_") stage.director.zoom(0.8);
  else if (letter === "0") stage.director.fit(true);
  else if (letter === "f") stage.director.fit(false);
  else return false;
  return true;
}
