import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { FileButton } from "../parts/files.tsx";
import { PASTED_NAME } from "./use-case-files.ts";

interface WelcomeProps {
  /** The file that a link's settings were made for. */
  awaited?: string;
  onFiles(files: File[]): void;
  onExample(): void;
}

/** The three ways to bring data: a file, pasted rows, or the example. */
export function Welcome({ awaited, onFiles, onExample }: WelcomeProps): JSX.Element {
  const [pasted, setPasted] = useState("");
  const id = useId();
  return (
    <div class="pair">
      <div class="card welcome">
        <h2>Drop a case file here</h2>
        <p>
          {awaited
            ? `These settings are for ${awaited}. Case data are never kept in a link, so open that file to carry on.`
            : "CSV, Excel, JSON or Parquet, just as your agency published it. It is read on this device and sent nowhere."}
        </p>
        <div class="buttons">
          <FileButton primary multiple onFiles={onFiles}>
            Choose a file
          </FileButton>
          <button type="button" onClick={onExample}>
            Use the simulated example
          </button>
        </div>
      </div>
      <div class="card stack paste">
        <label for={id}>Or paste rows from a spreadsheet</label>
        <textarea
          id={id}
          rows={8}
          spellcheck={false}
          placeholder={"date,cases\n2025-01-06,4\n2025-01-07,6\n…"}
          value={pasted}
          onInput={({ currentTarget }) => setPasted(currentTarget.value)}
        />
        <button type="button" disabled={!pasted.trim()} onClick={() => onFiles([new File([pasted], PASTED_NAME)])}>
          Read these rows
        </button>
      </div>
    </div>
  );
}
