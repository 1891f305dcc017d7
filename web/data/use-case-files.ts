import { useLayoutEffect, useState } from "preact/hooks";
import exampleText from "../../examples/outbreak.csv?raw";
import type { DataInspection } from "../../src/data/read-series.ts";
import { useTask } from "../compute/use-task.ts";
import type { Settings } from "../link/settings.ts";
import type { ReadRequest } from "./request.ts";

type Data = Settings["data"];

export const PASTED_NAME = "pasted.csv";
const EXAMPLE = [new File([exampleText], "outbreak.csv")];

export const exampleSettings: Data = {
  file: EXAMPLE[0].name,
  example: true,
  reading: { population: 500_000 },
  analysis: { set: { infectiousPeriod: 5 } },
};

export interface CaseFiles {
  /** Those that the settings name, if this page has them. */
  files?: File[];
  open(files: File[]): void;
  busy: boolean;
  refusal?: string;
  /** The file that the settings were made for, if another was opened in its place. */
  meantFor?: string;
  dismiss(): void;
  /** What the latest file replaced, with the way back to it. */
  previous?: { name: string; restore(): void };
}

const nameOf = (files: File[]): string =>
  files
    .map(({ name }) => name)
    .sort()
    .join(", ");

/** Whether a choice in the form could make the file readable. */
function isUsable({ refusal, choices }: DataInspection): boolean {
  const offered = choices.columns.length > 1 || choices.sheets.length > 0;
  return !refusal || offered || (refusal.option !== undefined && !["column", "dateColumn"].includes(refusal.option));
}

/**
 * The files opened in this page. A link holds only a file's name, so they are kept by name, and Back finds them again.
 * A new file is tried before it replaces anything.
 */
export function useCaseFiles(data: Data, change: (changes: Partial<Data>) => void): CaseFiles {
  const [opened] = useState(() => new Map<string, File[]>());
  const [candidate, setCandidate] = useState<ReadRequest>();
  const [notes, setNotes] = useState<Pick<CaseFiles, "refusal" | "meantFor">>({});
  const [previous, setPrevious] = useState<CaseFiles["previous"]>();
  const { done, failure, busy } = useTask("readCases", candidate);
  const files = data.example ? EXAMPLE : opened.get(data.file ?? "");
  useLayoutEffect(() => {
    if (!candidate || busy || (!failure && done?.input !== candidate)) return;
    const file = nameOf(candidate.files);
    setCandidate(undefined);
    if (failure || !done || !isUsable(done.output))
      return setNotes({ refusal: `${file} was not opened. ${(failure ?? done?.output.refusal)?.message}` });
    const awaited = !files && data.file !== undefined;
    const updated = !data.example && file === data.file && file !== PASTED_NAME;
    const restore = (held: File[]): void => {
      if (!data.example) opened.set(nameOf(held), held);
      setPrevious(undefined);
      change(data);
    };
    setPrevious(files && { name: nameOf(files), restore: () => restore(files) });
    opened.set(file, candidate.files);
    setNotes({ meantFor: awaited && file !== data.file ? data.file : undefined });
    change({ file, example: false, ...(!awaited && !updated && { reading: {}, analysis: {} }) });
  }, [done, failure]);
  return {
    files,
    open: (offered) => setCandidate({ files: offered, reading: {} }),
    busy: candidate !== undefined,
    ...notes,
    previous,
    dismiss: () => setNotes({}),
  };
}
