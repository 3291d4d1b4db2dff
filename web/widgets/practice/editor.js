// CodeMirror, set up for a few lines of Python.

import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  indentMore,
} from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import {
  bracketMatching,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** @type {import("@codemirror/state").StateEffectType<number>} */
const blame = StateEffect.define();

/** The line of the last error, until the code is changed. */
const blamed = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, state }) {
    const line = effects.find((effect) => effect.is(blame))?.value;
    if (line === undefined) return docChanged ? Decoration.none : marks;
    if (!(line >= 1 && line <= state.doc.lines)) return Decoration.none;
    return Decoration.set(Decoration.line({ class: "blamed" }).range(state.doc.line(line).from));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  /**
   * @param {(code: string) => void} onEdit
   * @param {() => void} onRun
   * @param {ShadowRoot} root
   */
  constructor(onEdit, onRun, root) {
    const run = () => {
      onRun();
      return true;
    };
    // Tab is left to move the focus, so that the editor never traps it.
    const keys = [
      { key: "Mod-Enter", run },
      { key: "Mod-]", run: indentMore },
      { key: "Mod-[", run: indentLess },
    ];
    this.extensions = [
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      indentUnit.of("    "),
      pythonLanguage,
      syntaxHighlighting(classHighlighter),
      keymap.of([...keys, ...defaultKeymap, ...historyKeymap]),
      blamed,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Your Python code" }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && onEdit(String(state.doc)),
      ),
    ];
    this.view = new EditorView({ root });
  }

  get code() {
    return String(this.view.state.doc);
  }

  /** Show other code, with a history of its own. @param {string} doc */
  load(doc) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** Replace the code as an edit that can be undone. @param {string} insert */
  replace(insert) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  /** @param {number | null | undefined} line */
  blame(line) {
    this.view.dispatch({ effects: blame.of(line ?? 0) });
  }
}
