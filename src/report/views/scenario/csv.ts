import type { Estimate } from "../../../numerics/estimate.ts";
import type { ScenarioResult } from "../../../study/scenario/result.ts";
import type { Cell, Table } from "../../page.ts";

const plain = (value: number | boolean | null): Estimate | null =>
  value === null ? null : { estimate: Number(value), lower: null, upper: null };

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
      return [
        ...QUANTITIES.flatMap((quantity) => row(quantity, outcome[quantity])),
        ...row("chanceWithinCapacity", plain(outcome.chanceWithinCapacity)),
        ...row(find ?? "", outcome.limit?.value),
        ...(outcome.strata ?? []).flatMap(({ name, cases, casesAverted }) => [
          ...row("cases", cases, name),
          ...row("casesAverted", casesAverted, name),
        ]),
        ...row("withinCapacity", plain(outcome.withinCapacity)),
        ...outcome.totals.flatMap(({ name, total, averted }) => [
          ...row(`total:${name}`, total),
          ...row(`averted:${name}`, averted),
        ]),
        ...outcome.levels.flatMap(({ name, peak, peakTime, capacities }) => [
          ...row(`peak:${name}`, peak),
          ...row(`peakTime:${name}`, peakTime),
          ...capacities.flatMap(({ capacity, verdict, chanceWithin, firstOver, timeOver }) => [
            ...row(`within:${name}:${capacity}`, plain(verdict === "within")),
            ...row(`chanceWithin:${name}:${capacity}`, plain(chanceWithin)),
            ...row(`firstOver:${name}:${capacity}`, firstOver),
            ...row(`timeOver:${name}:${capacity}`, timeOver),
          ]),
        ]),
      ];
    }),
  );
  return { columns: ["model", "scenario", "group", "quantity", "estimate", "lower", "upper"], rows };
}
