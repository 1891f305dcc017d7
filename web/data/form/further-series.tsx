import type { JSX } from "preact";
import type { Model } from "../../../src/model/model.ts";
import { curveNoiseNames } from "../../../src/observe/noise/table.ts";
import { EDITED_MODEL } from "../../model/settings.ts";
import { Picker, plainChoices, Select } from "../../parts/choice-fields.tsx";
import { fieldLabels } from "../../parts/field-labels.ts";
import { Fault } from "../../parts/messages.tsx";
import { modelsIn } from "../analysis-request.ts";
import type { AnalysisSettings } from "../settings.ts";
import { bind, type FormProps } from "./binding.ts";
import { Fold, LawField, RemoveButton } from "./fields.tsx";
import { KINDS } from "./reading.tsx";

type Further = NonNullable<AnalysisSettings["further"]>[number];

const HOSPITAL_MODEL = "seir-hospital";

/** What of the models a series of this kind could count. */
function observable(models: Model[], kind?: string): (readonly [string, string])[] {
  const parts = models.flatMap(({ flows, compartments, definitions }) => [
    ...(kind === "prevalence" ? compartments : flows),
    ...definitions,
  ]);
  return [...plainChoices([...new Set(parts.map(({ name }) => name))])];
}

/** Columns to fit beside the first, such as beds or deaths, and what each counts in a model. */
export function FurtherSeries(form: FormProps & { models: Model[] }): JSX.Element {
  const { analysis, set, cases, clock, models } = form;
  const { further = [] } = analysis;
  const store = (all: Further[]): void => set({ further: all.length > 0 ? all : undefined });
  const taken = [cases.settings.column, ...further.map(({ column }) => column)];
  const unused = cases.choices.columns.filter((column) => !taken.includes(column));
  const fieldsOf = (own: Further, index: number): JSX.Element => {
    const { column } = own;
    const read = cases.further?.[index];
    const change = (changes: Partial<Further>): void => store(further.with(index, { ...own, ...changes }));
    const found = KINDS.find(([kind]) => !own.kind && kind === (read?.settings.kind ?? read?.series?.kind));
    return (
      <div class="entry" key={column}>
        <Select
          label={`Kind of ${column}`}
          value={own.kind}
          choices={KINDS}
          unset={found ? `Auto: ${found[1]}` : "Auto"}
          onChange={(kind) => change({ kind })}
        />
        <Fault>{read?.refusal?.message}</Fault>
        <Select
          label={`What ${column} counts`}
          value={own.observe}
          choices={observable(models, read?.series?.kind)}
          unset="Auto"
          onChange={(observe) => change({ observe })}
        />
        <LawField
          label={`Delay of ${column}`}
          value={own.delay}
          unit={clock.unit}
          placeholder="none"
          onChange={(delay) => change({ delay })}
        />
        <Select<string>
          label={`Noise of ${column}`}
          value={own.noise}
          choices={plainChoices(curveNoiseNames)}
          unset="Auto"
          onChange={(noise) => change({ noise })}
        />
        <RemoveButton what={column} onClick={() => store(further.toSpliced(index, 1))} />
      </div>
    );
  };
  return (
    <Fold title="More series" values={[analysis.observe, ...further]}>
      <p class="hint">
        {unused.length + further.length > 0
          ? "Fit other columns, such as admissions, beds or deaths, together with the first."
          : "This file has no other column of counts to fit beside the first."}
      </p>
      {unused.length > 0 && (
        <Picker
          label={fieldLabels.further}
          action="Add series"
          choices={plainChoices(unused)}
          onChange={(column) => store([...further, { column }])}
        />
      )}
      {further.length > 0 && !modelsIn(analysis).some((name) => [HOSPITAL_MODEL, EDITED_MODEL].includes(name)) && (
        <p class="notice">
          Admissions, beds and deaths need a model that has them.
          <span class="offers">
            <button type="button" onClick={() => set({ models: [HOSPITAL_MODEL], drift: true })}>
              Use the hospital model
            </button>
          </span>
        </p>
      )}
      <Select<string>
        {...bind(form, "observe")}
        choices={observable(models, cases.series?.kind)}
        unset="Auto: as each model says"
      />
      {further.map(fieldsOf)}
    </Fold>
  );
}
