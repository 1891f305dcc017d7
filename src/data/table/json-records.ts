import { parseStamp } from "../time/stamps.ts";
import { joinLazily, type LazyList, lazyList, mapLazily } from "./lazy-list.ts";
import { type Cell, toCell } from "./rows.ts";

type JsonObject = Record<string, unknown>;
type Entry = [key: string, value: unknown];
export type FlatRecord = Map<string, Cell>;
type Records = LazyList<FlatRecord>;

const NO_RECORDS: Records = lazyList(0, () => new Map());

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;
const isList = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > 0;
const isTimeKey = (key: string): boolean => /^\d+$/.test(key) || parseStamp(key) !== undefined;

const isKeyedColumn = (value: unknown): value is JsonObject =>
  isObject(value) && Object.keys(value).every((key) => isScalar(value[key]) && isTimeKey(key));

/** An object's values under dotted names. The wrappers of GeoJSON and ArcGIS records are left out of the names. */
function flatten(object: JsonObject, prefix = "", record: FlatRecord = new Map()): FlatRecord {
  for (const [key, value] of Object.entries(object)) {
    if (isObject(value))
      flatten(value, /^(attributes|properties|fields)$/.test(key) ? prefix : `${prefix}${key}.`, record);
    else if (!Array.isArray(value)) record.set(prefix + key, toCell(value));
  }
  return record;
}

const labelled = (labels: FlatRecord, records: Records): Records =>
  labels.size === 0 ? records : mapLazily(records, (record) => new Map([...labels, ...record]));

const keyRecord = (key: string): FlatRecord => new Map([[/^\d{1,7}$/.test(key) ? "index" : "date", key]]);

/** { date: [...], cases: [...] }: the longest lists of plain values are the columns. */
function fromColumns(entries: Entry[]): Records {
  const lists = entries.filter((entry): entry is [string, unknown[]] => isList(entry[1]) && entry[1].every(isScalar));
  const length = lists.reduce((longest, [, list]) => Math.max(longest, list.length), 0);
  const columns = lists.filter(([, list]) => list.length > length / 2);
  return lazyList(length, (row) => new Map(columns.map(([name, list]) => [name, toCell(list[row])])));
}

/** { cases: { "2021-03-01": 5 }, deaths: {...} }, which is also how pandas writes a table. */
function fromKeyedColumns(columns: [string, JsonObject][]): Records {
  const distinct = new Set<string>();
  for (const [, column] of columns) for (const key of Object.keys(column)) distinct.add(key);
  const keys = [...distinct];
  return lazyList(keys.length, (row) => {
    const [key, record] = [keys[row], keyRecord(keys[row])];
    for (const [name, column] of columns) if (Object.hasOwn(column, key)) record.set(name, toCell(column[key]));
    return record;
  });
}

/** { columns: [...], data: [[...]] }. */
function fromNamedRows(object: JsonObject): Records | undefined {
  const [names, rows] = [object.columns ?? object.header ?? object.fields, object.data ?? object.rows ?? object.values];
  if (!isList(names) || !names.every(isScalar) || !isList(rows) || !rows.every(isList)) return undefined;
  const index = isList(object.index) ? object.index : undefined;
  return lazyList(rows.length, (row) => {
    const record = new Map(names.map((name, column) => [String(name), toCell(rows[row][column])]));
    return index ? record.set("index", toCell(index[row])) : record;
  });
}

/** The records nested in an object's values: those of every key if the keys are regions, or else of the largest. */
function fromChildren(entries: Entry[]): Records {
  const children = entries.flatMap(([key, value]) => {
    const records = recordsOf(value);
    return records.first ? [{ key, records, first: records.first }] : [];
  });
  if (children.length === 0) return NO_RECORDS;
  const largest = children.reduce((leader, child) => (child.records.length > leader.records.length ? child : leader));
  const names = [...largest.first.keys()];
  const alike = children.filter(
    ({ first }) => 2 * names.filter((name) => first.has(name)).length > Math.min(names.length, first.size),
  );
  if (alike.length === 1) return largest.records;
  const label = largest.first.has("key") ? "group" : "key";
  return joinLazily(alike.length, (index) => labelled(new Map([[label, alike[index].key]]), alike[index].records));
}

/** The longest table that an object's values can be read as. */
function fromValues(entries: Entry[]): Records {
  const keyed = new Set(entries.filter((entry): entry is [string, JsonObject] => isKeyedColumn(entry[1])));
  const others = entries.filter((entry) => !(keyed as Set<Entry>).has(entry));
  return [fromKeyedColumns([...keyed]), fromColumns(others), fromChildren(others)].reduce((leader, shape) =>
    shape.length > leader.length ? shape : leader,
  );
}

/** The dated list that an item holds, if it holds one. */
function datedListIn(item: JsonObject): Records | undefined {
  if (Object.values(item).every(isScalar)) return undefined;
  const nested = recordsOf(item);
  const isDated = ([name, cell]: [string, Cell]): boolean =>
    /^(date|day|week|time)$/i.test(name) || parseStamp(String(cell)) !== undefined;
  return nested.length > 1 && [...(nested.first ?? [])].some(isDated) ? nested : undefined;
}

function fromItems(items: JsonObject[]): Records {
  const lists = items.map(datedListIn);
  if (!lists.some(Boolean)) return lazyList(items.length, (index) => flatten(items[index]));
  return joinLazily(items.length, (index) => lists[index] ?? lazyList(1, () => flatten(items[index])));
}

/** The records in a JSON value, each with the plain values of the objects around it. None if it holds no list. */
export function recordsOf(value: unknown): Records {
  if (Array.isArray(value)) return fromItems(value.filter(isObject));
  if (!isObject(value)) return NO_RECORDS;
  const { kind, time, values } = value;
  if ((kind === "incidence" || kind === "prevalence") && isList(time) && isList(values))
    return fromColumns([
      ["time", time],
      [kind, values],
    ]);
  const keys = Object.keys(value);
  if (keys.length > 1 && keys.every((key) => isTimeKey(key) && !isList(value[key])))
    return lazyList(keys.length, (row) => {
      const item = value[keys[row]];
      return flatten(isObject(item) ? item : { value: item }, "", keyRecord(keys[row]));
    });
  const entries = Object.entries(value);
  const labels = entries.filter(
    ([key, item]) => (typeof item === "string" && !parseStamp(item)) || (/^pop/i.test(key) && isScalar(item)),
  );
  return labelled(flatten(Object.fromEntries(labels)), fromNamedRows(value) ?? fromValues(entries));
}

/** An item of a list is one record, unless it holds a dated list of its own. */
export function recordsOfItem(item: JsonObject): Iterable<FlatRecord> {
  return datedListIn(item) ?? [flatten(item)];
}
