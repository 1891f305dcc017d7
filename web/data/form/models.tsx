import type { JSX } from "preact";
import { builtinModel, builtinModelNames } from "../../../src/model/catalogue.ts";
import type { Model } from "../../../src/model/model.ts";
import { curveNoiseNames, noiseNames } from "../../../src/observe/noise/table.ts";
import { EDITED_MODEL } from "../../model/settings.ts";
import { Check, Group, plainChoices, Select, TextField } from "../../parts/choice-fields.tsx";
import { fieldLabels } from "../../parts/field-labels.ts";
import { NumberField } from "../../parts/number-fields.tsx";
import { isPlainFit, modelsIn, USUAL_SEED } from "../analysis-request.ts";
import { bind, type FormProps } from "./binding.ts";
import { Fold, ListField } from "./fields.tsx";
import { FurtherSeries } from "./further-series.tsx";
import { ParameterFields } from "./parameters.tsx";

const METHODS = [
  ["likelihood", "likelihood, models alone"],
  ["bootstrap", "bootstrap"],
  ["bayes", "Bayesian"],
  ["particle", "particles, for small outbreaks"],
] as const;
const WEEKDAYS = [
  ["true", "fitted"],
  ["false", "not fitted"],
] as const;

function MethodFields(form: FormProps): JSX.Element {
  const { analysis, set, clock } = form;
  const { drift, method, noise, weekday, changeAt = [], timeOrigin, starts } = analysis;
  const isPosterior = method === "bayes" || method === "particle";
  const whole = (name: "starts" | "draws" | "chains" | "particles"): JSX.Element => (
    <NumberField {...bind(form, name)} count limits={{ min: 1, whole: true }} placeholder="auto" />
  );
  return (
    <Fold title="How they are fitted" values={[drift, method, noise, weekday, ...changeAt, timeOrigin, starts]}>
      <Check label={fieldLabels.drift} checked={drift} onChange={(on) => set({ drift: on || undefined })} />
      <Select
        {...bind(form, "method")}
        choices={METHODS}
        unset={drift ? "likelihood" : "likelihood, with the verdicts"}
      />
      <p class="hint">With drift or another method the chosen models are fitted alone, and there are no verdicts.</p>
      {(isPosterior || method === "bootstrap") && (
        <>
          {whole("draws")}
          <NumberField {...bind(form, "seed")} limits={{ min: 0, whole: true }} placeholder={String(USUAL_SEED)} />
        </>
      )}
      {isPosterior && whole("chains")}
      {method === "particle" && whole("particles")}
      <Select<string>
        {...bind(form, "noise")}
        choices={plainChoices(method === "particle" ? noiseNames : curveNoiseNames)}
        unset="Auto"
      />
      <Select
        label={fieldLabels.weekday}
        value={weekday === undefined ? undefined : `${weekday}`}
        choices={WEEKDAYS}
        unset="Auto"
        onChange={(choice) => set({ weekday: choice && choice === "true" })}
      />
      <ListField {...bind(form, "changeAt")} placeholder={`a ${clock.isNumbered ? "time" : "date"}, or “estimate”`} />
      <TextField {...bind(form, "timeOrigin")} placeholder="just before the data" />
      {whole("starts")}
    </Fold>
  );
}

/** Which models are fitted, to which series, and how. `own` is the Model view's, where it is chosen and sound. */
export function ModelsForm({ own, ...form }: FormProps & { own?: Model }): JSX.Element {
  const { analysis, set } = form;
  const chosen = modelsIn(analysis);
  const names = builtinModelNames();
  const models = [...chosen.filter((name) => names.includes(name)).map(builtinModel), ...(own ? [own] : [])];
  const check = (name: string, label = name): JSX.Element => (
    <Check
      key={name}
      label={label}
      checked={chosen.includes(name)}
      onChange={(on) => set({ models: on ? [...chosen, name] : chosen.filter((other) => other !== name) })}
    />
  );
  return (
    <Group title="For the analysis">
      <Fold title={`Models to ${isPlainFit(analysis) ? "fit" : "rank"} (${chosen.length})`}>
        <Select
          label={fieldLabels.models}
          value={undefined}
          unset="Tick below, or choose a set…"
          choices={[
            ["usual", "The usual ones"],
            ["own", "Only your own"],
            ["none", "None, to start afresh"],
          ]}
          onChange={(choice) => choice && set({ models: { usual: undefined, own: [EDITED_MODEL], none: [] }[choice] })}
        />
        {check(EDITED_MODEL, "Your own, from the Model view")}
        {[...new Set([...names, ...chosen])].filter((name) => name !== EDITED_MODEL).map((name) => check(name))}
      </Fold>
      <FurtherSeries {...form} models={models} />
      <ParameterFields {...form} models={models} />
      <MethodFields {...form} />
    </Group>
  );
}
