import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { listWords } from "../../src/errors/wording.ts";
import type { ChartLayout } from "../../src/report/svg/layout.ts";
import { useTask } from "../compute/use-task.ts";
import { firstSettings, type Settings } from "../link/settings.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { MOST_CURVES } from "./settings.ts";
import type { ViewProps } from "../link/use-settings.ts";
import { ChartFigure } from "../parts/chart.tsx";
import { Check, Picker, plainChoices, Segments } from "../parts/choice-fields.tsx";
import { Commands } from "../parts/command.tsx";
import { Icon } from "../parts/icon.tsx";
import { Intro } from "../parts/intro.tsx";
import { Cautions, Fault } from "../parts/messages.tsx";
import { MadeFrom } from "../parts/origin.tsx";
import { timeStepFor } from "../parts/time-step.ts";
import type { Compared, ComparisonInput } from "./compare-models.ts";
import { comparisonChart, countsDays, describeComparison } from "./comparison-chart.ts";
import { Measures, Parameters } from "./controls.tsx";
import { CapacityHandle, InterventionHandles } from "./handles.tsx";
import { comparisonOrigin } from "./origin.ts";
import { Outcome } from "./outcomes.tsx";

const QUANTITIES = [
  ["prevalence", "Infected"],
  ["incidence", "New"],
  ["cumulative", "Total"],
] as const;

function cautionsOf({ curves }: ComparisonInput, compared: Compared[]): string[] {
  const origin = curves.find(({ timeOrigin }) => timeOrigin !== undefined)?.timeOrigin;
  const fitted = `A curve from a fit starts at ${origin}. It counts all infections, reported or not.`;
  const texts = new Set(compared.flatMap(({ solved }) => solved?.warnings ?? []));
  const warnings = Array.from(texts, (text) => {
    const names = compared.filter(({ solved }) => solved?.warnings.includes(text)).map(({ name }) => name);
    return `${listWords(names)}: ${text}`;
  });
  return origin === undefined ? warnings : [fitted, ...warnings];
}

export function ExploreView({ settings, update }: ViewProps): JSX.Element {
  const { explore } = settings;
  const { curves, set, until, quantity, intervention, log, capacity } = explore;
  const change = (changes: Partial<Settings["explore"]>): void => update("explore", changes);
  const modelText = curves.some(({ model }) => model === EDITED_MODEL) ? settings.model.text : undefined;
  const input = useMemo(
    () => ({ curves, set, until, quantity, intervention, modelText }),
    [curves, set, until, quantity, intervention, modelText],
  );
  const { done, failure, busy } = useTask("compareModels", input);
  const compared = done?.output.curves ?? [];
  const chart = useMemo(() => done && comparisonChart(done.input, compared, { log, capacity }), [done, log, capacity]);
  const handles = (layout: ChartLayout): JSX.Element => (
    <>
      {intervention.on && (
        <InterventionHandles
          {...{ layout, intervention }}
          step={timeStepFor(until)}
          onChange={(next) => change({ intervention: next })}
        />
      )}
      {quantity === "prevalence" && capacity !== undefined && (
        <CapacityHandle {...{ layout, capacity }} onChange={(next) => change({ capacity: next })} />
      )}
    </>
  );
  return (
    <div class="workspace" aria-busy={busy}>
      <Intro title="Compare models" lead={done ? describeComparison(done.input, compared) : "Solving…"}>
        <button type="button" class="quiet" onClick={() => change(firstSettings.explore)}>
          <Icon name="back" />
          Start over
        </button>
      </Intro>
      <div class="stage card tall">
        <Fault>{failure?.message}</Fault>
        {chart && (
          <MadeFrom origin={() => comparisonOrigin(compared)}>
            <ChartFigure chart={chart} handles={handles}>
              <div class="toolbar">
                <Segments
                  label="Quantity"
                  value={quantity}
                  choices={QUANTITIES}
                  onChange={(next) => change({ quantity: next })}
                />
                <Check label="Log scale" checked={log} onChange={(next) => change({ log: next })} />
                {intervention.on && (
                  <p class="hint">Drag the bar to move the intervention, or its end to lengthen it.</p>
                )}
                <button
                  type="button"
                  onClick={() => change({ intervention: { ...intervention, on: !intervention.on } })}
                >
                  {intervention.on ? "Remove the intervention" : "Add an intervention"}
                </button>
              </div>
            </ChartFigure>
          </MadeFrom>
        )}
      </div>
      <div class="panel">
        <Parameters {...{ explore, change, compared }} />
        <Measures {...{ explore, change }} />
      </div>
      {done && (
        <div class="rest">
          <section class="card">
            <ul class="outcomes">
              {compared.map((curve, color) => (
                <Outcome
                  {...{ curve, color, capacity }}
                  days={countsDays(done.input)}
                  onRemove={curves.length > 1 ? () => change({ curves: curves.toSpliced(color, 1) }) : undefined}
                />
              ))}
            </ul>
            {curves.length < MOST_CURVES && (
              <Picker
                label="Model to add"
                action="Add model"
                choices={[...plainChoices(done.output.catalogue), [EDITED_MODEL, "the model in the editor"]]}
                first="seir"
                onChange={(model) => change({ curves: [...curves, { model, set: {} }] })}
              />
            )}
          </section>
          <Cautions items={cautionsOf(done.input, compared)} />
          <Commands
            lines={compared.flatMap(({ solved }) => solved?.command ?? [])}
            note={
              curves.some(({ model }) => model === EDITED_MODEL) && `Save ${EDITED_MODEL} from the Model view first.`
            }
          />
        </div>
      )}
    </div>
  );
}
