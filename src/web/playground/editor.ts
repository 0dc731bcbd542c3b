import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** The case as text. Tab is left to move the focus. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onTyping: () => void) {
    const listener = EditorView.updateListener.of(({ docChanged, transactions }) => {
      if (docChanged && !transactions.every((one) => one.isUserEvent("control"))) onTyping();
    });
    const basics = [
      lineNumbers(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      yaml(),
      syntaxHighlighting(classHighlighter),
    ];
    this.view = new EditorView({
      parent,
      extensions: [...basics, listener, EditorView.contentAttributes.of({ "aria-label": "the case, in YAML" })],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** A change by one of the controls. By default it replaces everything. */
  replace(insert: string, [from, to] = [0, this.view.state.doc.length]): void {
    this.view.dispatch({ changes: { from, to, insert }, userEvent: "control" });
  }

  /** Marks one line, or none. */
  mark(line?: number, message = ""): void {
    const { state } = this.view,
      marked = line === undefined ? undefined : state.doc.line(Math.min(line, state.doc.lines));
    this.view.dispatch(
      setDiagnostics(state, marked ? [{ from: marked.from, to: marked.to, severity: "error", message }] : []),
    );
  }
}
