// A hub's tasks.json, in versions 2 to 6 of the hubverse schema, brought to one form.
import { isIsoDate, toDayNumber } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";

export type Value = string | number;

/** What a column may hold. `all` includes `required`. Both are empty where the column does not apply. */
export interface Allowed {
  required: Value[];
  all: Value[];
}

export interface Sampling {
  least: number;
  most: number;
  isText: boolean;
  longestId: number;
  /** The columns that are constant within a sample. Undefined where the hub leaves that open. */
  sharedColumns?: string[];
}

export interface OutputType {
  name: string;
  isRequired: boolean;
  ids: Allowed;
  isWhole: boolean;
  minimum: number;
  maximum: number;
  sampling?: Sampling;
}

export interface Target {
  id: string;
  /** Its value in each column that names it. */
  keys: Map<string, Value>;
  units: string;
  type: string;
  isStepAhead: boolean;
  timeUnit: string;
}

export interface Task {
  columns: Map<string, Allowed>;
  outputs: OutputType[];
  targets: Target[];
}

export interface Round {
  /** The round's name, where it is not taken from a column. */
  id?: string;
  /** The column that holds the round's date. */
  dateColumn?: string;
  /** The day numbers of the dates that it can be submitted for, ascending. */
  days: number[];
  tasks: Task[];
}

const DATE_COLUMNS = ["reference_date", "origin_date", "forecast_date", "nowcast_date"];

type Fields = Record<string, unknown>;

function refuse(place: string, expected: string, found: unknown): never {
  const shown = found === undefined ? "is missing" : `is ${JSON.stringify(found).slice(0, 40)}`;
  throw new InputError(
    `In the hub's tasks.json, ${place} ${shown}, but must be ${expected}. Get the file again from the hub, or correct it.`,
  );
}

function fieldsAt(place: string, found: unknown): Fields {
  return typeof found === "object" && found !== null && !Array.isArray(found)
    ? (found as Fields)
    : refuse(place, "an object", found);
}

function itemsAt<Item>(place: string, found: unknown, read: (place: string, item: Fields) => Item): Item[] {
  if (!Array.isArray(found) || found.length === 0) refuse(place, "a list of one or more objects", found);
  return found.map((item, index) => read(`${place}[${index}]`, fieldsAt(`${place}[${index}]`, item)));
}

function entriesAt(place: string, found: unknown): [name: string, place: string, fields: Fields][] {
  const entries = Object.entries(fieldsAt(place, found));
  if (entries.length === 0) refuse(place, "an object with one or more entries", found);
  return entries.map(([name, item]) => [name, `${place}.${name}`, fieldsAt(`${place}.${name}`, item)]);
}

const isValue = (found: unknown): found is Value => typeof found === "string" || typeof found === "number";
const textOf = (found: unknown): string => (typeof found === "string" ? found : "");

function valuesAt(place: string, found: unknown): Value[] {
  const values = found ?? [];
  return Array.isArray(values) && values.every(isValue) ? values : refuse(place, "null or a list of values", found);
}

function numberAt(place: string, found: unknown, otherwise: number): number {
  const value = found ?? otherwise;
  return typeof value === "number" ? value : refuse(place, "a number", found);
}

/** Earlier schemas write "NA" where later ones have null. */
function allowedAt(place: string, fields: Fields): Allowed {
  const [required, optional] = ["required", "optional"].map((key) =>
    valuesAt(`${place}.${key}`, fields[key]).filter((value) => value !== "NA"),
  );
  return { required, all: [...new Set([...required, ...optional])] };
}

function samplingAt(place: string, fields: Fields): Sampling {
  const least = numberAt(`${place}.min_samples_per_task`, fields.min_samples_per_task, 1);
  const most = numberAt(`${place}.max_samples_per_task`, fields.max_samples_per_task, Infinity);
  if (most < Math.max(1, least)) refuse(`${place}.max_samples_per_task`, `at least ${Math.max(1, least)}`, most);
  const shared = fields.compound_taskid_set ?? undefined;
  return {
    least,
    most,
    isText: fields.type === "character",
    longestId: numberAt(`${place}.max_length`, fields.max_length, Infinity),
    sharedColumns: shared === undefined ? undefined : valuesAt(`${place}.compound_taskid_set`, shared).map(String),
  };
}

