import type { JSX } from "preact";
import { formatNumber } from "../../../src/errors/wording.ts";
import { LONGEST_HORIZON } from "../../../src/study/forecast/track.ts";
import { Check, Group, plainChoices, Select } from "../../parts/choice-fields.tsx";
import { fieldLabels } from "../../parts/field-labels.ts";
import { NumberField } from "../../parts/number-fields.tsx";
import { isPlainFit } from "../analysis-request.ts";
import { diseaseIn, generationIn } from "../timings.ts";
import { bind, withEntry, type Binding, type FormProps } from "./binding.ts";
import { DiseaseField } from "./disease.tsx";
import { Fold, LawField, RangeFields } from "./fields.tsx";
import { LookupOffer } from "./lookup-offer.tsx";
import { SurveyFields } from "./surveys.tsx";

const POSITIVE = { above: 0 };
const STANDS_IN = { period: "It follows from the infectious period.", serial: "It follows from the serial interval." };

function TimingFields(form: FormProps): JSX.Element {
  const { analysis, clock, cases } = form;
  const { generationSd, generationRange, delay, delayRange, reportDelay, serialMean, serialSd } = analysis;
  const { unit } = clock;
  const hasReports = (cases.series ?? cases.regions?.[0])?.triangle !== undefined;
  return (
    <Fold
      title="Delays and timings"
      values={[generationSd, generationRange, delay, delayRange, reportDelay, serialMean, serialSd]}
    >
      <LawField
        {...bind(form, "delay")}
        unit={unit}
        placeholder={analysis.disease ? "the disease's incubation" : "none"}
        hint="From infection to the date that a case is counted by."
      />
      <LawField
        {...bind(form, "reportDelay")}
        unit="days"
        placeholder={hasReports ? "from the file's report dates" : "unknown"}
        hint={`From that date until the case is in the file.${isPlainFit(analysis) ? " A fit of the models alone does not use it." : ""}`}
      />
      <NumberField {...bind(form, "generationSd")} unit={unit} limits={POSITIVE} placeholder="auto" />
      <p class="hint">If a mean is uncertain, the situation allows for its 95% interval.</p>
      <RangeFields {...bind(form, "generationRange")} unit={unit} />
      <RangeFields {...bind(form, "delayRange")} unit={unit} />
      <p class="hint">The serial interval runs from one case's symptoms to the next's.</p>
      <NumberField {...bind(form, "serialMean")} unit="days" limits={POSITIVE} placeholder="auto" />
      <NumberField {...bind(form, "serialSd")} unit="days" limits={{ min: 0 }} placeholder="auto" />
    </Fold>
  );
}

/** What the analyst knows beyond the file. */
export function KnowledgeForm(
  props: FormProps & { population: Binding<number | undefined>; onPopulations(file: File): void },
): JSX.Element {
  const { population, onPopulations, ...form } = props;
  const { analysis, set, cases, clock } = form;
  const fixed = (name: "infectiousPeriod" | "reporting"): Binding<number | undefined> => {
    const onChange = (value?: number): void => set({ set: withEntry(analysis.set, name, value) });
    return { label: fieldLabels[name], value: analysis.set?.[name], onChange, onClear: onChange };
  };
  const { generationTime, from } = generationIn(analysis, clock);
  const disease = diseaseIn(analysis);
  const usual = generationTime ?? (disease && disease.generation.mean / clock.days);
  const known = population.value === undefined ? cases.series?.population : undefined;
  const isTwice = analysis.generationTime !== undefined && analysis.set?.infectiousPeriod !== undefined;
  const isOne = !cases.regions;
  return (
    <Group title="What you know">
      {(clock.isNumbered || analysis.timeUnit) && (
        <Select
          {...bind(form, "timeUnit")}
          choices={plainChoices(["day", "week"] as const)}
          unset={analysis.timeUnit ? "Auto" : `Auto: ${clock.unit.slice(0, -1)}`}
        />
      )}
      <DiseaseField {...form} />
      <NumberField
        {...bind(form, "generationTime")}
        unit={clock.unit}
        limits={POSITIVE}
        placeholder={usual === undefined ? "unknown" : formatNumber(usual, 3)}
        hint={
          from
            ? STANDS_IN[from]
            : usual === undefined
              ? "From one infection to the next. Rt and R0 depend on it."
              : undefined
        }
      />
      <NumberField
        {...fixed("infectiousPeriod")}
        unit={clock.unit}
        limits={POSITIVE}
        placeholder="unknown"
        hint={isTwice ? "The generation time decides this too. Keep one of them." : undefined}
      />
      {(isOne || population.value !== undefined) && (
        <NumberField {...population} count limits={POSITIVE} placeholder={known ? formatNumber(known) : "unknown"} />
      )}
      <LookupOffer cases={cases} onFile={onPopulations} />
      {isOne && (
        <NumberField {...fixed("reporting")} share unit="0 to 1" limits={{ above: 0, max: 1 }} placeholder="unknown" />
      )}
      <TimingFields {...form} />
      {isOne && <SurveyFields {...form} />}
      <Fold
        title={isOne ? "Forecast" : "Forecast and regions"}
        values={[analysis.horizon, isOne ? undefined : analysis.borrow]}
      >
        <NumberField
          {...bind(form, "horizon")}
          limits={{ min: 1, max: LONGEST_HORIZON, whole: true }}
          placeholder="4"
        />
        {!isOne && (
          <Check
            label={fieldLabels.borrow}
            checked={analysis.borrow ?? true}
            onChange={(on) => set({ borrow: on ? undefined : false })}
          />
        )}
      </Fold>
    </Group>
  );
}
