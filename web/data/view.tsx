import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { countOf } from "../../src/errors/wording.ts";
import { useSteady } from "../compute/use-steady.ts";
import { useTask } from "../compute/use-task.ts";
import { noteOpenFiles } from "../explore/sent-fits.ts";
import { isSame } from "../link/same.ts";
import type { ViewProps } from "../link/use-settings.ts";
import { firstModelText } from "../model/first-model.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { Commands } from "../parts/command.tsx";
import { DropTarget, FileButton } from "../parts/files.tsx";
import { Intro } from "../parts/intro.tsx";
import { Fault, Outdated, ProgressBar } from "../parts/messages.tsx";
import { MadeFrom } from "../parts/origin.tsx";
import {
  analysisCommand,
  analysisRequest,
  asksTheSame,
  isPlainFit,
  modelsIn,
  type AnalysisRequest,
} from "./analysis-request.ts";
import { ChoiceCard } from "./choice-card.tsx";
import { EarlierFiles, FileNotices } from "./file-notices.tsx";
import { PASTED_NAME } from "./opened-files.ts";
import { casesOrigin } from "./origin.ts";
import { Panel, useReadingChoice } from "./panel.tsx";
import { RowEditor, usePaste } from "./pasted-rows.tsx";
import type { Cases } from "./read-cases.ts";
import { goTo, Report } from "./report.tsx";
import { readCommand } from "./request.ts";
import { Invitation, RunControl } from "./run-control.tsx";
import { SeriesCard } from "./series-card.tsx";
import { firstData, type DataSettings } from "./settings.ts";
import { SituationPart } from "./situation-part.tsx";
import { situationCommand, situationRequest } from "./situation-request.ts";
import { clockOf } from "./timings.ts";
import { useAnalysis, useSituation } from "./use-answers.ts";
import { exampleSettings, keepingOwnModel, useCaseFiles } from "./use-case-files.ts";
import { Welcome } from "./welcome.tsx";

function describeRead({ series, regions }: Cases, { example, analysis }: DataSettings): string {
  if (regions)
    return `${countOf(regions.length, "region")}. Choose one for its charts and the verdicts on its assumptions.`;
  if (!series) return "Say what to read from this file.";
  const what = series.name === undefined ? "" : ` of “${series.name}”`;
  const { unit, isNumbered } = clockOf(series, analysis);
  const span = `${countOf(series.values.length, "row")}${what}, ${isNumbered ? `${unit} ` : ""}${series.time[0]} to ${series.time.at(-1)}.`;
  return `${example ? "Simulated data: " : ""}${span}`;
}

function whyOutdated(made: AnalysisRequest, present: AnalysisRequest): string | false {
  if (asksTheSame(made, present)) return false;
  const isModel = asksTheSame({ ...made, modelText: present.modelText }, present);
  return `${isModel ? "Your model has" : "The settings have"} changed since this report. Run it again.`;
}

