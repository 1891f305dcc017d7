import type { JSX } from "preact";
import { FileButton } from "../parts/files.tsx";
import { PasteBox } from "./pasted-rows.tsx";

interface WelcomeProps {
  /** The file that a link's settings were made for. */
  awaited?: string;
  onFiles(files: File[]): void;
  onRows(rows: string): void;
  onExample(): void;
}

/** The three ways to bring data: a file, pasted rows, or the example. */
export function Welcome({ awaited, onFiles, onRows, onExample }: WelcomeProps): JSX.Element {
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
      <PasteBox onRows={onRows} />
    </div>
  );
}
