import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Settings } from "../link/settings.ts";
import { Check, Group, Select } from "../parts/choice-fields.tsx";
import { NumberField, Slider } from "../parts/number-fields.tsx";
import { timeStepFor } from "../parts/time-step.ts";
import type { Compared } from "./compare-models.ts";
import { countsDays } from "./comparison-chart.ts";
import type { Dial } from "./dials.ts";

type Explore = Settings["explore"];

interface ControlProps {
  explore: Explore;
  change(changes: Partial<Explore>): void;
}

/** Each parameter once, leaving out those that no curve takes from the shared values. */
function sharedDials({ curves }: Explore, compared: Compared[]): Dial[] {
  const dials = curves.flatMap(({ set, timeOrigin }, index) =>
    timeOrigin === undefined ? (compared[index]?.dials ?? []).filter(({ name }) => !Object.hasOwn(set, name)) : [],
  );
  return dials.filter(({ name }, index) => dials.findIndex((other) => other.name === name) === index);
}

/** Sliders for all models at once, or for one. */
export function Parameters({ explore, change, compared }: ControlProps & { compared: Compared[] }): JSX.Element {
  const { curves } = explore;
  const [chosen, setChosen] = useState<{ index: number; among: number }>();
  const allFitted = curves.every(({ timeOrigin }) => timeOrigin !== undefined);
  const target = chosen?.among === curves.length ? chosen.index : allFitted ? 0 : undefined;
  const set = target === undefined ? explore.set : curves[target].set;
  const dials = target === undefined ? sharedDials(explore, compared) : (compared[target]?.dials ?? []);
  const store = (values: Explore["set"]): void =>
    change(
      target === undefined ? { set: values } : { curves: curves.with(target, { ...curves[target], set: values }) },
    );
  const slider = ({ name, label, value, range, unit, follows }: Dial): JSX.Element => {
    const isSet = Object.hasOwn(set, name);
    const others = Object.entries(set).filter(([other]) => other !== name);
    return (
      <Slider
        key={`${target} ${name}`}
        {...{ label, range, unit }}
        value={isSet ? set[name] : value}
        hint={follows && (isSet ? `Set, so it no longer follows ${follows}.` : `Follows ${follows}.`)}
        onChange={(next) => store({ ...set, [name]: next })}
        onReset={isSet ? () => store(Object.fromEntries(others)) : undefined}
      />
    );
  };
  const derived = dials.filter(({ follows }) => follows);
  return (
    <Group title="Parameters">
      {(curves.length > 1 || target !== undefined || Object.keys(curves[0].set).length > 0) && (
        <Select
          label="Apply to"
          value={target?.toString()}
          unset={allFitted ? undefined : "All models"}
          choices={compared.slice(0, curves.length).map(({ name }, index) => [String(index), name])}
          onChange={(index) =>
            setChosen(index === undefined ? undefined : { index: Number(index), among: curves.length })
          }
        />
      )}
      {dials.filter(({ follows }) => !follows).map(slider)}
      {derived.length > 0 && (
        <details open={derived.some(({ name }) => Object.hasOwn(set, name)) || undefined}>
          <summary>Derived parameters</summary>
          {derived.map(slider)}
        </details>
      )}
    </Group>
  );
}

export function Measures({ explore, change }: ControlProps): JSX.Element {
  const { intervention, capacity, until } = explore;
  const unit = countsDays(explore) ? "days" : undefined;
  const step = timeStepFor(until);
  const slider = (name: "from" | "duration" | "percent"): { value: number; onChange(value: number): void } => ({
    value: intervention[name],
    onChange: (value) => change({ intervention: { ...intervention, [name]: value } }),
  });
  return (
    <>
      <Group title="Intervention">
        <Check
          label="Cut transmission for a time"
          checked={intervention.on}
          onChange={(on) => change({ intervention: { ...intervention, on } })}
        />
        {intervention.on && (
          <>
            <Slider label="Cut" unit="%" range={{ min: 0, max: 100, step: 1 }} {...slider("percent")} />
            <Slider label="Start" range={{ min: 0, max: until, step }} {...slider("from")} />
            <Slider label="Length" unit={unit} range={{ min: step, max: until, step }} {...slider("duration")} />
          </>
        )}
        <NumberField
          label="Capacity"
          unit="people"
          placeholder="none"
          value={capacity}
          onChange={(value) => change({ capacity: value })}
          onClear={() => change({ capacity: undefined })}
        />
      </Group>
      <Group title="Time">
        <Slider
          label="Until"
          unit={unit}
          value={until}
          range={{ min: 10, max: 730, step: 5 }}
          onChange={(value) => change({ until: value })}
        />
      </Group>
    </>
  );
}
