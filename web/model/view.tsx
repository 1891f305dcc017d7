import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { InputError } from "../../src/errors/input-error.ts";
import { builtinModelNames, builtinModelText } from "../../src/model/catalogue.ts";
import { useTask } from "../compute/use-task.ts";
import { EDITED_MODEL } from "./settings.ts";
import { CompareButton } from "../explore/compare-button.tsx";
import type { ViewProps } from "../link/use-settings.ts";
import { Facts } from "../parts/blocks.tsx";
import { ChartFigure } from "../parts/chart.tsx";
import { Picker, plainChoices } from "../parts/choice-fields.tsx";
import { Commands } from "../parts/command.tsx";
import { Figure } from "../parts/figure.tsx";
import { DropTarget, FileButton } from "../parts/files.tsx";
import { Icon } from "../parts/icon.tsx";
import { Intro } from "../parts/intro.tsx";
import { Cautions, Fault } from "../parts/messages.tsx";
import { Slider } from "../parts/number-fields.tsx";
import { MadeFrom } from "../parts/origin.tsx";
import { saveFile } from "../parts/save.ts";
import { Editor } from "./editor.tsx";
import { firstModelText } from "./first-model.ts";
import type { Trial } from "./try-model.ts";

const LARGEST_FILE = 200_000;
/** A diagram shrinks this far to fit, and then scrolls. */
const LEAST_SCALE = 0.75;

/** The editor's text goes into the link, so a case file dropped here by mistake must not be taken. */
async function readModelFile(file: File): Promise<string> {
  const { readText } = await import("../../src/data/bytes/text.ts");
  const text = file.size <= LARGEST_FILE ? await readText(file) : "";
  if (/compartments["']?\s*:/.test(text)) return text;
  throw new InputError(
    `A model file lists its "compartments", and is under ${LARGEST_FILE / 1000} kB. Case files go under Data.`,
  );
}

function FlowFigure({ diagram, flows }: Trial): JSX.Element {
  return (
    <Figure
      title="Flows"
      caption="A thick outline marks the infected compartments."
      table={() => flows}
      svg={() => diagram.svg}
    >
      <div
        class="diagram scroll"
        role="group"
        aria-label="Flow diagram"
        tabIndex={0}
        style={{ "--least": `${LEAST_SCALE * diagram.width}px` }}
        dangerouslySetInnerHTML={{ __html: diagram.svg }}
      />
    </Figure>
  );
}

export function ModelView({ settings, update, show }: ViewProps): JSX.Element {
  const { text = firstModelText, until } = settings.model;
  const { done, failure, busy } = useTask(
    "tryModel",
    useMemo(() => ({ text, until }), [text, until]),
  );
  const [refusal, setRefusal] = useState<string>();
  const edit = (next: string): void => update("model", { text: next });
  const open = ([file]: File[]): void => {
    setRefusal(undefined);
    readModelFile(file).then(edit, (error: Error) => setRefusal(`${file.name} was not opened. ${error.message}`));
  };
  const trial = done?.output;
  return (
    <DropTarget layout="workspace split" busy={busy} onFiles={open}>
      <Intro
        title="Write a model"
        lead={
          failure && trial
            ? "The results are those of the last version that had no fault."
            : "Edit the file, and its diagram and curves follow as you type."
        }
      >
        <FileButton onFiles={open}>Open</FileButton>
        <button type="button" onClick={() => saveFile(EDITED_MODEL, text, "application/yaml")}>
          <Icon name="download" />
          Save
        </button>
        <CompareButton view={{ settings, update, show }} />
      </Intro>
      <section class="card source">
        <header>
          <h2>{EDITED_MODEL}</h2>
          <Picker
            label="Catalogue model"
            action="Load"
            first="seir"
            choices={plainChoices(builtinModelNames())}
            onChange={(name) => edit(builtinModelText(name))}
          />
        </header>
        <Fault onDismiss={() => setRefusal(undefined)}>{refusal}</Fault>
        <Editor text={text} failure={failure} onChange={edit} />
      </section>
      <div class="rest">
        {trial && (
          <div class="card">
            <MadeFrom origin={() => trial.origin}>
              <FlowFigure {...trial} />
            </MadeFrom>
          </div>
        )}
        <div class="card stack">
          {trial && <Facts items={trial.facts} />}
          {trial && <Cautions items={trial.warnings} />}
          {trial && (
            <MadeFrom origin={() => trial.origin}>
              {trial.charts.map((chart) => (
                <ChartFigure chart={chart} />
              ))}
            </MadeFrom>
          )}
          <Slider
            label="Until"
            value={until}
            range={{ min: 10, max: 730, step: 5 }}
            onChange={(next) => update("model", { until: next })}
          />
        </div>

        {trial && <Commands lines={[...trial.origin.commands]} note="Save the file first." />}
      </div>
    </DropTarget>
  );
}
