import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import type { LabelColumn } from "../layout/layout.ts";
import type { Reading } from "../reading.ts";
import type { Count } from "./counts.ts";
import type { Part } from "./gather.ts";
import { refuseRepeat } from "./groups.ts";

/** A place that has rows for this share of its times is reported regularly, so an absent row is a missing value. */
const REGULAR_SHARE = 0.9;
/** Different cases often come to the same small count. */
const LEAST_TELLING_COUNT = 5;
/** Chance does not bring a count of this size to 0. */
const LARGE_COUNT = 10;
/** A group whose rows stop for longer has been given up, and is not merely late. */
const MOST_TIMES_LATE = 7;

/** One place's values at each of a region's times. */
export interface Track {
  /** NaN where the value is blank or the row absent. */
  values: Float64Array;
  /** The line that gave each value. 0 where there is no row. */
  lines: Uint32Array;
}

export interface TrackSource {
  /** The place among the region's times of each distinct time cell. */
  slots: Int32Array;
  length: number;
  labels: LabelColumn[];
  count: Count;
  describeTime(slot: number): string;
  /** Whether rows that share a time are added up. */
  addsUp: boolean;
}

const blankAddsNothing = ({ absent }: Count): boolean => absent === "zero" || absent === "later";

function describeRepeat(slot: number, lines: number[], source: TrackSource): string {
  const [low, high] = lines.toSorted((a, b) => a - b);
  return `${source.describeTime(slot)} is repeated, on ${low === high ? `line ${low}` : `lines ${low} and ${high}`}`;
}

/**
 * Where a group has no row between two of its own, or for the last few times, its running total stands, and its count is
 * as `absent` says. Unless that is given, the count is 0, or unknown if those around it are large. Gives how many are so.
 */
function allowForAbsentGroups(parts: Part[], { values }: Track, { slots, count, length }: TrackSource): number {
  const { absent, kind } = count;
  let unknown = 0;
  for (const part of parts) {
    const { times, valueAt } = count.entriesOf(part);
    const rows = [...times.keys()].sort((a, b) => slots[times[a]] - slots[times[b]]);
    for (const [index, row] of rows.entries()) {
      const [from, next] = [slots[times[row]] + 1, rows[index + 1]];
      const to = next === undefined ? length : slots[times[next]];
      if (from >= to || (next === undefined && to - from > Math.min(MOST_TIMES_LATE, rows.length / 2))) continue;
      const isLarge = Math.min(valueAt(row), valueAt(next ?? row)) >= LARGE_COUNT;
      const isUnknown = absent === undefined && isLarge && (kind !== "cumulative" || next === undefined);
      if (isUnknown) unknown += to - from;
      for (let slot = from; slot < to; slot++)
        values[slot] += isUnknown || absent === "missing" ? NaN : kind === "cumulative" ? valueAt(row) : 0;
    }
  }
  return unknown;
}

