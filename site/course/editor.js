/** CodeMirror, set up for Python. It is fetched when an exercise is first shown. */

import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import { bracketMatching, HighlightStyle, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/** The classes are those of the listings, so one style sheet colours both. */
const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], class: "k" },
  { tag: tags.string, class: "s" },
  { tag: tags.comment, class: "c" },
  { tag: tags.number, class: "m" },
  { tag: tags.function(tags.definition(tags.variableName)), class: "nf" },
]);

/**
 * @param {HTMLElement} parent
 * @param {string} doc
 * @param {{onChange(code: string): void, onRun(code: string): void}} listeners
 */
export function createEditor(parent, doc, { onChange, onRun }) {
  const read = () => view.state.doc.toString();
  const run = () => {
    onRun(read());
    return true;
  };
  parent.replaceChildren();
  const view = new EditorView({
    parent,
    doc,
    extensions: [
      keymap.of([
        { key: "Mod-Enter", run },
        { key: "Ctrl-Enter", run },
        indentWithTab,
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      [lineNumbers(), history(), indentOnInput(), bracketMatching(), indentUnit.of("    ")],
      [python(), syntaxHighlighting(COLOURS), EditorView.lineWrapping],
      EditorView.contentAttributes.of({ "aria-label": "Your code", tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && onChange(read())),
    ],
  });
  /** @param {string} insert */
  const replace = (insert) =>
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, annotations: isolateHistory.of("full") });
  return { read, replace };
}
