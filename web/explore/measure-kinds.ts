import { formatNumber, formatPercent } from "../../src/errors/wording.ts";
import type { Calendar } from "./calendar.ts";
import type { Explore, PlannedMeasure } from "./settings.ts";

type Kind = PlannedMeasure["kind"];

export const KIND_NAMES: Record<Kind, string> = {
  reduce: "Cut transmission",
  vaccinate: "Vaccinate",
  factor: "Change a parameter",
  to: "Change a parameter",
  import: "Import cases",
};

/** In full, and then in short for a narrow bar. */
export function labelOfMeasure({ kind, amount, parameter, trigger }: PlannedMeasure): string[] {
  const size = formatNumber(amount);
  const labels = {
    reduce: [`Transmission −${formatPercent(amount)}`, `−${formatPercent(amount)}`],
    vaccinate: ["Vaccination", "Vaccine"],
    factor: [`${parameter} × ${size}`, `× ${size}`],
    to: [`${parameter} = ${size}`, `= ${size}`],
    import: ["Imported cases", "Imports"],
  }[kind];
  if (!trigger) return labels;
  return [`${labels[0]} once ${trigger.watch} > ${formatNumber(trigger.above)}`, `${labels[1]}, triggered`];
}

/** A measure that shows on the chart at once. A cut or a change follows the last one, if there is room. */
export function newMeasure(
  kind: Kind,
  { measures, until }: Explore,
  { end }: Calendar,
  { population, parameter }: { population: number; parameter?: string },
): PlannedMeasure {
  const round = (time: number): number => (until < 20 ? Number(time.toPrecision(2)) : Math.round(time));
  const first = end ?? round(until / 6);
  const duration = Math.max(round((until - (end ?? 0)) / 3), until / 100);
  if (kind === "import") return { kind, amount: 1, from: first };
  if (kind === "vaccinate") {
    const amount = Number((population / Math.max(until - first, duration)).toPrecision(1));
    return { kind, amount, from: first, efficacy: 0.9, coverage: 0.7 };
  }
  const after = Math.max(first, ...measures.map((other) => other.from + (other.duration ?? 0)));
  const from = after + duration <= until ? after : first;
  return kind === "reduce" ? { kind, amount: 0.45, from, duration } : { kind, amount: 0.5, parameter, from, duration };
}
