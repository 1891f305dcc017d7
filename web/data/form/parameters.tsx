import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Model, Parameter } from "../../../src/model/model.ts";
import { reach } from "../../parts/attention.ts";
import { TextField } from "../../parts/choice-fields.tsx";
import { fieldLabels } from "../../parts/field-labels.ts";
import { useField, type Offer } from "../../parts/form.ts";
import { NumberField } from "../../parts/number-fields.tsx";
import { withEntry, type FormProps } from "./binding.ts";
import { Chips, Fold } from "./fields.tsx";

/** These have boxes of their own. */
const ELSEWHERE = ["population", "infectiousPeriod", "reporting"];

type Known = Pick<Parameter, "name" | "unit" | "description" | "min" | "max" | "whole">;

/** Each name once, with limits only where every model agrees on them; and then those of the reports. */
function parametersOf(models: Model[], { analysis }: FormProps): Known[] {
  const known = new Map<string, Known>();
  for (const own of models.flatMap(({ parameters }) => parameters)) {
    const first = known.get(own.name) ?? own;
    const agreed = <Key extends "min" | "max" | "whole">(key: Key): Known[Key] =>
      first[key] === own[key] ? own[key] : undefined;
    known.set(own.name, { ...first, min: agreed("min"), max: agreed("max"), whole: agreed("whole") });
  }
  [analysis, ...(analysis.further ?? [])].forEach(({ delay, noise = "negative-binomial" }, index) => {
    const spread =
      { "negative-binomial": ["dispersion"], lognormal: ["sigma"], "least-squares": ["sigma"] }[noise] ?? [];
    for (const stem of ["reporting", ...spread, ...(delay ? ["reportingDelay", "reportingDelaySd"] : [])]) {
      const name = `${stem}${index === 0 ? "" : index + 1}`;
      if (!known.has(name)) known.set(name, { name, min: 0, unit: stem.includes("Delay") ? "day" : undefined });
    }
  });
  return [...known.values()].sort((a, b) => a.name.localeCompare(b.name));
}

interface ListProps {
  label: string;
  names: string[];
  /** Those that have a value. */
  given: string[];
  field(name: string): JSX.Element;
  /** What to do at once for a parameter that a message names. By default, its field is shown. */
  offerFor?(name: string): Offer | undefined;
}

/** A field for each parameter that has a value, and for the one last chosen. */
function ByParameter({ label, names, given, field, offerFor }: ListProps): JSX.Element {
  const [chosen, setChosen] = useState<string>();
  const [called, setCalled] = useState<{ name: string }>();
  const id = useId();
  const rows = useRef(new Map<string, HTMLElement | null>());
  const show = (name: string): Offer => ({
    words: `Give ${name} a value`,
    accept() {
      setChosen(name);
      setCalled({ name });
    },
  });
  useLayoutEffect(() => called && reach(rows.current.get(called.name)?.querySelector("input") ?? null), [called]);
  const list = useField<HTMLSelectElement>({
    label,
    shown: [...names, "", ...given].join(),
    offer(advised) {
      const [name] = typeof advised !== "object" ? [] : Array.isArray(advised) ? advised : Object.keys(advised);
      return names.includes(name) && !given.includes(name) ? (offerFor ?? show)(name) : undefined;
    },
  });
  return (
    <div class="entry">
      <div class="field">
        <label for={id}>{label}</label>
        <select
          ref={list}
          id={id}
          value={chosen ?? ""}
          onChange={({ currentTarget }) => setChosen(currentTarget.value || undefined)}
        >
          <option value="">Choose a parameter…</option>
          {names.map((name) => (
            <option value={name}>{name}</option>
          ))}
        </select>
      </div>
      {[...new Set([...given, ...(chosen ? [chosen] : [])])].map((name) => (
        <div key={name} ref={(row) => void rows.current.set(name, row)}>
          {field(name)}
        </div>
      ))}
    </div>
  );
}

/** Fixes, frees, or gives a prior or a first value to, any parameter of the chosen models. */
export function ParameterFields(form: FormProps & { models: Model[] }): JSX.Element {
  const { analysis, set, clock, models } = form;
  const { free = [], prior = {} } = analysis;
  const known = parametersOf(models, form);
  const names = known.map(({ name }) => name);
  const isOwn = (name: string): boolean => !ELSEWHERE.includes(name);
  const fixed = Object.keys(analysis.set ?? {}).filter(isOwn);
  const started = Object.keys(analysis.start ?? {});
  const box = (key: "set" | "start", name: string, label: string): JSX.Element => {
    const { unit, description, min, max, whole } = known.find((own) => own.name === name) ?? {};
    const change = (value?: number): void => set({ [key]: withEntry(analysis[key], name, value) });
    return (
      <NumberField
        label={label}
        // A model's periods are in the data's unit of time, whatever its file calls them.
        unit={unit?.replace(/^days?$/, clock.unit).replace(/\bday\b/, clock.unit.slice(0, -1))}
        hint={key === "set" ? description : undefined}
        limits={{ min, max, whole }}
        value={Object.hasOwn(analysis[key] ?? {}, name) ? analysis[key]?.[name] : undefined}
        onChange={change}
        onClear={change}
      />
    );
  };
  const estimate = (name: string): Offer => ({
    words: `Estimate ${name}`,
    accept: () => set({ free: [...free, name] }),
  });
  const freeing = (name: string): JSX.Element =>
    free.includes(name) ? (
      <Chips items={[name]} onChange={() => set({ free: free.filter((other) => other !== name) })} />
    ) : (
      <button type="button" onClick={estimate(name).accept}>
        {estimate(name).words}
      </button>
    );
  const priorBox = (name: string): JSX.Element => (
    <TextField
      label={`Prior for ${name}`}
      placeholder="such as lognormal(2.5, 1)"
      value={Object.hasOwn(prior, name) ? prior[name] : undefined}
      onChange={(law) => set({ prior: withEntry(prior, name, law) })}
    />
  );
  return (
    <Fold title="Parameters" values={[...fixed, ...free, ...Object.keys(prior), ...started]}>
      <p class="hint">Each applies to the models that have it. Empty a box to undo it.</p>
      <ByParameter
        label={fieldLabels.set}
        names={names.filter(isOwn)}
        given={fixed}
        field={(name) => box("set", name, name)}
      />
      <ByParameter label={fieldLabels.free} names={names} given={free} field={freeing} offerFor={estimate} />
      <ByParameter label={fieldLabels.prior} names={names} given={Object.keys(prior)} field={priorBox} />
      <ByParameter
        label={fieldLabels.start}
        names={names}
        given={started}
        field={(name) => box("start", name, `Start of ${name}`)}
      />
    </Fold>
  );
}
