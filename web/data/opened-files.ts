import type { DataSettings } from "./settings.ts";

/** Case files as they were opened, with the settings that they last had. */
export interface Opening {
  files: File[];
  /** The text, if it was pasted. */
  rows?: string;
  settings?: DataSettings;
}

/** What outlasts a reload. A file on disk cannot, since the browser lets go of it. */
export type KeptRows = [name: string, rows: string, settings: DataSettings | null][];

export const PASTED_NAME = /^pasted(-\d+)?\.csv$/;

export const nameOf = (files: File[]): string =>
  files
    .map(({ name }) => name)
    .sort()
    .join(", ");

export const pastedAs = (name: string, rows: string): Opening => ({ files: [new File([rows], name)], rows });

/** All that was opened in this page, by name. A link holds only the name, so this is where Back finds the files. */
export class OpenedFiles extends Map<string, Opening> {
  constructor(kept: KeptRows = []) {
    super(kept.map(([name, rows, settings]) => [name, { ...pastedAs(name, rows), settings: settings ?? undefined }]));
  }

  keptRows(): KeptRows | undefined {
    const kept = [...this].flatMap(([name, { rows, settings }]): KeptRows =>
      rows === undefined ? [] : [[name, rows, settings ?? null]],
    );
    return kept.length > 0 ? kept : undefined;
  }

  /** A name for pasted rows that takes no other's place: the one that a link waits for, or the first that is free. */
  freeName(awaited = ""): string {
    if (PASTED_NAME.test(awaited) && !this.has(awaited)) return awaited;
    let name = "pasted.csv";
    for (let number = 2; this.has(name); number++) name = `pasted-${number}.csv`;
    return name;
  }
}