function outputAt([name, place, fields]: [string, string, Fields]): OutputType {
  const value = fieldsAt(`${place}.value`, fields.value);
  const [idPlace, paramsPlace] = [`${place}.output_type_id`, `${place}.output_type_id_params`];
  const params = fields.output_type_id_params ? fieldsAt(paramsPlace, fields.output_type_id_params) : undefined;
  const listed = fieldsAt(
    idPlace,
    fields.output_type_id ?? (params || name === "mean" || name === "median" ? {} : undefined),
  );
  const ids = allowedAt(idPlace, listed);
  const isLevel = (id: Value): boolean => id !== "" && Number(id) >= 0 && Number(id) <= 1;
  if (name === "quantile" && !(ids.all.length > 0 && ids.all.every(isLevel)))
    refuse(idPlace, "a list of levels from 0 to 1", ids.all.find((id) => !isLevel(id)) ?? listed);
  return {
    name,
    isRequired: (fields.is_required ?? params?.is_required ?? Array.isArray(listed.required)) === true,
    ids,
    isWhole: value.type === "integer",
    minimum: numberAt(`${place}.value.minimum`, value.minimum, -Infinity),
    maximum: numberAt(`${place}.value.maximum`, value.maximum, Infinity),
    sampling: params && samplingAt(paramsPlace, params),
  };
}

function targetAt(place: string, fields: Fields, columns: Task["columns"]): Target {
  const keys = Object.entries(fieldsAt(`${place}.target_keys`, fields.target_keys ?? {})).map(
    ([column, found]): [string, Value] => {
      const [value] = [found].flat();
      const isListed = isValue(value) && columns.get(column)?.all.includes(value);
      return [column, isListed ? value : refuse(`${place}.target_keys.${column}`, "one of the task's values", found)];
    },
  );
  if (typeof fields.target_id !== "string") refuse(`${place}.target_id`, "text", fields.target_id);
  return {
    id: keys.length === 1 ? String(keys[0][1]) : fields.target_id,
    keys: new Map(keys),
    units: textOf(fields.target_units),
    type: textOf(fields.target_type),
    isStepAhead: fields.is_step_ahead !== false,
    timeUnit: textOf(fields.time_unit) || "week",
  };
}

function taskAt(place: string, fields: Fields): Task {
  const columns = new Map(
    entriesAt(`${place}.task_ids`, fields.task_ids).map(([name, own, lists]) => [name, allowedAt(own, lists)]),
  );
  const fraction = columns.get("horizon")?.all.find((horizon) => !Number.isInteger(Number(horizon)));
  if (fraction !== undefined) refuse(`a value of ${place}.task_ids.horizon`, "a whole number", fraction);
  const outputs = entriesAt(`${place}.output_type`, fields.output_type).map(outputAt);
  const named = columns.get("target")?.all.map((id) => ({ target_id: String(id), target_keys: { target: id } }));
  const targets = itemsAt(`${place}.target_metadata`, fields.target_metadata ?? named, (own, metadata) =>
    targetAt(own, metadata, columns),
  );
  return { columns, outputs, targets };
}

function roundAt(place: string, fields: Fields): Round {
  const tasks = itemsAt(`${place}.model_tasks`, fields.model_tasks, taskAt);
  const id =
    typeof fields.round_id === "string" ? fields.round_id : refuse(`${place}.round_id`, "text", fields.round_id);
  const has = (column: string): boolean => tasks.some(({ columns }) => columns.has(column));
  if (fields.round_id_from_variable === true && !has(id)) refuse(`${place}.round_id`, "the name of a task id", id);
  const dateColumn = [id, ...DATE_COLUMNS].find(has);
  const dates = dateColumn ? tasks.flatMap(({ columns }) => columns.get(dateColumn)?.all ?? []) : [id];
  const days = [...new Set(dates.filter(isIsoDate))].sort().map(toDayNumber);
  if (dateColumn && !dates.every(isIsoDate))
    refuse(
      `a value of ${dateColumn} in ${place}`,
      "a date, as in 2025-01-04",
      dates.find((date) => !isIsoDate(date)),
    );
  return { id: has(id) ? undefined : id, dateColumn, days, tasks };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message;
    const position = /position (\d+)/.exec(reason)?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split("\n").length;
    throw new InputError(
      `The hub's tasks.json is not valid JSON${line ? ` at line ${line}` : ""}: ` +
        `${reason.replace(/ in JSON.*|\s+/gs, " ").trim()}. Get the raw file again from the hub, or correct it.`,
      line ? { line } : undefined,
    );
  }
}

export function parseTasks(text: string): Round[] {
  return itemsAt("rounds", fieldsAt("the top level", parseJson(text)).rounds, roundAt);
}
