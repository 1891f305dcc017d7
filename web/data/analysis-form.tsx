import type { JSX } from "preact";
import type { Series } from "../../src/data/series.ts";
import { curveNoiseNames } from "../../src/observe/noise/table.ts";
import { builtinModelNames } from "../../src/model/catalogue.ts";
import { candidateNames } from "../../src/study/analyze/candidates.ts";
import type { Settings } from "../link/settings.ts";
import { Check, Group, plainChoices, Select } from "../parts/choice-fields.tsx";
import { fieldLabels } from "../parts/field-labels.ts";
import { NumberField } from "../parts/number-fields.tsx";
import type { AnalysisSettings } from "./request.ts";

interface Binding {
  label: string;
  value: number | undefined;
  onChange(value: number): void;
  onClear(): void;
}

interface FormProps {
  data: Settings["data"];
  series: Series | null;
  change(changes: Partial<Settings["data"]>): void;
}

/** What the analyst knows beyond the file, and which models to rank. */
export function AnalysisForm({ data: { reading, analysis }, series, change }: FormProps): JSX.Element {
  const set = (changes: AnalysisSettings): void => change({ analysis: { ...analysis, ...changes } });
  const optional = (name: "generationTime" | "serialMean" | "serialSd"): Binding => ({
    label: fieldLabels[name],
    value: analysis[name],
    onChange: (value) => set({ [name]: value }),
    onClear: () => set({ [name]: undefined }),
  });
  const fixed = (name: "infectiousPeriod" | "reporting"): Binding => ({
    label: fieldLabels[name],
    value: analysis.set?.[name],
    onChange: (value) => set({ set: { ...analysis.set, [name]: value } }),
    onClear: () =>
      set({ set: Object.fromEntries(Object.entries(analysis.set ?? {}).filter(([other]) => other !== name)) }),
  });
  const { models = candidateNames } = analysis;
  const numbered = typeof series?.time[0] === "number";
  return (
    <Group title="What you know">
      <NumberField
        label={fieldLabels.population}
        placeholder={reading.population === undefined && series?.population ? String(series.population) : "unknown"}
        value={reading.population}
        onChange={(population) => change({ reading: { ...reading, population } })}
        onClear={() => change({ reading: { ...reading, population: undefined } })}
      />
      <NumberField
        unit={numbered ? undefined : "days"}
        placeholder="unknown"
        hint="Case counts alone seldom settle it, and R0 depends on it."
        {...fixed("infectiousPeriod")}
      />
      <NumberField unit="0 to 1" placeholder="unknown" {...fixed("reporting")} />
      <details>
        <summary>Models to rank ({models.length})</summary>
        {builtinModelNames().map((name) => (
          <Check
            label={name}
            checked={models.includes(name)}
            onChange={(on) => set({ models: on ? [...models, name] : models.filter((other) => other !== name) })}
          />
        ))}
      </details>
      <details>
        <summary>More assumptions</summary>
        <Select<string>
          label={fieldLabels.noise}
          value={analysis.noise}
          choices={plainChoices(curveNoiseNames)}
          unset="Auto"
          onChange={(noise) => set({ noise })}
        />
        <NumberField unit={numbered ? undefined : "days"} placeholder="by model" {...optional("generationTime")} />
        <NumberField unit="days" placeholder="from fits" {...optional("serialMean")} />
        <NumberField unit="days" placeholder="from fits" {...optional("serialSd")} />
        {(numbered || analysis.timeUnit) && (
          <Select
            label={fieldLabels.timeUnit}
            value={analysis.timeUnit}
            choices={plainChoices(["day", "week"] as const)}
            unset="Auto"
            onChange={(timeUnit) => set({ timeUnit })}
          />
        )}
      </details>
    </Group>
  );
}
