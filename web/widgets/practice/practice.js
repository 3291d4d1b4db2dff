// The Practice lesson's editor: the task in it, running its code, and showing what came of it.

/** @import { Block } from "../../view.js" */
/** @import { Ui } from "../../common/ui.js" */
/** @import { Outcome } from "../../runtime/outcome.js" */
import { html, nothing } from "lit-html";
import { Stopped } from "../../runtime/interpreter.js";
import { Runner } from "../../runtime/runner.js";
import { Task } from "./task.js";

const LIMITS = { exercise: 5000, scratch: 20000, call: 2000 };

export class Practice {
  /** @type {Block | undefined} */
  block;
  /** @type {Task | undefined} */
  task;
  /** The student's other work on this exercise. @type {ReturnType<Task["others"]>} */
  others = [];
  showsOthers = false;
  /** Code sent to the scene and not yet seen back from it. @type {Set<string>} */
  sent = new Set();
  /** What the student is told about the code in the editor. @type {"" | "visiting" | "restored"} */
  origin = "";
  whyUnsaved = "";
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
    this.runner = new Runner(ui.root, (note) => this.tell(note));
    this.editor = new Editor(
      (code) => this.edited(code),
      () => this.run(false),
      ui.root,
    );
  }

  get exercise() {
    return this.block?.name ?? "";
  }

  /** @param {string} note */
  tell(note) {
    this.note = note;
    this.ui.refresh();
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
    const { work } = this.ui;
    const returning = block.name !== before?.name || work !== this.task?.work;
    if (returning || arrived) this.load(Task.of(work, block.name, block.value, returning));
    else if (block.scene !== before?.scene) this.follow();
    const { output, error, failed, passed, figures = [] } = this.outcome;
    return html`<div class="practice">
      ${this.aboutTheCode()}
      <div class="editor" translate="no">${this.editor.view.dom}</div>
      ${
        this.whyUnsaved
          ? html`<p class="text warning" role="alert" data-part="unsaved">Your code is not saved:
            ${this.whyUnsaved}. It stays until this page is closed, so copy it before then.</p>`
          : nothing
      }
      <div class="row">
        ${button("Run", () => this.run(false), "primary", this.busy)}
        ${block.name === "scratch" ? nothing : button("Check", () => this.run(true), "", this.busy)}
        ${button("Stop", () => this.close(), "", !this.busy)}
        ${button("Start over", () => this.replace(this.task?.given || block.starter))}
      </div>
      <div role="status" data-part="feedback">
        <p class="text plain ${passed ? "good" : "warning"}">${error ?? failed ?? passed}</p>
        <p class="text quiet">${this.note}</p></div>
      ${output ? html`<pre data-part="output" translate="no" tabindex="0" role="group" aria-label="Output">${output}</pre>` : nothing}
      ${figures.map((png, i) => html`<img alt="Figure ${i + 1}" src="data:image/png;base64,${png}">`)}
      ${this.otherWork()}
    </div>`;
  }

  aboutTheCode() {
    if (this.origin === "restored") {
      return html`<p class="text quiet">This is your saved work. Start over brings back the code
        that came with the scene.</p>`;
    }
    if (this.origin !== "visiting") return nothing;
    const back = () => {
      this.load(new Task(this.ui.work, this.exercise, ""));
      this.share();
      this.ui.refresh();
    };
    const keep = () => {
      this.origin = "";
      this.edited(this.editor.code);
      this.ui.refresh();
    };
    return html`<p class="text quiet">This code came with the scene. Your own is still saved.</p>
      <div class="row">${button("Back to my code", back)} ${button("Keep this one", keep)}</div>`;
  }

  /** A task is known by its page, which can move or be edited. Its work is then found here. */
  otherWork() {
    if (!this.others.length) return nothing;
    const toggle = () => {
      this.showsOthers = !this.showsOthers;
      this.others = this.task?.others() ?? [];
      this.ui.refresh();
    };
    /** @param {(typeof this.others)[0]} saved */
    const entry = ({ code, label, time }) => {
      const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
      return html`<li><div class="row"><p class="text quiet">${time ? `${label}, ${when}` : "Saved earlier"}</p>
        ${button("Use this", () => this.replace(code))}</div>
        <pre translate="no" tabindex="0" role="group" aria-label="Saved code">${code}</pre></li>`;
    };
    return html`<div class="fold others"><button type="button" aria-expanded=${this.showsOthers}
      @click=${toggle}>Your other work on this exercise</button>
      ${this.showsOthers ? html`<ul>${this.others.map(entry)}</ul>` : nothing}</div>`;
  }

  /**
   * Show the student's work on a task, or else its own code, or else the starter. None runs yet.
   * @param {Task} task
   */
  load(task) {
    const { code, own, given } = task;
    const shown = code ?? (this.block?.text || given || (this.block?.starter ?? ""));
    clearTimeout(this.timer);
    if (this.busy) this.runner.stop();
    if (this.following) {
      queueMicrotask(() => this.ui.send({ id: "student", value: null, live: true }));
    }
    this.task = task;
    this.following = false;
    this.origin = "";
    if (given && code === undefined && own && own !== given) this.origin = "visiting";
    else if (given && shown !== given && shown !== this.block?.value) this.origin = "restored";
    this.others = task.others();
    this.showsOthers = false;
    this.whyUnsaved = task.whyUnsaved;
    this.outcome = {};
    this.note = "";
    this.editor.load(shown);
  }

  /**
   * Put other code in the editor. What was there joins the other work.
   * @param {string} code
   */
  replace(code) {
    if (this.editor.code !== (this.task?.given || this.block?.starter)) this.task?.setAside();
    this.editor.replace(code);
    if (this.origin === "restored") this.origin = "";
    this.others = this.task?.others() ?? [];
    this.showsOthers = false;
    this.ui.refresh();
  }

  /** @param {string} code */
  edited(code) {
    this.task?.save(code);
    const why = this.task?.whyUnsaved ?? "";
    if (why !== this.whyUnsaved) queueMicrotask(() => this.ui.refresh());
    this.whyUnsaved = why;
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
    const { task } = this;
    this.share();
    this.busy = true;
    this.following = false;
    this.outcome = {};
    /** @type {Outcome} */
    let outcome;
    try {
      await this.runner.prepare();
      this.tell("Running…");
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
    if (task !== this.task) return this.tell("");
    this.outcome = outcome;
    this.following = !outcome.error && request.exercise !== "scratch";
    this.editor.blame(outcome.line);
    if (typeof outcome.case === "number") this.ui.send({ id: `case:${outcome.case}` });
    const id = check ? this.block?.submit : undefined;
    if (id)
      this.ui.send({
        id,
        value: request.code,
        passed: Boolean(outcome.passed),
        slip: outcome.slip,
      });
    this.tell(this.runner.source);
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
    if (this.note !== this.runner.source) this.tell(this.runner.source);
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

/** @type {(label: string, press: () => void, look?: string, off?: boolean) => unknown} */
const button = (label, press, look = "", off = false) =>
  html`<button type="button" class="button ${look}" aria-disabled=${off}
    @click=${() => off || press()}>${label}</button>`;

/** @param {unknown} error */
function describe(error) {
  const words = error instanceof Error ? error.message : String(error);
  if (!(error instanceof Stopped)) return words.trim().split("\n").at(-1);
  return `Stopped: ${words}${words.startsWith("no answer") ? " Is there an endless loop?" : ""}`;
}
