// What the panel knows that Python does not: half-typed text, a field's message, running widgets.

/** @import { Action, Block, Reply, Send } from "../view.js" */

/** @typedef {{draw(block: Block): unknown, close?(): void}} Widget */

/**
 * What tells this arm's tasks from others in storage. Each scene that is opened has its own.
 * @typedef {object} Work
 * @property {string} place
 * @property {string} title The scene's, when it was opened.
 * @property {Record<string, string>} tasks For each exercise so far, the code that it came with.
 * @property {string} [step] A worksheet's step, which stands for the place and the title.
 * @property {string} [linked] The code that the page itself put in its address.
 */

export class Ui {
  /** @type {Work} */
  work = { place: "", title: "", tasks: {} };
  /** Text typed and not yet accepted, by field. @type {Map<string, string>} */
  drafts = new Map();
  /** @type {Reply["error"]} */
  error;
  lastAction = "";
  /** The slider that is being dragged. */
  sliding = "";
  /** What was just copied. */
  confirmed = "";
  /** Changes whenever blocks must be drawn again though Python has not changed them. */
  revision = 0;
  /** Widgets with a life of their own, such as a player. @type {Map<string, Widget>} */
  widgets = new Map();

  /**
   * @param {ShadowRoot} root
   * @param {Send} send
   * @param {() => void} redraw
   * @param {(text: string) => void} notify
   */
  constructor(root, send, redraw, notify) {
    this.root = root;
    this.send = send;
    this.redraw = redraw;
    this.notify = notify;
  }

  refresh() {
    this.revision++;
    this.redraw();
  }

  /**
   * Refused text stays in its field with the message, until the next action.
   * @param {Action} action
   * @param {Reply["error"]} error
   * @param {boolean} idle Whether no other action is waiting.
   */
  answered(action, error, idle) {
    if (idle && !action.live) this.sliding = "";
    if (!action.live || this.error) this.revision++;
    if (this.error && this.error.id !== action.id) this.drafts.delete(this.error.id);
    if (!error && this.drafts.get(action.id) === action.value) this.drafts.delete(action.id);
    this.error = error;
    this.lastAction = action.id;
  }

  /** @param {string} id */
  discard(id) {
    this.drafts.delete(id);
    if (this.error?.id === id) this.error = undefined;
    this.refresh();
  }

  /** @param {string} what */
  confirm(what) {
    this.confirmed = what;
    this.refresh();
    setTimeout(() => {
      if (this.confirmed === what) this.confirmed = "";
      this.refresh();
    }, 1600);
  }

  /**
   * Whether a key event is for text that is being edited.
   * @param {Event} event
   */
  isTyping(event) {
    const [source] = event.composedPath();
    if (!(source instanceof HTMLElement)) return false;
    return source.isContentEditable || this.drafts.has(source.dataset.id ?? "");
  }

  close() {
    for (const widget of this.widgets.values()) widget.close?.();
    this.revision++;
  }
}
