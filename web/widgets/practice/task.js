// One task in the editor: an exercise, in one place, with the code that it came with.

/** @import { Work } from "../../common/ui.js" */
import { allOf, keyOf, oldKeyOf, read, whyUnsaved, write } from "./saved.js";

export class Task {
  /** What this editor last read or saved. */
  #seen;
  #writer = Math.random().toString(36).slice(2, 10);

  /**
   * @param {Work} work
   * @param {string} exercise
   * @param {string} given
   */
  constructor(work, exercise, given) {
    this.work = work;
    this.exercise = exercise;
    this.given = given;
    this.key = keyOf(exercise, work, given);
    this.#seen = read(this.key)?.code;
    work.tasks[exercise] = given;
  }

  /**
   * Return the task that a scene's code belongs to. That code may be a new task's own, or the
   * student's work on a known one, since what they type goes into the scene.
   * @param {Work} work
   * @param {string} exercise
   * @param {string} code
   * @param {boolean} returning Whether the student comes back to the exercise.
   */
  static of(work, exercise, code, returning) {
    const last = work.tasks[exercise];
    if (last !== undefined && (code ? code === work.linked : returning)) {
      return new Task(work, exercise, last);
    }
    const here = keyOf(exercise, work, "");
    const isKnown = !code || read(keyOf(exercise, work, code));
    const continued = allOf(exercise).find((it) => it.key.startsWith(here) && it.code === code);
    return new Task(work, exercise, isKnown ? code : (continued?.given ?? code));
  }

  /** The student's work on it, if there is any. */
  get code() {
    return this.given ? read(this.key)?.code : this.own;
  }

  /** Their work on the exercise as pykin sets it, with no code given. */
  get own() {
    const { exercise, work } = this;
    return (read(keyOf(exercise, work, "")) ?? read(oldKeyOf(exercise)))?.code;
  }

  get whyUnsaved() {
    return whyUnsaved(this.key);
  }

  /** All other work on this exercise, each text once. */
  others() {
    const all = allOf(this.exercise).filter(({ code }) => code.trim() && code !== this.code);
    return all.filter(({ code }, i) => all.findIndex((other) => other.code === code) === i);
  }

  /** @param {string} code */
  save(code) {
    const there = read(this.key);
    // Another tab is at work on this task. Its version is set aside, not lost.
    if (there && there.code !== this.#seen) write(`${this.key}:${there.by}`, there);
    this.#seen = code;
    const { given, work } = this;
    const label = work.title || document.title || location.pathname;
    write(this.key, { code, given, label, time: Date.now(), by: this.#writer });
  }

  /** Keep the present work among the others, before something replaces all of it. */
  setAside() {
    const there = read(this.key);
    if (there) write(`${this.key}:${there.time}`, there);
  }
}
