import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Failure } from "../compute/tasks.ts";
import { inFormWords } from "../parts/field-labels.ts";
import { Worded } from "../parts/worded.tsx";
import type { Addition } from "./additions.ts";
import type { Fault } from "./try-model.ts";

const highlighting = HighlightStyle.define([
  { tag: tags.propertyName, class: "code-key" },
  { tag: tags.comment, class: "code-comment" },
  { tag: [tags.punctuation, tags.separator, tags.bracket], class: "code-mark" },
]);

/** A fault underlines the word at its place, or the whole line if it has no column. */
function diagnosticOf(document: Text, { message, place }: Failure): Diagnostic | undefined {
  if (!place) return undefined;
  const line = document.line(Math.max(1, Math.min(place.line, document.lines)));
  const from = Math.min(line.to, line.from + (place.column ?? 1) - 1);
  const word = /^(-?[\p{L}\p{N}_.]+|.?)/u.exec(line.text.slice(from - line.from))?.[0] ?? "";
  return {
    from,
    to: place.column === undefined ? line.to : from + word.length,
    severity: "error",
    message: inFormWords(message),
  };
}

interface EditorProps {
  text: string;
  fault?: Fault;
  /** The text that `fault` was found in. It lags behind the typing. */
  checked?: string;
  onChange(text: string): void;
}

/** CodeMirror on a model file, with any fault marked at its place and spelled out beneath. Tab leaves the editor. */
export function Editor({ text, fault, checked, onChange }: EditorProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | null>(null);
  const known = useRef(text);
  useLayoutEffect(() => {
    const view = (editor.current = new EditorView({
      parent: frame.current ?? undefined,
      doc: text,
      extensions: [
        lineNumbers(),
        lintGutter(),
        history(),
        highlightActiveLine(),
        bracketMatching(),
        yaml(),
        syntaxHighlighting(highlighting),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "Model file", tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged && state.doc.toString() !== known.current) onChange((known.current = state.doc.toString()));
        }),
      ],
    }));
    return () => view.destroy();
  }, []);
  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || text === known.current) return;
    known.current = view.state.toText(text).toString();
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
  }, [text]);
  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || (fault?.place && checked !== known.current)) return;
    view.dispatch(setDiagnostics(view.state, [(fault && diagnosticOf(view.state.doc, fault)) ?? []].flat()));
  }, [fault, checked]);
  const goToFault = (): void => {
    const view = editor.current;
    const marked = view && fault && diagnosticOf(view.state.doc, fault);
    if (marked) view.dispatch({ selection: { anchor: marked.from, head: marked.to }, scrollIntoView: true });
    view?.focus();
  };
  const add = ({ at, insert, value }: Addition): void => {
    if (checked !== known.current) return;
    const selection = { anchor: at + value, head: at + value + 1 };
    editor.current?.dispatch({ changes: { from: at, insert }, selection, scrollIntoView: true });
    editor.current?.focus();
  };
  return (
    <>
      <div class="editor" ref={frame} />
      <div class={fault ? "verdict fault" : "verdict"} role="status">
        <p>
          <Worded text={fault?.message ?? "No faults found."} />
          <span class="offers">
            {fault?.additions?.map((addition) => [
              " ",
              <button type="button" onClick={() => add(addition)}>
                {addition.words}
              </button>,
            ])}
          </span>
        </p>
        {fault?.place && (
          <button type="button" onClick={goToFault}>
            Show
          </button>
        )}
      </div>
    </>
  );
}
