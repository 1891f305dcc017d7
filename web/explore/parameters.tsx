import type { JSX } from "preact";
import { formatNumber, listWords } from "../../src/errors/wording.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { Check, Group, Select } from "../parts/choice-fields.tsx";
import { Slider } from "../parts/number-fields.tsx";
import type { Compared } from "./compare-models.ts";
import type { ControlProps } from "./control-props.ts";
import type { Dial } from "./dials.ts";
import type { Curve, Explore } from "./settings.ts";

/** A slider. It has no value where its models have different ones. */
type Shown = Omit<Dial, "value"> & { value?: number; note?: string };

const isShared = ({ fit, apart }: Curve): boolean => !fit && !apart;

/** Each parameter once, with the curves that it moves and the values that those have. */
function sharedDials({ curves }: Explore, compared: (Compared | undefined)[]): Shown[] {
  const moved = curves.flatMap((curve, place) =>
    (isShared(curve) ? (compared[place]?.dials ?? []) : [])
      .filter(({ name }) => !Object.hasOwn(curve.set, name))
      .map((dial) => ({ dial, owner: compared[place]?.name ?? curve.model })),
  );
  return Array.from(new Set(moved.map(({ dial }) => dial.name)), (name) => {
    const own = moved.filter(({ dial }) => dial.name === name);
    const [{ dial: first }] = own;
    const limits = own.every(({ dial }) => JSON.stringify(dial.limits) === JSON.stringify(first.limits))
      ? first.limits
      : {};
    const unit = own.every(({ dial }) => dial.unit === first.unit || !dial.unit) ? first.unit : undefined;
    if (own.some(({ dial }) => dial.value !== first.value)) {
      const values = own.map(({ dial, owner }) => `${formatNumber(dial.value)} in ${owner}`);
      return { ...first, limits, unit, value: undefined, note: `Now ${listWords(values)}.` };
    }
    const note = own.length < curves.length ? `Moves only ${listWords(own.map(({ owner }) => owner))}.` : undefined;
    return { ...first, limits, unit, note };
  });
}

/** Sliders for all models at once, or for one. */
export function Parameters({ explore, change, work }: ControlProps): JSX.Element {
  const { curves, applyTo } = explore;
  const { comparison } = work;
  // For a moment, the results may be of another list of curves.
  const compared = curves.map(({ model }, place) =>
    comparison?.input.curves[place]?.model === model ? comparison.curves[place] : undefined,
  );
  const hasShared = curves.some(isShared);
  const target = applyTo !== undefined && curves[applyTo] ? applyTo : hasShared ? undefined : 0;
  const curve = target === undefined ? undefined : curves[target];
  const set = curve?.set ?? explore.set;
  const dials: Shown[] = target === undefined ? sharedDials(explore, compared) : (compared[target]?.dials ?? []);
  const alter = (changes: Partial<Curve>): void =>
    change({ curves: curves.map((own) => (own === curve ? { ...own, ...changes } : own)) });
  const store = (values: Explore["set"]): void => (curve ? alter({ set: values }) : change({ set: values }));
  const slider = ({ name, label, value, usual, range, unit, follows, limits, count, note }: Shown): JSX.Element => {
    const isSet = Object.hasOwn(set, name);
    const others = Object.entries(set).filter(([other]) => other !== name);
    const hints = [
      follows && (isSet ? `Set, so it no longer follows ${follows}.` : `Follows ${follows}.`),
      isSet && curve?.fit && `The fit has ${formatNumber(usual)}.`,
      (!isSet || value !== undefined) && note,
    ];
    return (
      <Slider
        key={`${target} ${name}`}
        {...{ label, range, unit, limits, count }}
        value={isSet ? set[name] : value}
        placeholder="varies"
        hint={hints.filter(Boolean).join(" ") || undefined}
        onChange={(next) => store({ ...set, [name]: next })}
        onReset={isSet ? () => store(Object.fromEntries(others)) : undefined}
      />
    );
  };
  const derived = dials.filter(({ follows }) => follows);
  return (
    <Group title="Parameters">
      {(curves.length > 1 || (hasShared && (curve || Object.keys(curves[0].set).length > 0))) && (
        <Select
          label="Apply to"
          value={target?.toString()}
          unset={hasShared ? "All models" : undefined}
          choices={curves.map(({ model }, place) => [String(place), compared[place]?.name ?? model])}
          onChange={(place) => change({ applyTo: place === undefined ? undefined : Number(place) })}
        />
      )}
      {curve && !curve.fit && (curve.apart || curve.model === EDITED_MODEL) && (
        <Check
          label="Take values from “All models”"
          checked={!curve.apart}
          onChange={(takes) => alter({ apart: !takes || undefined })}
        />
      )}
      {curve?.fit && !curve.fit.estimates && (
        <p class="hint">This fit follows the course of its data. To alter a parameter from then on, add a measure.</p>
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