function terminalNote({ example, file }: DataSettings, { files, modelText }: AnalysisRequest): string {
  return [
    example && "The file is in the package's examples folder.",
    PASTED_NAME.test(file ?? "") && `Save the rows as ${file} first.`,
    files.length > 1 && "Run these in a folder that holds the files.",
    modelText !== undefined && `Save your model as ${EDITED_MODEL} first.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function DataView(view: ViewProps): JSX.Element {
  const { settings, update, show } = view;
  const { data } = settings;
  const change = (changes: Partial<DataSettings>): void => update("data", changes);
  const caseFiles = useCaseFiles(data, change);
  const { files, rows, open, busy, refusal, previous, earlier } = caseFiles;
  useLayoutEffect(() => noteOpenFiles(files ?? []), [files]);
  usePaste(settings.view === "data", caseFiles);
  const [table, setTable] = useState<{ file?: string; populations?: File }>({});
  const populations = table.file === data.file ? table.populations : undefined;
  const further = data.analysis.further?.map(({ column, kind }) => ({ column, kind }));
  const wanted = useSteady(files && { files, reading: data.reading, populations, further });
  const read = useTask("readCases", wanted, { early: true });
  const lastRead = files && read.done?.input.files === files ? read.done : undefined;
  const cases = lastRead?.output;
  const isRead = lastRead?.input === wanted;
  const choice = useReadingChoice(data, cases, change);

  const asked = lastRead && situationRequest(lastRead.input, lastRead.output, data.analysis);
  const situation = useSituation(asked);

  const text = settings.model.text ?? firstModelText;
  const hasOwn = cases !== undefined && modelsIn(data.analysis).includes(EDITED_MODEL);
  const own = useTask("readOwnModel", useSteady(hasOwn ? { text } : undefined));
  const present = wanted && cases && analysisRequest(wanted, cases, data.analysis, text);
  const run = useAnalysis(files, isRead && cases?.series ? present : undefined, read.busy);

  const frame = useRef<HTMLDivElement>(null);
  const howRead = useRef<HTMLHeadingElement>(null);
  const changed = caseFiles.changed ?? read.failure?.changed ?? run.failure?.changed;
  const messages = (
    <>
      <FileNotices {...{ caseFiles, changed }} />
      <Fault>{!changed && read.failure?.message}</Fault>
      {(busy || (read.busy && !cases)) && <ProgressBar label="Reading" />}
    </>
  );
  if (!present || !lastRead || !cases)
    return (
      <DropTarget layout="workspace single" busy={busy || read.busy} onFiles={open}>
        <Intro
          title="Analyse a case file"
          lead={
            data.analysis.models?.includes(EDITED_MODEL)
              ? "Your model is chosen. Open the cases to fit it to."
              : "See whether cases are growing, what to expect next, and which assumptions the data support."
          }
        />
        <div class="stage stack">
          {messages}
          {!(files && read.busy) && (
            <Welcome
              awaited={files ? undefined : data.file}
              onFiles={open}
              onRows={caseFiles.paste}
              onExample={() => change(keepingOwnModel(data, exampleSettings))}
            />
          )}
          <EarlierFiles earlier={earlier} />
        </div>
      </DropTarget>
    );

  const { series, regions } = cases;
  const title = present.files.length > 1 ? countOf(present.files.length, "file") : present.files[0].name;
  const fileOutdated =
    (changed && `This is for ${changed} as it was when it was opened.`) ||
    (refusal && `This is still for ${title} as it was opened before, since the new file was refused.`);
  const unread = !isRead && `This is for the earlier settings${read.busy ? ", and is being updated" : ""}.`;
  const chooseRegion = (region?: string): void => {
    choice.choose({ ...data.reading, region });
    scrollTo(0, 0);
  };
  const modelFault = hasOwn && !own.busy ? own.failure?.message : undefined;
  const canStart = series !== null && !modelFault && !fileOutdated;
  const isPresent = run.request !== undefined && asksTheSame(run.request, present);
  const made = run.done?.input;
  const said = asked && situation.done?.input.question.reading.region === asked.question.reading.region;
  return (
    <DropTarget
      layout="workspace data"
      busy={busy || read.busy || situation.busy || own.busy || run.busy}
      onFiles={open}
    >
      <Intro title={title} lead={describeRead(cases, data)}>
        <button type="button" class="to-form" onClick={() => goTo(frame.current)}>
          Settings
        </button>
        {!cases.refusal && (
          <button type="button" onClick={() => goTo(howRead.current)}>
            How it was read
          </button>
        )}
        <FileButton multiple onFiles={open}>
          Open another
        </FileButton>
        <button type="button" onClick={() => change({ ...firstData, file: undefined })}>
          Close
        </button>
      </Intro>
      <div class="stage stack">
        {messages}
        <ChoiceCard {...{ cases, previous }} onRegion={chooseRegion} />
        {rows !== undefined && (
          <RowEditor
            key={title}
            name={title}
            rows={rows}
            faulty={cases.refusal?.place !== undefined}
            onRows={caseFiles.edit}
          />
        )}
        <EarlierFiles earlier={earlier} />
        <SituationPart
          cases={cases}
          request={asked}
          state={situation}
          outdated={fileOutdated || unread}
          onRegion={chooseRegion}
        />
      </div>
      <Panel
        {...{ data, change, cases, choice, populations, frame }}
        onPopulations={(file) => setTable({ file: data.file, populations: file })}
        own={hasOwn ? own.done?.output : undefined}
      >
        {(!regions || run.busy) && (
          <RunControl
            {...{ run, canStart, modelFault }}
            failure={isPresent && !run.busy && !changed && run.failure?.message}
            isPlainFit={isPlainFit(data.analysis)}
            onModel={() => show("model")}
          />
        )}
      </Panel>
      <div class="rest">
        {run.done && made ? (
          <Outdated why={fileOutdated || whyOutdated(made, present)}>
            <MadeFrom
              origin={() =>
                casesOrigin(
                  made,
                  analysisCommand(made),
                  isSame(made.reading, lastRead.input.reading) ? series : undefined,
                )
              }
            >
              <Report report={run.done.output} files={made.files} view={view} />
            </MadeFrom>
          </Outdated>
        ) : (
          series && !isPlainFit(data.analysis) && <Invitation {...{ run, canStart }} />
        )}
        {!cases.refusal && (
          <Outdated why={!read.busy && (fileOutdated || unread)}>
            <MadeFrom origin={() => casesOrigin(lastRead.input, readCommand(lastRead.input), series)}>
              <SeriesCard
                cases={cases}
                said={said ? situation.done?.output.result.warnings : undefined}
                heading={howRead}
              />
            </MadeFrom>
          </Outdated>
        )}
        {!cases.refusal && (
          <Commands
            lines={[
              ...(series ? [readCommand(present)] : []),
              ...(asked ? [situationCommand(asked)] : []),
              ...(series ? [analysisCommand(present)] : []),
            ]}
            note={terminalNote(data, present)}
          />
        )}
      </div>
    </DropTarget>
  );
}
