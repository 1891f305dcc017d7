import { toDayNumber } from "../../../data/time-axis.ts";
import type { Estimate } from "../../../numerics/estimate.ts";
import type { RegionSituation } from "../../../study/situation/result.ts";
import type { Cell, Table } from "../../page.ts";
import { middleAndEnds } from "./counts.ts";
import { problemsOf } from "./problems.ts";
import type { Time } from "./words.ts";

const withEnds = (name: string): string[] => [name, `${name}Lower`, `${name}Upper`];
const cellsOf = (value?: Estimate | null): Cell[] =>
  value ? [value.estimate, value.lower, value.upper] : [null, null, null];
const quantileCells = (own?: { quantiles: number[] }): Cell[] => (own ? middleAndEnds(own.quantiles) : cellsOf(null));

/** Times that differ only by rounding, as sevenths of a week do, are one. */
const keyOf = (time: Time): number => Math.round(1e4 * toDayNumber(time));

function byDate<Row extends { date: Time }>(rows: Row[]): Map<number, Row> {
  return new Map(rows.map((row) => [keyOf(row.date), row]));
}

function dateRows(own: RegionSituation): Cell[][] {
  const [counts, nowcast] = [byDate(own.counts), byDate(own.nowcast)];
  const curves = [own.infections, own.rt, own.growthRate].map(byDate);
  const forecasts = byDate(own.forecasts.map(({ targetEndDate, quantiles }) => ({ date: targetEndDate, quantiles })));
  const all = new Map<number, { date: Time }>([
    ...curves.flatMap((curve) => [...curve]),
    ...forecasts,
    ...nowcast,
    ...counts,
  ]);
  const edge = own.latest ? keyOf(own.latest.date) : Infinity;
  return [...all]
    .sort(([a], [b]) => a - b)
    .map(([key, { date }]) => [
      own.region,
      date,
      counts.get(key)?.days ?? null,
      counts.get(key)?.count ?? null,
      ...quantileCells(nowcast.get(key)),
      ...curves.flatMap((curve) => cellsOf(curve.get(key))),
      curves[1].has(key) ? String(key > edge) : null,
      ...quantileCells(forecasts.get(key)),
    ]);
}

/** A row for each region and date. */
export function datesTable(regions: readonly RegionSituation[]): Table {
  return {
    columns: [
      ...["region", "date", "days", "reported"],
      ...["nowcast", "infections", "rt", "growthRate"].flatMap(withEnds),
      "partlyProjected",
      ...withEnds("weekForecast"),
    ],
    rows: regions.flatMap(dateRows),
  };
}

/** A row for each region: the ranked table, with its numbers in full. */
export function regionsTable(regions: readonly RegionSituation[]): Table {
  return {
    columns: [
      ...["rank", "region", "trend", "probabilityGrowing", "date"],
      ...["rt", "growthRate", "doublingTime", "halvingTime"].flatMap(withEnds),
      ...["weekEnd", "days", "reported", ...withEnds("eventual"), "per100000", "change"],
      ...[...withEnds("nextWeek"), "problems", "failure"],
    ],
    rows: regions.map(({ latest, latestWeek: week, ...own }) => [
      ...[own.rank, own.region, own.trend, own.probabilityGrowing, latest?.date ?? null],
      ...[latest?.rt, latest?.growthRate, latest?.doublingTime, latest?.halvingTime].flatMap(cellsOf),
      ...[week?.end, week?.days, week?.reported, ...cellsOf(week?.eventual), week?.rate, week?.change].map(
        (cell) => cell ?? null,
      ),
      ...[...quantileCells(own.forecasts[0]), problemsOf(own.concerns).join("; "), own.failure],
    ]),
  };
}
