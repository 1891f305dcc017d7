import type { JSX } from "preact";
import { option } from "../../src/errors/option.ts";
import { formatNumber } from "../../src/errors/wording.ts";
import { Group, Picker, Select } from "../parts/choice-fields.tsx";
import { Fault } from "../parts/messages.tsx";
import { NumberField } from "../parts/number-fields.tsx";
import { calendarOf, stepOf, unitsOf } from "./calendar.ts";
import { inForce, withLimit, type Limit } from "./comparison.ts";
import type { ControlProps } from "./control-props.ts";
import { MeasureForm, type MeasureContext } from "./measure-form.tsx";
import { KIND_NAMES, newMeasure } from "./measure-kinds.ts";
import { MomentField } from "./moment-field.tsx";
import { MOST_MEASURES, type Explore, type PlannedMeasure } from "./settings.ts";

const ADDED_KINDS = ["reduce", "vaccinate", "factor", "import"] as const;
const USUAL_POPULATION = 1e6;

/** Each name once, with those that every model has first. */
function merged<Item>(lists: Item[][], nameOf: (item: Item) => string): Item[] {
  const counts = new Map<string, { item: Item; count: number }>();
  for (const item of lists.flat()) {
    const { item: first = item, count = 0 } = counts.get(nameOf(item)) ?? {};
    counts.set(nameOf(item), { item: first, count: count + 1 });
  }
  return [...counts.values()].sort((a, b) => b.count - a.count).map(({ item }) => item);
}

export function contextOf({ explore, work }: ControlProps): MeasureContext {
  const { curves = [], gauge, calendar: solvedIn } = work.comparison ?? {};
  const calendar = { ...calendarOf(explore.curves), unit: solvedIn?.unit };
  const { until } = explore;
  const { summary, figures } = curves.find(({ solved }) => solved)?.solved ?? {};
  const watchables = merged(
    curves.map((own) => own.watchables),
    ([name]) => name,
  );
  const watch = gauge?.name ?? watchables.at(0)?.[0];
  const above = Number(((inForce(work.limits[0]) ?? figures?.peak ?? 2) / 2).toPrecision(2));
  // What a fit with drift found cannot be undone.
  const earliest = explore.curves.some(({ fit }) => fit && !fit.estimates) ? (calendar.end ?? 0) : 0;
  return {
    calendar,
    span: { min: earliest, max: until, step: stepOf(calendar, until) },
    population: (!summary?.noShares && summary?.population) || USUAL_POPULATION,
    changeables: merged(
      curves.map((own) => own.changeables),
      ({ name }) => name,
    ),
    watchables,
    trigger: watch === undefined ? undefined : { watch, above, below: Number((above / 4).toPrecision(2)) },
  };
}

export function withMeasure(
  { explore }: ControlProps,
  context: MeasureContext,
  kind: PlannedMeasure["kind"],
): PlannedMeasure[] {
  const { calendar, population, changeables } = context;
  return [...explore.measures, newMeasure(kind, explore, calendar, { population, parameter: changeables.at(0)?.name })];
}

export function Measures(props: ControlProps & { context: MeasureContext }): JSX.Element {
  const { explore, change, context } = props;
  const { measures } = explore;
  const kinds = ADDED_KINDS.filter((kind) => kind !== "factor" || context.changeables.length > 0);
  return (
    <Group title="Measures">
      {measures.map((measure, place) => (
        <MeasureForm
          {...{ ...context, measure }}
          key={`${place} of ${measures.length}`}
          number={place + 1}
          alter={(changes) => change({ measures: measures.with(place, { ...measure, ...changes }) })}
          onRemove={() => change({ measures: measures.toSpliced(place, 1) })}
        />
      ))}
      {measures.length < MOST_MEASURES && (
        <Picker
          label="Measure to add"
          action="Add"
          choices={kinds.map((kind) => [kind, KIND_NAMES[kind]])}
          onChange={(kind) => change({ measures: withMeasure(props, context, kind as PlannedMeasure["kind"]) })}
        />
      )}
    </Group>
  );
}

const subjectOf = ({ curves, watch, quantity }: Pick<Explore, "curves" | "watch" | "quantity">): string =>
  JSON.stringify([curves.map(({ model, fit }) => [model, fit?.key]), watch, quantity]);

export function Capacities({
  explore,
  change,
  work,
  context,
}: ControlProps & { context: MeasureContext }): JSX.Element {
  const [watched, ...others] = work.limits;
  const refused = work.limits.find((limit) => limit.value !== undefined && !inForce(limit));
  // What a capacity is for is known only once these models have been solved.
  const isKnown = work.comparison !== undefined && subjectOf(work.comparison.input) === subjectOf(explore);
  const box = (limit: Limit, label: string, unit?: string): JSX.Element => (
    <NumberField
      {...{ label, unit }}
      key={limit.key}
      disabled={!isKnown}
      count
      limits={{ above: 0 }}
      placeholder="none"
      value={limit.value}
      onChange={(value) => change(withLimit(explore, limit, value))}
      onClear={() => change(withLimit(explore, limit))}
    />
  );
  return (
    <Group title="Capacity">
      <Select
        label="Watch"
        value={explore.watch}
        unset={explore.watch === undefined ? (work.comparison?.gauge?.label ?? "") : "the model's own choice"}
        choices={context.watchables}
        onChange={(watch) => change({ watch })}
      />
      {box(watched, "Capacity")}
      {others.map((limit) => box(limit, `For ${limit.label}`, "in the briefing"))}
      <Fault>
        {refused && `${option("capacity")} must be above 0, so ${formatNumber(refused.value ?? 0)} is not used.`}
      </Fault>
    </Group>
  );
}

export function Until({ explore, change, context }: ControlProps & { context: MeasureContext }): JSX.Element {
  const { calendar } = context;
  const { end, shift } = calendar;
  const range =
    end === undefined
      ? { min: 10, max: 730, step: 5 }
      : {
          min: Math.floor(end) + 1,
          max: Math.ceil(end + (calendar.unit === "day" ? 730 : Math.max(104, 3 * end))),
          step: 1,
        };
  return (
    <Group title="Time">
      <MomentField
        {...{ calendar, range }}
        label="Until"
        unit={shift === 0 ? unitsOf(calendar) : calendar.unit}
        value={explore.until}
        earliest={end === undefined ? 0 : range.min}
        onChange={(until) => change({ until })}
      />
    </Group>
  );
}
