import { parseStamp } from "../time/stamps.ts";
import { type Cell, toCell } from "./rows.ts";

type JsonObject = Record<string, unknown>;
export type FlatRecord = Map<string, Cell>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;
const isList = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > 0;
const isTimeKey = (key: string): boolean => /^\d+$/.test(key) || parseStamp(key) !== undefined;

const isKeyedColumn = (value: unknown): value is JsonObject =>
  isObject(value) && Object.entries(value).every(([key, item]) => isTimeKey(key) && isScalar(item));

/** An object's values under dotted names. The wrappers of GeoJSON and ArcGIS records are left out of the names. */
export function flatten(object: JsonObject, prefix = "", record: FlatRecord = new Map()): FlatRecord {
  for (const [key, value] of Object.entries(object)) {
    if (isObject(value))
      flatten(value, /^(attributes|properties|fields)$/.test(key) ? prefix : `${prefix}${key}.`, record);
    else if (!Array.isArray(value)) record.set(prefix + key, toCell(value));
  }
  return record;
}

const labelled = (labels: FlatRecord, records: FlatRecord[]): FlatRecord[] =>
  records.map((record) => new Map([...labels, ...record]));

/** { date: [...], cases: [...] }: the longest lists of plain values are the columns. */
function fromColumns(entries: [string, unknown][]): FlatRecord[] {
  const lists = entries.filter((entry): entry is [string, unknown[]] => isList(entry[1]) && entry[1].every(isScalar));
  const length = lists.reduce((longest, [, list]) => Math.max(longest, list.length), 0);
  const columns = lists.filter(([, list]) => list.length > length / 2);
  return Array.from({ length }, (_, row) => new Map(columns.map(([name, list]) => [name, toCell(list[row])])));
}

/** { cases: { "2021-03-01": 5 }, deaths: {...} }, which is also how pandas writes a table. */
function fromKeyedColumns(entries: [string, unknown][]): FlatRecord[] {
  const records = new Map<string, FlatRecord>();
  for (const [name, column] of entries) {
    if (!isKeyedColumn(column)) continue;
    for (const [key, value] of Object.entries(column)) {
      const record = records.get(key) ?? new Map([[/^\d{1,7}$/.test(key) ? "index" : "date", key]]);
      records.set(key, record.set(name, toCell(value)));
    }
  }
  return [...records.values()];
}

/** { columns: [...], data: [[...]] }. */
function fromNamedRows(object: JsonObject): FlatRecord[] {
  const [names, rows] = [object.columns ?? object.header ?? object.fields, object.data ?? object.rows ?? object.values];
  if (!isList(names) || !names.every(isScalar) || !isList(rows) || !rows.every(isList)) return [];
  const index = isList(object.index) ? object.index : undefined;
  return rows.map((row, place) => {
    const record = new Map(names.map((name, column) => [String(name), toCell(row[column])]));
    return index ? record.set("index", toCell(index[place])) : record;
  });
}

/** The records nested in an object's values: those of every key if the keys are regions, or else of the largest. */
function fromChildren(entries: [string, unknown][]): FlatRecord[] {
  const children = entries
    .filter(([, value]) => !isKeyedColumn(value))
    .map(([key, value]) => ({ key, records: recordsOf(value) }))
    .filter(({ records }) => records.length > 0);
  if (children.length === 0) return [];
  const largest = children.reduce((leader, child) => (child.records.length > leader.records.length ? child : leader));
  const names = [...largest.records[0].keys()];
  const alike = children.filter(
    ({ records }) => 2 * names.filter((name) => records[0].has(name)).length > Math.min(names.length, records[0].size),
  );
  if (alike.length === 1) return largest.records;
  const label = largest.records[0].has("key") ? "group" : "key";
  return alike.flatMap(({ key, records }) => labelled(new Map([[label, key]]), records));
}

/** The records in a JSON value, each with the plain values of the objects around it. None if it holds no list. */
export function recordsOf(value: unknown): FlatRecord[] {
  if (Array.isArray(value)) return value.filter(isObject).flatMap(recordsOfItem);
  if (!isObject(value)) return [];
  const { kind, time, values } = value;
  if ((kind === "incidence" || kind === "prevalence") && isList(time) && isList(values))
    return fromColumns([
      ["time", time],
      [kind, values],
    ]);
  const entries = Object.entries(value);
  if (entries.length > 1 && entries.every(([key]) => isTimeKey(key)) && entries.every(([, item]) => !isList(item)))
    return entries.map(([key, item]) =>
      flatten(isObject(item) ? item : { value: item }, "", new Map([[/^\d{1,7}$/.test(key) ? "index" : "date", key]])),
    );
  const shapes = [fromNamedRows(value), fromKeyedColumns(entries), fromColumns(entries), fromChildren(entries)];
  const records =
    shapes[0].length > 0
      ? shapes[0]
      : shapes.reduce((leader, shape) => (shape.length > leader.length ? shape : leader));
  const labels = entries.filter(
    ([key, item]) => (typeof item === "string" && !parseStamp(item)) || (/^pop/i.test(key) && isScalar(item)),
  );
  return labelled(flatten(Object.fromEntries(labels)), records);
}

/** An item of a list is one record, unless it holds a dated list of its own. */
export function recordsOfItem(item: JsonObject): FlatRecord[] {
  const own = flatten(item);
  if (Object.values(item).every(isScalar)) return [own];
  const nested = recordsOf(item);
  const isDated = (record: FlatRecord): boolean =>
    [...record].some(([name, cell]) => /^(date|day|week|time)$/i.test(name) || parseStamp(String(cell)) !== undefined);
  return nested.length > 1 && isDated(nested[0]) ? nested : [own];
}
