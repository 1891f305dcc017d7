import { useLayoutEffect, useState } from "preact/hooks";
import exampleText from "../../examples/outbreak.csv?raw";
import type { DataInspection } from "../../src/data/read-series.ts";
import { useTask } from "../compute/use-task.ts";
import { takeKept, useKept } from "../link/reload.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { useChangedFile } from "../parts/files.tsx";
import { nameOf, OpenedFiles, pastedAs, type KeptRows, type Opening } from "./opened-files.ts";
import type { ReadRequest } from "./request.ts";
import { firstData, type DataSettings } from "./settings.ts";

const EXAMPLE: Opening = { files: [new File([exampleText], "outbreak.csv")] };

export const exampleSettings: DataSettings = {
  file: nameOf(EXAMPLE.files),
  example: true,
  reading: { population: 500_000 },
  analysis: { set: { infectiousPeriod: 5 } },
};

/** The Model view's model was chosen to be fitted to whatever comes next, so new data keep that choice. */
export function keepingOwnModel({ analysis: { models } }: DataSettings, next: DataSettings): DataSettings {
  return models?.includes(EDITED_MODEL) ? { ...next, analysis: { ...next.analysis, models } } : next;
}

/** A way back to something that was open. */
export interface Return {
  name: string;
  restore(): void;
}

export interface CaseFiles {
  /** Those that the settings name, if this page has them. */
  files?: File[];
  /** Their text, if they are pasted rows. */
  rows?: string;
  open(files: File[]): void;
  /** Opens rows under a name of their own. */
  paste(rows: string): void;
  /** Puts these in place of the pasted rows that are open, and keeps the settings. */
  edit(rows: string): void;
  busy: boolean;
  /** Why the latest file was not opened. It stands until the user has settled what to go on with. */
  refusal?: string;
  /** The file that the settings were made for, if another was opened in its place. */
  meantFor?: string;
  /** An open file that has since been saved again. */
  changed?: string;
  dismiss(): void;
  /** What the latest file replaced. */
  previous?: Return;
  earlier: Return[];
}

/** Whether a choice in the form could make the file readable. */
function isUsable({ refusal, choices }: DataInspection): boolean {
  const offered = choices.columns.length > 1 || choices.sheets.length > 0;
  return !refusal || offered || (refusal.option !== undefined && !["column", "dateColumn"].includes(refusal.option));
}

/** One of several open files, opened again, takes its own place among them. */
function amongOpen(offered: File[], open: File[] = []): File[] {
  const areKnown = offered.every(({ name }) => open.some((file) => file.name === name));
  return areKnown ? open.map((file) => offered.find(({ name }) => name === file.name) ?? file) : offered;
}

/** The case files of this page. A new one is tried before it replaces anything. */
export function useCaseFiles(data: DataSettings, change: (changes: Partial<DataSettings>) => void): CaseFiles {
  const [opened] = useState(() => new OpenedFiles(takeKept<KeptRows>("pasted rows")));
  useKept("pasted rows", () => opened.keptRows());
  const [trial, setTrial] = useState<{ opening: Opening; request: ReadRequest }>();
  const [notes, setNotes] = useState<Pick<CaseFiles, "refusal" | "meantFor" | "previous"> & { beside?: Opening }>({});
  const { done, failure, busy } = useTask("readCases", trial?.request, { early: true });
  const present = data.example ? EXAMPLE : opened.get(data.file ?? "");
  if (present) present.settings = data;
  const returnTo = (opening: Opening): Return => {
    const { files, settings } = opening;
    const name = nameOf(files);
    const restore = (): void => {
      if (opening !== EXAMPLE) opened.set(name, opening);
      setNotes({});
      change(settings ?? { ...firstData, file: name });
    };
    return { name, restore };
  };
  useLayoutEffect(() => {
    if (!trial || busy || (!failure && done?.input !== trial.request)) return;
    const { opening } = trial;
    const file = nameOf(opening.files);
    setTrial(undefined);
    if (failure || !done || !isUsable(done.output)) {
      const what = opening.rows === undefined ? `${file} was not opened.` : "These rows were not taken.";
      return setNotes({ refusal: `${what} ${(failure ?? done?.output.refusal)?.message}`, beside: present });
    }
    const isAwaited = !present && data.file !== undefined;
    const meantFor = isAwaited && file !== data.file ? data.file : undefined;
    const settings = isAwaited ? data : keepingOwnModel(data, opened.get(file)?.settings ?? firstData);
    setNotes({ meantFor, previous: present && returnTo(present), beside: opening });
    opened.set(file, opening);
    change({ ...settings, file, example: false });
    // What the file gives, or what it still needs, is at the top.
    if (opening.rows === undefined || file !== data.file) scrollTo(0, 0);
  }, [done, failure]);
  const attempt = (opening: Opening): void => setTrial({ opening, request: { files: opening.files, reading: {} } });
  const { beside, ...said } = notes;
  return {
    files: present?.files,
    rows: present?.rows,
    open: (offered) => attempt({ files: amongOpen(offered, present?.files) }),
    paste: (rows) => attempt(pastedAs(opened.freeName(data.file), rows)),
    edit: (rows) => attempt(pastedAs(data.file ?? opened.freeName(), rows)),
    busy: trial !== undefined,
    ...(beside === present && said),
    changed: useChangedFile(present?.files),
    dismiss: () => setNotes({}),
    earlier: [...opened.values()].filter((opening) => opening !== present).map(returnTo),
  };
}
