// The Practice lesson's editor: keeping the code, running it, and showing what came of it.

/** @import { Block } from "../view.js" */
/** @import { Ui } from "../panel/ui.js" */
/** @import { Outcome } from "../runtime/runner.js" */
import { html, nothing } from "lit-html";
import { Stopped } from "../runtime/interpreter.js";
import { Runner } from "../runtime/runner.js";

const LIMITS = { exercise: 5000, scratch: 20000, call: 2000 };

/**
 * Read or write an exercise's saved code. A sandboxed frame has no storage.
 * @param {string} exercise
 * @param {string} [code]
 */
function stored(exercise, code) {
  const key = `pykin:1:code:${exercise}`;
  try {
    if (code !== undefined) localStorage.setItem(key, code);
    return localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

export class Practice {
  runner = new Runner();
  /** @type {Block | undefined} */
  block;
  /** Each exercise's own code, for where there is no storage. @type {Map<string, string>} */
  kept = new Map();
  /** Code sent to the scene and not yet seen back from it. @type {Set<string>} */
  sent = new Set();
  /** Whether the editor holds code from a link or file, while the student has some of their own. */
  visiting = false;
  /** Whether the code has been run by the visitor, and so may follow the arm. */
  following = false;
  busy = false;
  calling = false;
  note = "";
  /** @type {Outcome} */
  outcome = {};
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  timer;

  /**
   * @param {Ui} ui
   * @param {typeof import("./editor.js").Editor} Editor
   */
  constructor(ui, Editor) {
    this.ui = ui;
    this.editor = new Editor(
      (code) => this.edited(code),
      () => this.run(false),
      ui.root,
    );
  }

  get exercise() {
    return this.block?.name ?? "";
  }

  get own() {
    return stored(this.exercise) ?? this.kept.get(this.exercise);
  }

  close() {
    this.following = false;
    this.runner.stop();
  }

  /** @param {Block} block */
  draw(block) {
    const before = this.block;
    this.block = block;
    const arrived = block.value !== before?.value && !this.sent.delete(block.value);
    if (block.name !== before?.name || arrived) this.load(block);
    else if (block.scene !== before.scene) this.follow();
    const { output, error, failed, passed, figures = [] } = this.outcome;
    /** @type {(label: string, press: () => void, look?: string, off?: boolean) => unknown} */
    const button = (label, press, look = "", off = false) =>
      html`<button type="button" class="button ${look}" aria-disabled=${off}
        @click=${() => off || press()}>${label}</button>`;
    return html`<div class="practice">
      ${
        this.visiting
          ? html`<p class="text quiet">This code came with the scene. Your own is still saved.</p>
          <div class="row">${button("Back to my code", () => this.settle(this.own ?? ""))}
            ${button("Keep this one", () => this.settle(this.editor.code))}</div>`
          : nothing
      }
      <div class="editor" @keydown=${(/** @type {Event} */ event) => event.stopPropagation()}
        >${this.editor.view.dom}</div>
      <div class="row">
        ${button("Run", () => this.run(false), "primary", this.busy)}
        ${block.name === "scratch" ? nothing : button("Check", () => this.run(true), "", this.busy)}
        ${button("Stop", () => this.close(), "", !this.busy)}
        ${button("Start over", () => this.editor.replace(block.starter))}
      </div>
      <div role="status" data-part="feedback">
        <p class="text plain ${passed ? "good" : "warning"}">${error ?? failed ?? passed}</p>
        <p class="text quiet">${this.note}</p></div>
      ${output ? html`<pre data-part="output" tabindex="0" role="group" aria-label="Output">${output}</pre>` : nothing}
      ${figures.map((png, i) => html`<img alt="Figure ${i + 1}" src="data:image/png;base64,${png}">`)}
    </div>`;
  }

  /**
   * Show the scene's code, or else the student's, or else the starter. None of it runs yet.
   * @param {Block} block
   */
  load({ value, starter }) {
    const { own } = this;
    clearTimeout(this.timer);
    if (this.busy) this.runner.stop();
    if (this.following)
      queueMicrotask(() => this.ui.send({ id: "student", value: null, live: true }));
    this.following = false;
    this.visiting = Boolean(value && own && own !== value);
    this.outcome = {};
    this.note = "";
    this.editor.load(value || (own ?? starter));
  }

  /** @param {string} code */
  settle(code) {
    this.visiting = false;
    this.editor.replace(code);
    this.edited(code);
    this.ui.refresh();
  }

  /** @param {string} code */
  edited(code) {
    if (!this.visiting) {
      this.kept.set(this.exercise, code);
      stored(this.exercise, code);
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.share(), 300);
  }

  /** Put the code in the scene, and so in its link. */
  share() {
    const { code } = this.editor;
    clearTimeout(this.timer);
    if (code === this.block?.value || !this.editor.view.dom.isConnected) return;
    this.sent.add(code);
    this.ui.send({ id: "code", value: code });
  }

  /** @param {boolean} check */
  async run(check) {
    if (this.busy) return;
    const request = { code: this.editor.code, exercise: this.exercise };
    const limit = request.exercise === "scratch" ? LIMITS.scratch : LIMITS.exercise;
    const tell = (/** @type {string} */ note) => {
      this.note = note;
      this.ui.refresh();
    };
    this.share();
    this.busy = true;
    this.following = false;
    this.outcome = {};
    /** @type {Outcome} */
    let outcome;
    let source = "";
    try {
      source = await this.runner.prepare(request.code, tell);
      tell("Running…");
      outcome = await this.runner.ask({ ...request, task: "run", scene: this.block?.scene }, limit);
      if (check && !outcome.error) {
        const report = await this.runner.ask({ ...request, task: "check" }, limit);
        outcome = { ...outcome, ...report, output: `${outcome.output}${report.output}` };
      }
    } catch (error) {
      outcome = { error: describe(error) };
    }
    this.busy = false;
    // What arrived meanwhile is someone else's code, and this outcome is not about it.
    if (request.exercise !== this.exercise) return tell("");
    this.outcome = outcome;
    this.following = !outcome.error && request.exercise !== "scratch";
    this.editor.blame(outcome.line);
    if (typeof outcome.case === "number") this.ui.send({ id: `case:${outcome.case}` });
    tell(source);
    if (this.following) this.follow(!check);
    else this.ui.send({ id: "student", value: null, live: true });
  }

  /**
   * Call the function for the scene as it is now. One call is in flight, and the newest wins.
   * @param {boolean} [report] Whether to show what this call prints, and where it fails.
   */
  async follow(report = false) {
    if (!this.following || this.calling) return;
    const scene = this.block?.scene;
    this.calling = true;
    /** @type {Outcome} */
    const outcome = await this.runner
      .ask({ task: "call", exercise: this.exercise, scene }, LIMITS.call)
      .catch((error) => ({ error: describe(error) }));
    this.calling = false;
    if (!this.following) return;
    const { rows, miss, fault } = outcome;
    this.ui.send({ id: "student", value: { rows, miss, fault }, live: true });
    if (report || outcome.error) {
      const error = outcome.error ?? outcome.fault;
      this.outcome = {
        ...this.outcome,
        error,
        output: `${this.outcome.output ?? ""}${outcome.output ?? ""}`,
      };
      this.following = !outcome.error;
      this.editor.blame(outcome.line);
      this.ui.refresh();
    }
    if (scene !== this.block?.scene) this.follow();
  }
}

/** @param {unknown} error */
function describe(error) {
  const words = error instanceof Error ? error.message : String(error);
  if (!(error instanceof Stopped)) return words.trim().split("\n").at(-1);
  return `Stopped: ${words}${words.startsWith("no answer") ? " Is there an endless loop?" : ""}`;
}
