import { formatNumber, formatPercent, formatRoughly, listWords } from "../../../errors/wording.ts";
import type { Estimate } from "../../../numerics/estimate.ts";
import type { ScenarioLimit, ScenarioModel, ScenarioOutcome, ScenarioResult } from "../../../study/scenario/result.ts";
import type { Cell, Table } from "../../page.ts";
import { formatTime } from "./moments.ts";

type Format = (value: number) => string;

function formatInterval(value: Estimate | null, format: Format = formatRoughly, isOpen = false): Cell {
  if (!value) return null;
  const [from, to] = [value.lower, value.upper].map((end) => (end === null ? "open" : format(end)));
  const plain = from === to && (from === "open" ? !isOpen : from === format(value.estimate));
  return plain ? format(value.estimate) : `${format(value.estimate)} (${from} to ${to})`;
}

function tableOf(
  scenarios: readonly ScenarioOutcome[],
  columns: Record<string, (outcome: ScenarioOutcome) => Cell>,
  caption?: string,
): Table {
  const filled = Object.entries(columns).filter(([, read]) => scenarios.some((outcome) => read(outcome) !== null));
  return {
    columns: ["Scenario", ...filled.map(([title]) => title)],
    rows: scenarios.map((outcome) => [outcome.name, ...filled.map(([, read]) => read(outcome))]),
    caption,
  };
}

export function outcomeTable(result: ScenarioResult, { scenarios, watch }: ScenarioModel): Table {
  return tableOf(scenarios, {
    [`Peak of ${watch}`]: ({ peak }) => formatInterval(peak),
    "Time of peak": ({ peakTime }) => formatInterval(peakTime, (time) => formatTime(result, time)),
    Cases: ({ cases }) => formatInterval(cases),
    "Time over capacity": ({ timeOverCapacity }) => formatInterval(timeOverCapacity),
    "Draws within capacity": ({ chanceWithinCapacity: chance }) => (chance === null ? null : formatPercent(chance, 2)),
  });
}

export function differenceTable({ scenarios }: ScenarioModel): Table {
  return tableOf(scenarios.slice(1), {
    "Cases averted": ({ casesAverted }) => formatInterval(casesAverted),
    "Share averted": ({ shareAverted }) => formatInterval(shareAverted, formatPercent),
    "Peak lower by": ({ peakAverted }) => formatInterval(peakAverted),
    "Less time over capacity": ({ timeOverCapacityAverted }) => formatInterval(timeOverCapacityAverted),
    "Time in force": ({ timeInForce }) => formatInterval(timeInForce),
  });
}

export function limitTable(result: ScenarioResult, { scenarios, draws }: ScenarioModel): Table {
  const weakest = result.find === "weakest";
  // A latest start is rounded down to its day, so that the date shown is early enough.
  const format: Format = weakest
    ? (strength) => formatNumber(strength, 4)
    : (time) => formatTime(result, time, Math.floor);
  const answer = ({ outcome, value, peak }: ScenarioLimit): Cell => {
    if (outcome === "found") return formatInterval(value, format, draws > 0);
    return outcome === "unneeded" ? "not needed" : `none: the lowest peak is ${formatRoughly(peak)}`;
  };
  const meaning = weakest
    ? "The weakest multiple of each scenario's measures that keeps the peak within capacity; 1 is as written."
    : "The latest start that keeps the peak within capacity. The whole schedule moves, and keeps its lengths.";
  return tableOf(
    scenarios.slice(1),
    {
      [weakest ? "Weakest strength" : "Latest start"]: ({ limit }) => limit && answer(limit),
      "Amounts at that strength": ({ limit }) =>
        limit?.amounts.length
          ? limit.amounts.map((amount) => (amount === null ? "table" : formatNumber(amount, 4))).join("; ")
          : null,
      [weakest ? "Too strong from" : "Too early at"]: ({ limit }) =>
        limit && limit.failsAgainAt !== null ? format(limit.failsAgainAt) : null,
    },
    draws > 0 ? `${meaning} An end is open where some draws need no measure, or allow none.` : meaning,
  );
}

export function strataTable({ scenarios: [baseline, ...others] }: ScenarioModel): Table {
  return {
    columns: ["Age group", "Baseline cases", ...others.map(({ name }) => `Averted by ${name}`)],
    rows: (baseline.strata ?? []).map(({ name, cases }, group) => [
      name,
      formatInterval(cases),
      ...others.map(({ strata }) => formatInterval(strata?.[group].casesAverted ?? null)),
    ]),
  };
}

export function agreementTable({ agreement, models, capacity }: ScenarioResult): Table {
  const range = (ends: readonly number[]): string => [...new Set(ends.map((end) => formatRoughly(end)))].join(" to ");
  const named = (some: string[]): string => (some.length === models.length ? "all" : listWords(some) || "none");
  return {
    columns: ["Scenario", "Cases averted", "Peak", ...(capacity === null ? [] : ["Within capacity in"])],
    rows: agreement.map(({ name, casesAverted, peak, withinCapacity }) => [
      name,
      range(casesAverted),
      range(peak),
      ...(withinCapacity ? [named(withinCapacity)] : []),
    ]),
    caption: "The least and the most that any of the models expects.",
  };
}

const QUANTITIES = [
  "peak",
  "peakTime",
  "cases",
  "timeOverCapacity",
  "timeInForce",
  "casesAverted",
  "shareAverted",
  "peakAverted",
  "timeOverCapacityAverted",
] as const;

/** A row for each model, scenario and quantity. */
export function tidyTable({ models, find }: ScenarioResult): Table {
  const rows = models.flatMap(({ model, scenarios }) =>
    scenarios.flatMap((outcome) => {
      const row = (quantity: string, value: Estimate | null | undefined, group: Cell = null): Cell[][] =>
        value ? [[model, outcome.name, group, quantity, value.estimate, value.lower, value.upper]] : [];
      const chance = outcome.chanceWithinCapacity;
      return [
        ...QUANTITIES.flatMap((quantity) => row(quantity, outcome[quantity])),
        ...row("chanceWithinCapacity", chance === null ? null : { estimate: chance, lower: null, upper: null }),
        ...row(find ?? "", outcome.limit?.value),
        ...(outcome.strata ?? []).flatMap(({ name, cases, casesAverted }) => [
          ...row("cases", cases, name),
          ...row("casesAverted", casesAverted, name),
        ]),
      ];
    }),
  );
  return { columns: ["model", "scenario", "group", "quantity", "estimate", "lower", "upper"], rows };
}
