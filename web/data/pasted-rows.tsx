import type { JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import { useKeptState } from "../link/reload.ts";
import { useField } from "../parts/form.ts";
import { Icon } from "../parts/icon.tsx";
import { saveFile } from "../parts/save.ts";
import type { CaseFiles } from "./use-case-files.ts";

/** Takes a file or rows pasted anywhere but into a field. */
export function usePaste(active: boolean, { open, paste }: CaseFiles): void {
  useEffect(() => {
    const take = ({ target, clipboardData }: ClipboardEvent): void => {
      if (!active || !clipboardData || (target instanceof Element && target.matches("input[type=text], textarea")))
        return;
      // A spreadsheet also puts a picture of its cells on the clipboard, so text comes first.
      const text = clipboardData.getData("text/plain");
      if (text.trim().includes("\n")) paste(text);
      else if (clipboardData.files.length > 0) open([...clipboardData.files]);
    };
    addEventListener("paste", take);
    return () => removeEventListener("paste", take);
  });
}

export function PasteBox({ onRows }: { onRows(rows: string): void }): JSX.Element {
  const [rows = "", setRows] = useKeptState<string>("rows to paste");
  const id = useId();
  return (
    <div class="card stack paste">
      <label for={id}>Or paste rows from a spreadsheet</label>
      <textarea
        id={id}
        rows={8}
        spellcheck={false}
        placeholder={"date,cases\n2025-01-06,4\n2025-01-07,6\n…"}
        value={rows}
        onInput={({ currentTarget }) => setRows(currentTarget.value || undefined)}
      />
      <button type="button" disabled={!rows.trim()} onClick={() => onRows(rows)}>
        Read these rows
      </button>
    </div>
  );
}

interface EditorProps {
  name: string;
  rows: string;
  /** Whether they cannot be read as they are. */
  faulty: boolean;
  onRows(rows: string): void;
}

/** The pasted rows that are open. An edit counts once it is read, and until then the view says that it does not. */
export function RowEditor({ name, rows, faulty, onRows }: EditorProps): JSX.Element {
  const [edit, setEdit] = useKeptState<{ of: string; text: string }>(`edit of ${name}`);
  const text = edit?.of === rows ? edit.text : rows;
  // A text area gives its line ends as \n, whatever was pasted.
  const isEdited = text.replace(/\r\n?/g, "\n") !== rows.replace(/\r\n?/g, "\n");
  const [isOpen, setOpen] = useState(false);
  const box = useField<HTMLTextAreaElement>({
    label: "Pasted rows",
    shown: "",
    held: isEdited ? "has changes that are not read yet. Anything shown is for the rows as they were." : undefined,
  });
  return (
    <details
      class="card rows"
      open={faulty || isEdited || isOpen}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
    >
      <summary>Edit the pasted rows</summary>
      <textarea
        ref={box}
        aria-label="Pasted rows"
        rows={10}
        wrap="off"
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => setEdit({ of: rows, text: currentTarget.value })}
      />
      <div class="buttons">
        <button type="button" class="primary" disabled={!isEdited} onClick={() => onRows(text)}>
          Read these rows
        </button>
        <button type="button" disabled={!isEdited} onClick={() => setEdit(undefined)}>
          Undo the changes
        </button>
        <button type="button" onClick={() => saveFile(name, text, "text/csv")}>
          <Icon name="download" />
          Save as {name}
        </button>
      </div>
    </details>
  );
}
