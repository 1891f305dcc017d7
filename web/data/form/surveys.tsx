import type { JSX } from "preact";
import { SURVEY_LAG } from "../../../src/observe/surveys.ts";
import { isSame } from "../../link/same.ts";
import { TextField } from "../../parts/choice-fields.tsx";
import { fieldLabels } from "../../parts/field-labels.ts";
import { NumberField } from "../../parts/number-fields.tsx";
import type { AnalysisSettings } from "../settings.ts";
import type { Binding, FormProps } from "./binding.ts";
import { Fold, RemoveButton } from "./fields.tsx";

type Survey = NonNullable<AnalysisSettings["surveys"]>[number];

const ACCURACY = { share: true, limits: { above: 0.5, max: 1 }, placeholder: "1" };

/** Serological surveys. The first has its fields from the start. */
export function SurveyFields({ analysis, set, clock }: FormProps): JSX.Element {
  const surveys: Survey[] = analysis.surveys?.length ? analysis.surveys : [{}];
  const store = (all: Survey[]): void => set({ surveys: isSame(all, [{}]) || all.length === 0 ? undefined : all });
  const fieldsOf = (survey: Survey, index: number): JSX.Element => {
    const field = <Name extends keyof Survey>(name: Name, label: string): Binding<Survey[Name]> => {
      const onChange = (value?: Survey[Name]): void => store(surveys.with(index, { ...survey, [name]: value }));
      return {
        label: index === 0 ? label : `${label} (${index + 1})`,
        value: survey[name],
        onChange,
        onClear: onChange,
      };
    };
    return (
      <div class="entry" key={index}>
        <TextField
          {...field("date", fieldLabels.surveys)}
          placeholder={`its middle ${clock.isNumbered ? "time, as a number" : "date, as 2020-05-04"}`}
        />
        <NumberField {...field("tested", "Number tested")} count limits={{ min: 1, whole: true }} />
        <NumberField {...field("positive", "Number positive")} count limits={{ min: 0, whole: true }} />
        <NumberField {...field("sensitivity", "Sensitivity")} {...ACCURACY} />
        <NumberField {...field("specificity", "Specificity")} {...ACCURACY} />
        {analysis.surveys && (
          <RemoveButton what={`survey ${index + 1}`} onClick={() => store(surveys.toSpliced(index, 1))} />
        )}
      </div>
    );
  };
  return (
    <Fold title="Antibody surveys" values={surveys}>
      <p class="hint">
        With the population, a survey shows how many infections were missed. Antibodies are taken to show {SURVEY_LAG}{" "}
        days after infection.
      </p>
      {surveys.map(fieldsOf)}
      {surveys.at(-1)?.date !== undefined && (
        <button type="button" onClick={() => store([...surveys, {}])}>
          Add another survey
        </button>
      )}
    </Fold>
  );
}