export function buildTrack(parts: Part[], source: TrackSource, reading?: Reading): Track {
  const { count, addsUp } = source;
  const values = new Float64Array(source.length).fill(NaN);
  const lines = new Uint32Array(source.length);
  const owners = new Uint32Array(parts.length > 1 ? source.length : 0);
  const skipsBlanks = blankAddsNothing(count) && count.kind !== "cumulative";
  let [overlaps, repeats, copies, firstCopy] = [0, 0, 0, ""];
  for (const [index, part] of parts.entries()) {
    const entries = count.entriesOf(part);
    for (let row = 0; row < entries.times.length; row++) {
      const slot = source.slots[entries.times[row]];
      const [value, line] = [entries.valueAt(row), entries.lines[row]];
      if (lines[slot] === 0) values[slot] = value;
      else {
        const [owner, earlier] = [parts[owners[slot] ?? 0], values[slot]];
        const repeat = (): string => describeRepeat(slot, [lines[slot], line], source);
        if (!addsUp)
          refuseRepeat(repeat(), Math.max(line, lines[slot]), [owner, part], value === earlier, parts, source.labels);
        if (owner !== part) overlaps++;
        else if (parts.length === 1 && value >= LEAST_TELLING_COUNT) repeats++;
        if (parts.length === 1 && value >= LEAST_TELLING_COUNT && value === earlier && copies++ === 0)
          firstCopy = repeat();
        values[slot] = skipsBlanks && Number.isNaN(earlier + value) ? earlier || value || 0 : earlier + value;
      }
      lines[slot] = line;
      if (parts.length > 1) owners[slot] = index;
    }
  }
  if (copies >= 2 && copies >= 0.7 * repeats)
    throw new InputError(
      `${firstCopy}, with the same count, and ${countOf(copies - 1, "more is", "more are")} too. Those are copies, which ${option("sum")} would count twice. Remove them.`,
    );
  const track = { values, lines };
  const mayLack = overlaps > 0 && !skipsBlanks;
  const unknown = mayLack ? allowForAbsentGroups(parts, track, source) : 0;
  if (unknown > 0)
    reading?.warnings.push(
      `Groups with large counts lack ${countOf(unknown, "row")}, so the sum is missing there. If that means no cases, give ${option("absent", "zero")}.`,
    );
  return track;
}

/**
 * Adds up places. Unless `absent` says otherwise, a sum is missing wherever a place that has begun to report is missing,
 * but a place with only scattered rows has a row only when it has news, which is how sparse files are written.
 */
export function sumTracks(tracks: Track[], count: Count, { warnings }: Reading): Float64Array {
  const { kind, absent } = count;
  const { length } = tracks[0].values;
  const sum = new Float64Array(length);
  const isCovered = new Uint8Array(length);
  const skipsBlanks = blankAddsNothing(count);
  let [sparse, late, holed] = [0, 0, 0];
  for (const { values, lines } of tracks) {
    const start = values.findIndex(Number.isFinite);
    if (start < 0) continue;
    const rows = lines.subarray(start).reduce((total, line) => total + (line > 0 ? 1 : 0), 0);
    const isRegular = rows >= Math.min(REGULAR_SHARE * (length - start), length - start - 1) && rows > 1;
    const isUnknown = absent === undefined ? isRegular : absent === "missing";
    if (absent === undefined && rows < length - start)
      [sparse, holed] = isRegular ? [sparse, holed + 1] : [sparse + 1, holed];
    if (start > 0 && kind === "cumulative" && values[start] > 0) late++;
    let latest = 0;
    for (let slot = kind === "cumulative" ? start : 0; slot < length; slot++) {
      if (lines[slot] === 0 || (skipsBlanks && Number.isNaN(values[slot])))
        sum[slot] += slot < start ? 0 : isUnknown ? NaN : kind === "cumulative" ? latest : 0;
      else sum[slot] += values[slot];
      if (!Number.isNaN(values[slot])) isCovered[slot] = 1;
      if (Number.isFinite(values[slot])) latest = values[slot];
    }
  }
  const empty = tracks.filter(({ values }) => !values.some(Number.isFinite)).length;
  if (empty > 0) warnings.push(`The sum leaves out ${countOf(empty, "place")} with no values at all.`);
  if (late > 0)
    warnings.push(`The running total of ${countOf(late, "place")} begins late, and counts as new cases on that date.`);
  if (sparse > 0)
    warnings.push(
      `Rows are absent for many dates in ${countOf(sparse, "place")}; the sum takes those as having nothing new to report. If they are unknown, give ${option("absent", "missing")}.`,
    );
  if (holed > 0)
    warnings.push(
      `Rows are absent for a few dates in ${countOf(holed, "place")}, so the sum is missing there. If that means no cases, give ${option("absent", "zero")}.`,
    );
  return sum.map((value, slot) => (isCovered[slot] ? value : NaN));
}
