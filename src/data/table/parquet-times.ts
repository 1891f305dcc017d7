import type { FileMetaData, SchemaElement } from "hyparquet";
import { InputError } from "../../errors/input-error.ts";
import { quote } from "../names.ts";
import type { Reading } from "../reading.ts";
import { toIsoDate } from "../time-axis.ts";
import { DAY_MS, monthEnd } from "../time/calendar.ts";
import { zoneOffsets } from "../time/zones.ts";
import { arrowZones } from "./arrow-zones.ts";
import { type Cell, toCell } from "./rows.ts";

/** What pandas notes of a column. */
interface PandasColumn {
  name?: string;
  field_name?: string;
  numpy_type?: string;
  metadata?: { timezone?: string } | null;
}

type CellReader = (value: unknown) => Cell;

/** The notes that Arrow and pandas leave of each column, since Parquet itself keeps neither zones nor periods. */
export function columnNotes({
  key_value_metadata: notes,
}: FileMetaData): Map<string, { zone?: string; type?: string }> {
  const [arrow, pandas] = ["ARROW:schema", "pandas"].map((name) => notes?.find(({ key }) => key === name)?.value);
  const columns: PandasColumn[] = (pandas && JSON.parse(pandas).columns) || [];
  const found = new Map<string, { zone?: string; type?: string }>(
    columns.map((each) => [
      String(each.field_name ?? each.name),
      { zone: each.metadata?.timezone, type: each.numpy_type },
    ]),
  );
  for (const [name, zone] of arrow ? arrowZones(arrow) : []) found.set(name, { zone });
  return found;
}

/** pandas stores a period as a count of days, weeks or months since 1970. Each is dated by its last day. */
function periodReader(unit: string): CellReader {
  const lastWeekday = "MON TUE WED THU FRI SAT SUN".split(" ").findIndex((day) => unit === `W-${day}`);
  // Week 1 is the first to end on or after Sunday 4 January 1970.
  const weekEnd = (count: number): number => 7 * count - 4 + ((lastWeekday + 1) % 7);
  const lastDay =
    unit === "D" ? Number : unit === "M" ? (count: number) => monthEnd(12 * 1970 + count) : lastWeekday >= 0 && weekEnd;
  return (value) => {
    if (typeof value !== "bigint") return toCell(value);
    return lastDay && Math.abs(Number(value)) < 1e5 ? toIsoDate(lastDay(Number(value))) : `period ${unit} ${value}`;
  };
}

function zonedReader(zone: string, name: string, { decisions }: Reading): CellReader {
  const offsetAt = zoneOffsets(zone);
  if (!offsetAt)
    throw new InputError(
      `Column ${quote(name)} is in the time zone ${quote(zone)}, which is not known. Save it as dates, without a zone.`,
    );
  decisions.push(`The times in ${quote(name)} are read in their own zone, ${zone}.`);
  return (value) => {
    if (!(value instanceof Date) || Number.isNaN(value.getTime())) return toCell(value);
    return String(toCell(new Date(value.getTime() + offsetAt(value.getTime())))).replace(/Z$/, "");
  };
}

/** Instants in UTC that all fall on the same late hour are midnights further east, and so belong to the next day. */
function utcReader(name: string, { warnings }: Reading): CellReader {
  let [first, seen] = [NaN, 0];
  return (value) => {
    if (value instanceof Date && seen < 3) {
      const clock = ((value.getTime() % DAY_MS) + DAY_MS) % DAY_MS;
      if (seen++ === 0) first = clock;
      if (clock % 900_000 !== 0 || clock < 0.4 * DAY_MS || Math.abs(clock - first) > 3_600_000) seen = Infinity;
      if (seen === 3)
        warnings.push(
          `The times in ${quote(name)} are late in the day in UTC, and the file names no other zone. ` +
            "If they are midnights further east, each date is one day early: save them as dates.",
        );
    }
    return toCell(value);
  };
}

/** Makes a column's values cells, with each timestamp as the clocks of its own zone showed it. */
export function cellReader(
  { name, type, logical_type: logical, converted_type: converted }: SchemaElement,
  note: { zone?: string; type?: string } | undefined,
  reading: Reading,
): CellReader {
  const unit = /^period\[(.+)\]$/.exec(String(note?.type))?.[1];
  if (unit) return periodReader(unit);
  if (typeof note?.zone === "string" && !/^(Etc\/)?UTC$/.test(note.zone)) return zonedReader(note.zone, name, reading);
  const isInstant =
    logical?.type === "TIMESTAMP" ? logical.isAdjustedToUTC : type === "INT96" || converted?.startsWith("TIMESTAMP");
  return isInstant ? utcReader(name, reading) : toCell;
}
