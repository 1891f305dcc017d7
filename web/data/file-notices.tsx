import type { JSX } from "preact";
import { ChangedFile } from "../parts/files.tsx";
import { Fault, Refusal } from "../parts/messages.tsx";
import { Worded } from "../parts/worded.tsx";
import type { CaseFiles, Return } from "./use-case-files.ts";

/** What became of the latest file, and of the one that is open. */
export function FileNotices({ caseFiles, changed }: { caseFiles: CaseFiles; changed?: string }): JSX.Element {
  const { files, refusal, meantFor, dismiss, open } = caseFiles;
  return (
    <>
      {refusal && files ? (
        <Refusal about={refusal}>
          <p>
            <Worded text={refusal} />
            <span class="offers">
              <button type="button" onClick={dismiss}>
                Go on with the data as they were
              </button>
            </span>
          </p>
        </Refusal>
      ) : (
        <Fault onDismiss={dismiss}>{refusal}</Fault>
      )}
      <Fault onDismiss={dismiss}>
        {meantFor &&
          `These settings were made for ${meantFor}. Check that they suit this file, above all the population.`}
      </Fault>
      <ChangedFile name={changed} onFiles={open} />
    </>
  );
}

/** The ways back to what else was opened or pasted in this page, each with its settings. */
export function EarlierFiles({ earlier }: { earlier: Return[] }): JSX.Element | null {
  if (earlier.length === 0) return null;
  return (
    <p class="hint earlier">
      Opened earlier:{" "}
      {earlier.map(({ name, restore }, index) => [
        index > 0 && " · ",
        <button type="button" class="inline" onClick={restore}>
          {name}
        </button>,
      ])}
    </p>
  );
}
