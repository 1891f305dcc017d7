import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { DataInspection } from "../../src/data/read-series.ts";
import { countOf } from "../../src/errors/wording.ts";
import { useTask } from "../compute/use-task.ts";
import { firstSettings, type Settings } from "../link/settings.ts";
import type { ViewProps } from "../link/use-settings.ts";
import { Commands } from "../parts/command.tsx";
import { inFormWords } from "../parts/field-labels.ts";
import { DropTarget, FileButton } from "../parts/files.tsx";
import { Intro } from "../parts/intro.tsx";
import { Fault, ProgressBar } from "../parts/messages.tsx";
import { MadeFrom } from "../parts/origin.tsx";
import { AnalysisForm } from "./analysis-form.tsx";
import { casesOrigin } from "./origin.ts";
import { ReadingForm } from "./reading-form.tsx";
import { Report } from "./report.tsx";
import { analyzeCommand, readCommand, type AnalysisRequest } from "./request.ts";
import { SeriesCard } from "./series-card.tsx";
import { exampleSettings, PASTED_NAME, useCaseFiles } from "./use-case-files.ts";
import { Welcome } from "./welcome.tsx";

function describeRead({ series }: DataInspection, example: boolean): string {
  if (!series) return "Say what to read from this file.";
  const span = `${countOf(series.values.length, "row")}, ${series.time[0]} to ${series.time.at(-1)}.`;
  return `${example ? "Simulated data: " : ""}${span} Check how it was read, then run the analysis.`;
}

/** Takes a file or rows pasted anywhere but into a field. */
function usePaste(active: boolean, open: (files: File[]) => void): void {
  useEffect(() => {
    const paste = ({ target, clipboardData }: ClipboardEvent): void => {
      if (!active || !clipboardData || (target instanceof Element && target.matches("input[type=text], textarea")))
        return;
      // A spreadsheet also puts a picture of its cells on the clipboard, so text comes first.
      const text = clipboardData.getData("text/plain");
      if (text.trim().includes("\n")) open([new File([text], PASTED_NAME)]);
      else if (clipboardData.files.length > 0) open([...clipboardData.files]);
    };
    addEventListener("paste", paste);
    return () => removeEventListener("paste", paste);
  }, [active]);
}

export function DataView({ settings, update, show }: ViewProps): JSX.Element {
  const { data } = settings;
  const change = (changes: Partial<Settings["data"]>): void => update("data", changes);
  const { files, open, busy, refusal, meantFor, dismiss, previous } = useCaseFiles(data, change);
  usePaste(settings.view === "data", open);
  const read = useTask(
    "readCases",
    useMemo(() => files && { files, reading: data.reading }, [files, JSON.stringify(data.reading)]),
  );
  const [request, setRequest] = useState<AnalysisRequest>();
  const analysis = useTask("analyzeCases", request?.files === files ? request : undefined);
  useEffect(() => setRequest(undefined), [files]);
  const inspection = files && read.done?.input.files === files ? read.done.output : undefined;
  const finished = files && analysis.done?.input.files === files ? analysis.done : undefined;
  const present = files && { files, reading: data.reading, analysis: data.analysis };
  const differs = (other?: AnalysisRequest): boolean =>
    !other || !present || analyzeCommand(other) !== analyzeCommand(present);
  const messages = (
    <>
      <Fault onDismiss={dismiss}>{refusal}</Fault>
      <Fault onDismiss={dismiss}>
        {meantFor && `These settings were made for ${meantFor}. Check that they suit this file.`}
      </Fault>
      <Fault>{read.failure?.message}</Fault>
      {(busy || (read.busy && !inspection)) && <ProgressBar label="Reading" />}
    </>
  );
  if (!present || !inspection)
    return (
      <DropTarget layout="workspace single" busy={busy || read.busy} onFiles={open}>
        <Intro
          title="Analyse a case file"
          lead="See which assumptions the data support, what each implies, and how sure that is."
        />
        <div class="stage stack">
          {messages}
          <Welcome awaited={files ? undefined : data.file} onFiles={open} onExample={() => change(exampleSettings)} />
        </div>
      </DropTarget>
    );
  const { series } = inspection;
  const lastRead = read.done?.input;
  return (
    <DropTarget layout="workspace" busy={busy || read.busy || analysis.busy} onFiles={open}>
      <Intro
        title={present.files.length > 1 ? countOf(present.files.length, "file") : present.files[0].name}
        lead={describeRead(inspection, data.example)}
      >
        <FileButton multiple onFiles={open}>
          Open another
        </FileButton>
        <button type="button" onClick={() => change({ ...firstSettings.data, file: undefined })}>
          Close
        </button>
      </Intro>
      <div class="stage stack">
        {messages}
        {inspection.refusal && (
          <div class="card welcome" role="alert">
            <h2>{inspection.refusal.option ? "A choice is needed" : "It cannot be read this way"}</h2>
            <p>{inFormWords(inspection.refusal.message)}</p>
            {previous && (
              <button type="button" onClick={previous.restore}>
                Return to {previous.name}
              </button>
            )}
          </div>
        )}
        {series && lastRead && (
          <MadeFrom origin={() => casesOrigin(lastRead, readCommand(lastRead), series)}>
            <SeriesCard series={series} />
          </MadeFrom>
        )}
      </div>
      <div class="panel">
        <ReadingForm reading={data.reading} inspection={inspection} onChange={(reading) => change({ reading })} />
        <AnalysisForm {...{ data, series, change }} />
        <div class="group run">
          <Fault>
            {!differs(request) && !analysis.busy && analysis.failure ? analysis.failure.message : undefined}
          </Fault>
          {analysis.busy && <ProgressBar label="Fitting models" progress={analysis.progress} />}
          <button
            type="button"
            class={analysis.busy ? undefined : "primary"}
            disabled={!series && !analysis.busy}
            onClick={() => setRequest(analysis.busy ? undefined : present)}
          >
            {analysis.busy ? "Cancel" : "Run the analysis"}
          </button>
        </div>
      </div>
      <div class="rest">
        {finished && differs(finished.input) && (
          <p class="notice stale">The settings have changed since this report. Run the analysis again.</p>
        )}
        {finished && (
          <MadeFrom
            origin={() =>
              casesOrigin(
                finished.input,
                analyzeCommand(finished.input),
                read.done && readCommand(read.done.input) === readCommand(finished.input) ? series : undefined,
              )
            }
          >
            <Report report={finished.output} view={{ settings, update, show }} />
          </MadeFrom>
        )}
        {series && (
          <Commands
            lines={[readCommand(present), analyzeCommand(present)]}
            note={
              data.example
                ? "The file is in the package's examples folder."
                : data.file === PASTED_NAME
                  ? `Save the rows as ${PASTED_NAME} first.`
                  : present.files.length > 1 && "Run these in a folder that holds the files."
            }
          />
        )}
      </div>
    </DropTarget>
  );
}
