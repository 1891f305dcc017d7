import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { builtinModelNames, builtinModelText } from "../../src/model/catalogue.ts";
import { useTask } from "../compute/use-task.ts";
import { CompareButton } from "../explore/compare-button.tsx";
import { useKeptState } from "../link/reload.ts";
import type { ViewProps } from "../link/use-settings.ts";
import { Facts } from "../parts/blocks.tsx";
import { ChartFigure } from "../parts/chart.tsx";
import { Picker, plainChoices } from "../parts/choice-fields.tsx";
import { Commands } from "../parts/command.tsx";
import { fieldLabels } from "../parts/field-labels.ts";
import { DropTarget, FileButton } from "../parts/files.tsx";
import { Icon } from "../parts/icon.tsx";
import { Intro } from "../parts/intro.tsx";
import { Cautions, Fault, Outdated } from "../parts/messages.tsx";
import { Slider } from "../parts/number-fields.tsx";
import { MadeFrom } from "../parts/origin.tsx";
import { saveFile } from "../parts/save.ts";
import { Editor } from "./editor.tsx";
import { firstModelText } from "./first-model.ts";
import { FlowFigure } from "./flow-figure.tsx";
import { readModelFile, withPlainLines } from "./model-file.ts";
import { ReplaceDialog } from "./replace-dialog.tsx";
import { EDITED_MODEL } from "./settings.ts";
import type { Trial } from "./try-model.ts";

const isOwnWork = (text: string): boolean =>
  text.trim() !== "" && text !== firstModelText && !builtinModelNames().some((name) => builtinModelText(name) === text);

export function ModelView(view: ViewProps): JSX.Element {
  const { settings, update, show } = view;
  const { until } = settings.model;
  const text = withPlainLines(settings.model.text ?? firstModelText);
  const input = useMemo(() => ({ text, until }), [text, until]);
  const { done, failure, busy } = useTask("tryModel", input);
  const working = useRef<Trial | undefined>(undefined);
  const trial = (working.current = done?.output.trial ?? working.current);
  const fault = failure ?? done?.output.fault;
  const [refusal, setRefusal] = useState<string>();
  /** The text that is also in a file of the user's. */
  const [filed, setFiled] = useKeptState<string>("filed model");
  const [asked, setAsked] = useState<{ name: string; replace(): void }>();
  useLayoutEffect(() => setAsked(undefined), [text, settings.view]);
  /** What was last typed. Back, or a link, can put other text in the editor without asking. */
  const [typed, setTyped] = useKeptState<string>("typed model");
  const isDisplaced = typed !== undefined && typed !== text && typed !== filed && isOwnWork(typed);
  const edit = (next: string): void => {
    setTyped(next);
    update("model", { text: next });
  };
  const save = (): void => {
    saveFile(EDITED_MODEL, text, "application/yaml");
    setFiled(text);
  };
  const load = (name: string, next: string): void => {
    const replace = (): void => {
      setFiled(next);
      edit(next);
    };
    setRefusal(undefined);
    if (text !== next && text !== filed && isOwnWork(text)) setAsked({ name, replace });
    else replace();
  };
  const open = ([file]: File[]): void => {
    readModelFile(file).then(
      (next) => load(file.name, next),
      (error: Error) => setRefusal(`${file.name} was not opened. ${error.message}`),
    );
  };
  const fit = (): void => {
    const { analysis } = settings.data;
    show("data", { analysis: { ...analysis, models: [...new Set([EDITED_MODEL, ...(analysis.models ?? [])])] } });
  };
  const start = trial?.start ?? 0;
  return (
    <DropTarget layout="workspace split" busy={busy} onFiles={open}>
      <Intro title="Write a model" lead="Edit the file, and its diagram and curves follow as you type.">
        <FileButton onFiles={open}>Open</FileButton>
        <button type="button" onClick={save}>
          <Icon name="download" />
          Save
        </button>
        <button type="button" onClick={fit}>
          Fit it to data
        </button>
        <CompareButton view={view} />
      </Intro>
      <section class="card source">
        <header>
          <h2>{EDITED_MODEL}</h2>
          <Picker
            label="Catalogue model"
            action="Load"
            first="seir"
            choices={plainChoices(builtinModelNames())}
            onChange={(name) => load(name, builtinModelText(name))}
          />
        </header>
        <Fault onDismiss={() => setRefusal(undefined)}>{refusal}</Fault>
        {isDisplaced && (
          <p class="notice" role="status">
            This is not the text that you last typed, which is unsaved.
            <span class="offers">
              <button type="button" onClick={() => edit(typed)}>
                Bring mine back
              </button>{" "}
              <button type="button" onClick={() => setTyped(undefined)}>
                Discard mine
              </button>
            </span>
          </p>
        )}
        <Editor text={text} fault={fault} checked={done?.input.text} onChange={edit} />
        {asked && (
          <ReplaceDialog
            name={asked.name}
            onSave={save}
            onReplace={asked.replace}
            onClose={() => setAsked(undefined)}
          />
        )}
      </section>
      <div class="rest" data-pending={busy || undefined}>
        <Outdated
          why={trial && fault && `These results are for the last version that worked (${trial.origin.facts.Model}).`}
        >
          <MadeFrom origin={() => trial?.origin ?? { subject: [], facts: {}, commands: [] }}>
            {trial && (
              <div class="card">
                <FlowFigure {...trial} />
              </div>
            )}
            <div class="card stack">
              {trial && <Facts items={trial.facts} />}
              {trial && <Cautions items={trial.warnings} />}
              {trial?.charts.map((chart) => (
                <ChartFigure chart={chart} />
              ))}
              <Slider
                label={fieldLabels.until}
                unit={trial?.timeUnit && `${trial.timeUnit}s`}
                value={until}
                range={{ min: start + 10, max: start + 730, step: 5 }}
                limits={{ above: Math.min(0, start), max: 1e9 }}
                onChange={(next) => update("model", { until: next })}
              />
            </div>
          </MadeFrom>
          {trial && <Commands lines={[...trial.origin.commands]} note="Save the file first." />}
        </Outdated>
      </div>
    </DropTarget>
  );
}
