// The solved curves taken together: their calendar, which of them count the same thing, and their capacities.
import { calendarOf, type Calendar } from "./calendar.ts";
import type { Compared } from "./compare-models.ts";
import type { ComparisonInput } from "./open-curve.ts";
import type { Explore } from "./settings.ts";
import type { Watched } from "./watched.ts";

export interface Comparison {
  input: ComparisonInput;
  curves: Compared[];
  calendar: Calendar;
  /** What the peaks are of, and the models' prevalence. Where models differ, that of those which count infections. */
  gauge?: Watched;
  level?: Watched;
}

/** One capacity in the settings. Without a `key` it is that of the people infected. */
export interface Limit {
  key?: string;
  label: string;
  value?: number;
}

function foremost(all: (Watched | undefined)[]): Watched | undefined {
  const found = all.filter((each) => each !== undefined);
  return found.find(({ isInfections }) => isInfections) ?? found[0];
}

export function comparisonOf(input: ComparisonInput, curves: Compared[]): Comparison {
  const units = curves.flatMap(({ solved, unit }) => (solved ? [unit] : []));
  const [gauge, level] = (["gauge", "level"] as const).map((key) => foremost(curves.map((own) => own.solved?.[key])));
  return { input, curves, calendar: calendarOf(input.curves, units), gauge, level };
}

/** Whether a curve's peak is of the same thing as the others'. */
export function isComparable({ input, gauge }: Comparison, { solved }: Compared): boolean {
  return solved?.gauge !== undefined && (input.watch !== undefined || solved.gauge.label === gauge?.label);
}

/** The capacity of what is watched, and then every other that is set for something that a model here has. */
export function limitsOf(
  comparison: Comparison | undefined,
  { capacity, capacities = {}, isAnyPrevalence }: Pick<Explore, "capacity" | "capacities" | "isAnyPrevalence">,
): Limit[] {
  const { gauge, level, curves = [] } = comparison ?? {};
  const plain = level?.isInfections || isAnyPrevalence ? level : undefined;
  const named = Object.entries(capacities)
    .filter(([key]) => curves.some(({ watchables }) => watchables.some(([name]) => name === key)))
    .map(([key, value]) => ({ key, label: key, value }));
  const all: Limit[] = [
    ...(plain || !gauge ? [{ label: plain?.label ?? "people infected", value: capacity }] : []),
    ...named,
  ];
  const key = plain && gauge?.name === plain.name ? undefined : gauge?.name;
  const own = { ...all.find((limit) => limit.key === key), key, label: gauge?.label ?? all[0].label };
  return [own, ...all.filter((limit) => limit.key !== key && limit.value !== undefined)];
}

/** The capacity that a curve's peak is held to. */
export function capacityFor(
  comparison: Comparison,
  curve: Compared,
  [watched, ...others]: Limit[],
): number | undefined {
  const name = curve.solved?.gauge?.name;
  const limit = isComparable(comparison, curve) ? watched : others.find(({ key }) => key !== undefined && key === name);
  return limit && inForce(limit);
}

/** A link can hold a capacity that no box would take. */
export const inForce = ({ value }: Limit): number | undefined => (value !== undefined && value > 0 ? value : undefined);

export function withLimit({ capacities }: Explore, { key }: Limit, value?: number): Partial<Explore> {
  if (key === undefined) return { capacity: value };
  const others = Object.entries(capacities ?? {}).filter(([name]) => name !== key);
  const all = value === undefined ? others : [...others, [key, value]];
  return { capacities: all.length > 0 ? Object.fromEntries(all) : undefined };
}
