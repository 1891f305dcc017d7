import type { JSX } from "preact";
import { option } from "../../../src/errors/option.ts";
import { listWords } from "../../../src/errors/wording.ts";
import { builtinModel, builtinModelNames } from "../../../src/model/catalogue.ts";
import type { Model, Parameter } from "../../../src/model/model.ts";
import { mainParameter } from "../../../src/model/parameter-roles.ts";
import { curveNoiseNames, noiseNames } from "../../../src/observe/noise/table.ts";
import { EDITED_MODEL } from "../../model/settings.ts";
import { Check, Group, plainChoices, Select, TextField } from "../../parts/choice-fields.tsx";
import { fieldLabels } from "../../parts/field-labels.ts";
import { NumberField } from "../../parts/number-fields.tsx";
import { Worded } from "../../parts/worded.tsx";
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

/** A model that was written to be simulated marks nothing to estimate, and would only be held against the data. */
function NothingFree({ own, analysis, set }: FormProps & { own: Model }): JSX.Element | null {
  const { free = [], prior = {}, set: fixed = {} } = analysis;
  const isFree = ({ name, fit }: Parameter): boolean => fit || free.includes(name) || Object.hasOwn(prior, name);
  if (own.parameters.some(isFree)) return null;
  const usual = [mainParameter(own, "transmission"), mainParameter(own, "seed")].flatMap((name) =>
    name === undefined || Object.hasOwn(fixed, name) ? [] : name,
  );
  return (
    <p class="notice">
      <Worded
        text={`Your model marks no parameter with “fit: true”, so it keeps its own values. Choose some with ${option("free")}.`}
      />
      {usual.length > 0 && (
        <span class="offers">
          <button type="button" onClick={() => set({ free: [...free, ...usual] })}>
            Estimate {listWords(usual)}
          </button>
        </span>
      )}
    </p>
  );
}

/** Which models are fitted, to which series, and how. `own` is the Model view's, where it is chosen and sound. */
export function ModelsForm({ own, ...form }: FormProps & { own?: Model }): JSX.Element {
  const { analysis, set } = form;
  const chosen = modelsIn(analysis);
  const names = builtinModelNames();
  const models = [...chosen.filter((name) => names.includes(name)).map(builtinModel), ...(own ? [own] : [])];
  const { method } = analysis;
  const sets = {
    usual: { models: undefined, method: method === "likelihood" ? undefined : method },
    own: { models: [EDITED_MODEL], method: method ?? "likelihood" },
    none: { models: [] },
  };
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
            ["own", "Only your own, without verdicts"],
            ["none", "None, to start afresh"],
          ]}
          onChange={(choice) => choice && set(sets[choice])}
        />
        {check(EDITED_MODEL, "Your own, from the Model view")}
        {[...new Set([...names, ...chosen])].filter((name) => name !== EDITED_MODEL).map((name) => check(name))}
      </Fold>
      {own && <NothingFree {...form} own={own} />}
      <FurtherSeries {...form} models={models} />
      <ParameterFields {...form} models={models} />
      <MethodFields {...form} />
    </Group>
  );
}
