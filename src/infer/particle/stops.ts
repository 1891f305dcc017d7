import { logGamma } from "../../numerics/gamma.ts";
import { isForCounts } from "../../observe/noise/table.ts";
import type { Stream } from "../../observe/observations.ts";
import { ValueChance } from "../../observe/value-chance.ts";

/** One value of one series. */
export interface Datum {
  stream: number;
  row: number;
  chance: ValueChance;
}

/** A time at which the filter pauses its runs. */
export interface Stop {
  /** Counted from the model's start. */
  elapsed: number;
  /** The values that are known then. */
  data: Datum[];
  /** The one among them, if any, that runs are made to match, with the log of its chance as a Poisson count at best. */
  guided?: { chance: ValueChance; usual: number };
  /** The series of new cases that count afresh from then. */
  restarts: number[];
  /** Whether a later value shows that the outbreak was not over. */
  goesOn: boolean;
}

/** `silenced` says, for each series, whether it can have no cases once the outbreak is over and reported. The runs can be
 * made to match the `guided` one, wherever its interval holds no other stop. */
export function stopsOf(streams: readonly Stream[], silenced: readonly boolean[], guided?: number): Stop[] {
  const stops = new Map<number, Stop>();
  const at = (elapsed: number): Stop => {
    // Where one interval ends and the next begins, the two times can differ by rounding.
    const key = Number(elapsed.toPrecision(12));
    const stop = stops.get(key) ?? { elapsed: key, data: [], restarts: [], goesOn: false };
    stops.set(key, stop);
    return stop;
  };
  /** The latest time at which somebody must have been infected. */
  let latest = -Infinity;
  streams.forEach((own, stream) => {
    const { begins, ends, observed, series, noiseName } = own;
    const isTotal = series.kind === "incidence";
    ends.forEach((end, row) => {
      at(end).data.push({ stream, row, chance: new ValueChance(own, row) });
      if (isTotal && begins[row] > 0) at(begins[row]).restarts.push(stream);
      if (observed[row] > 0 && silenced[stream] && isForCounts(noiseName))
        latest = Math.max(latest, isTotal ? begins[row] : end);
    });
    if (isTotal) at(ends[ends.length - 1]).restarts.push(stream);
  });
  const sorted = [...stops.values()].sort((a, b) => a.elapsed - b.elapsed);
  return sorted.map((stop, index) => {
    const isWhole = index === 0 || sorted[index - 1].restarts.some((stream) => stream === guided);
    const chance = isWhole ? stop.data.find(({ stream }) => stream === guided)?.chance : undefined;
    const count = chance?.value ?? 0;
    const usual = count > 0 ? count * Math.log(count) - count - logGamma(count + 1) : 0;
    return { ...stop, guided: chance && { chance, usual }, goesOn: stop.elapsed <= latest };
  });
}
