import type { JSX } from "preact";
import { Select } from "../parts/choice-fields.tsx";
import { Icon } from "../parts/icon.tsx";
import { NumberField, Slider } from "../parts/number-fields.tsx";
import { unitsOf, type Calendar } from "./calendar.ts";
import type { Dial } from "./dials.ts";
import { KIND_NAMES } from "./measure-kinds.ts";
import { MomentField } from "./moment-field.tsx";
import type { PlannedMeasure } from "./settings.ts";

export interface MeasureContext {
  calendar: Calendar;
  /** The times at which a measure can start. */
  span: { min: number; max: number; step: number };
  population: number;
  changeables: Dial[];
  watchables: [name: string, label: string][];
  /** What a new trigger listens for. */
  trigger?: PlannedMeasure["trigger"];
}

interface FormProps extends MeasureContext {
  measure: PlannedMeasure;
  alter(changes: Partial<PlannedMeasure>): void;
}

const HOW = [
  ["factor", "Multiply it"],
  ["to", "Set it"],
] as const;
const WHEN = [
  ["time", "Throughout"],
  ["trigger", "Once a value is high"],
] as const;

function Percent({
  label,
  share,
  onChange,
}: {
  label: string;
  share: number;
  onChange(share: number): void;
}): JSX.Element {
  return (
    <Slider
      label={label}
      unit="%"
      value={Number((100 * share).toPrecision(12))}
      range={{ min: 0, max: 100, step: 1 }}
      limits={{ min: 0, max: 100 }}
      onChange={(percent) => onChange(Number((percent / 100).toPrecision(12)))}
    />
  );
}

function Change({ measure, alter, changeables }: FormProps): JSX.Element {
  const { kind, parameter, amount } = measure;
  const find = (name?: string): Dial | undefined => changeables.find((dial) => dial.name === name);
  const dial = find(parameter);
  const restart = (next: PlannedMeasure["kind"] = kind, name = parameter): void =>
    alter({
      kind: next,
      parameter: name,
      amount: next === "to" ? Number((find(name)?.value ?? 1).toPrecision(3)) : 0.5,
    });
  const box = { value: amount, onChange: (next: number): void => alter({ amount: next }) };
  return (
    <>
      <div class="two">
        <Select
          label="Parameter"
          value={parameter}
          choices={changeables.map(({ name, label }) => [name, label])}
          onChange={(name) => restart(kind, name)}
        />
        <Select label="How" value={kind === "to" ? kind : "factor"} choices={HOW} onChange={(next) => restart(next)} />
      </div>
      {kind === "to" ? (
        <Slider
          {...box}
          label="New value"
          unit={dial?.unit}
          limits={dial?.limits}
          range={dial?.range ?? { min: 0, max: 1, step: 0.01 }}
        />
      ) : (
        <Slider {...box} label="Factor" limits={{ min: 0 }} range={{ min: 0, max: 3, step: 0.05 }} />
      )}
    </>
  );
}

function Amount(props: FormProps): JSX.Element {
  const { measure, alter, calendar, population } = props;
  const { kind, amount, efficacy = 1, coverage = 1 } = measure;
  if (kind === "reduce") return <Percent label="Cut" share={amount} onChange={(next) => alter({ amount: next })} />;
  if (kind === "to" || kind === "factor") return <Change {...props} />;
  const most = kind === "import" ? 1000 : population / 10;
  return (
    <>
      <Slider
        label={kind === "import" ? "Cases" : "Doses"}
        unit={`per ${calendar.unit ?? "unit of time"}`}
        count={kind === "vaccinate"}
        limits={{ min: 0 }}
        value={amount}
        range={{ min: most / 1e4, max: most }}
        onChange={(next) => alter({ amount: next })}
      />
      {kind === "vaccinate" && (
        <>
          <Percent label="Efficacy" share={efficacy} onChange={(next) => alter({ efficacy: next })} />
          <Percent label="Coverage" share={coverage} onChange={(next) => alter({ coverage: next })} />
        </>
      )}
    </>
  );
}

function Trigger({ measure: { trigger }, alter, watchables }: FormProps): JSX.Element | null {
  if (!trigger) return null;
  const { watch, above, below } = trigger;
  const set = (changes: Partial<typeof trigger>): void => alter({ trigger: { ...trigger, ...changes } });
  return (
    <>
      <Select label="Value" value={watch} choices={watchables} onChange={(name = watch) => set({ watch: name })} />
      <NumberField
        label="On above"
        count
        limits={{ min: 0 }}
        value={above}
        onChange={(next) => set({ above: next, below: below === undefined || below <= next ? below : next })}
      />
      <NumberField
        label="Off below"
        count
        limits={{ min: 0, max: above }}
        placeholder="never"
        value={below}
        onChange={(next) => set({ below: next })}
        onClear={() => set({ below: undefined })}
      />
    </>
  );
}

/** One measure: what it does, and when. */
export function MeasureForm(props: FormProps & { number: number; onRemove(): void }): JSX.Element {
  const { measure, alter, calendar, span, number, onRemove } = props;
  const { kind, from, trigger, rampUp, delay, waning } = measure;
  const unit = unitsOf(calendar);
  const optional = (
    key: "duration" | "rampUp" | "delay" | "waning",
  ): Omit<Parameters<typeof NumberField>[0], "label"> => ({
    unit,
    value: measure[key],
    limits: key === "duration" || key === "waning" ? { above: 0 } : { min: 0 },
    onChange: (next) => alter({ [key]: next }),
    onClear: () => alter({ [key]: undefined }),
  });
  return (
    <fieldset class="measure">
      <legend>
        {number}. {KIND_NAMES[kind]}
      </legend>
      <button
        type="button"
        class="quiet small"
        aria-label={`Remove measure ${number}`}
        title="Remove"
        onClick={onRemove}
      >
        <Icon name="close" />
      </button>
      <Amount {...props} />
      <MomentField
        label="Start"
        calendar={calendar}
        value={from}
        range={span}
        earliest={span.min}
        onChange={(next) => alter({ from: next })}
      />
      <Slider {...optional("duration")} label="Length" placeholder="no end" range={{ ...span, min: span.step }} />
      <details open={[trigger, rampUp, delay, waning].some((given) => given !== undefined) || undefined}>
        <summary>{kind === "vaccinate" ? "Trigger, delay and waning" : "Trigger or build-up"}</summary>
        <Select
          label="In force"
          value={trigger ? "trigger" : "time"}
          choices={props.trigger || trigger ? WHEN : WHEN.slice(0, 1)}
          onChange={(when) =>
            alter(when === "trigger" ? { trigger: props.trigger, duration: undefined } : { trigger: undefined })
          }
        />
        <Trigger {...props} />
        {!trigger && <NumberField {...optional("rampUp")} label="Builds up over" placeholder="at once" />}
        {kind === "vaccinate" && (
          <>
            <NumberField {...optional("delay")} label="Protects after" placeholder="at once" />
            <NumberField {...optional("waning")} label="Protects for" placeholder="for good" />
          </>
        )}
      </details>
    </fieldset>
  );
}
