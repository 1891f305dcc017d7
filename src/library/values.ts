// The shapes of the values that several of the library's functions take.
import type { Series, Triangle } from "../data/series.ts";
import { isIsoDate } from "../data/time-axis.ts";
import type { Change } from "../model/measures/changes.ts";
import type { RunControl } from "../numerics/jobs.ts";
import {
  anything,
  callback,
  having,
  isObject,
  listOf,
  nullable,
  number,
  object,
  optional,
  recordOf,
  shape,
  type Shape,
  type Shapes,
  text,
  textOrNumber,
} from "./shapes.ts";

export const texts = listOf(text);
export const numbers = listOf(number);
export const parameters = recordOf(number);
const list = shape("a list", Array.isArray);

export const model = having("a model from builtinModel or parseModel", {
  compartments: list,
  parameters: list,
  definitions: list,
  flows: list,
  triggers: list,
  contains: list,
  observe: object,
  name: text,
  start: number,
});

export const modelOrName: Shape = (value) => (typeof value === "string" ? undefined : model(value));

const seriesMembers = having("a series such as readSeries returns", {
  kind: shape('"incidence" or "prevalence"', (value) => value === "incidence" || value === "prevalence"),
  time: listOf(textOrNumber),
  values: listOf(nullable(shape("a finite number, or null if missing", Number.isFinite))),
  spans: optional(listOf(shape("a number above 0", (value) => Number.isFinite(value) && Number(value) > 0))),
  imported: optional(listOf(nullable(shape("a finite number, or null if missing", Number.isFinite)))),
  triangle: optional(
    having("report dates such as readSeries gives", {
      asOf: textOrNumber,
      copies: optional(listOf(textOrNumber)),
      time: listOf(textOrNumber),
      reported: listOf(textOrNumber),
      values: numbers,
    } satisfies Shapes<Triangle>),
  ),
  name: optional(text),
  timeName: optional(text),
  timeUnit: optional(shape('"day" or "week"', (value) => value === "day" || value === "week")),
  region: optional(text),
  regionName: optional(text),
  population: optional(shape("a number above 0", (value) => Number.isFinite(value) && Number(value) > 0)),
  decisions: optional(texts),
  health: optional(listOf(having("a note", { kind: text, message: text }))),
  sources: optional(listOf(having("a file's name and hash", { name: text, sha256: text }))),
  warnings: optional(texts),
} satisfies Shapes<Series>);

const date = shape("a date such as 2021-03-01, as the first is", isIsoDate);

function timesFault({ time, values, spans, imported }: Series): string | undefined {
  if (time.length === 0) return " has no values.";
  if (time.length !== values.length || (spans && time.length !== spans.length))
    return ` has ${time.length} times, but not as many ${time.length === values.length ? "spans" : "values"}.`;
  if (imported && imported.length !== time.length) return ` has ${time.length} times, but not as many imported counts.`;
  const fault = listOf(typeof time[0] === "number" ? number : date)(time);
  if (fault) return `.time${fault}`;
  const row = time.findIndex((moment, index) => moment <= time[index - 1]);
  return row < 0
    ? undefined
    : `.time[${row}] is ${time[row]}, but must come after ${time[row - 1]}. Sort the rows, with one for each time.`;
}

export const series: Shape = (value) => seriesMembers(value) ?? timesFault(value as Series);

const caseCounts = having("a series, or several as { cases, total, active, recovered }", {
  cases: series,
  total: optional(series),
  active: optional(series),
  recovered: optional(series),
});

export const seriesOrCounts: Shape = (value) => (isObject(value) && "cases" in value ? caseCounts : series)(value);

export const changes = listOf(
  having("a change as { parameter, value, time }", {
    parameter: text,
    value: number,
    time: number,
  } satisfies Shapes<Change>),
);

export const ageGroups = having("age groups such as readAgeGroups returns", {
  names: texts,
  sizes: numbers,
  contacts: listOf(numbers),
  warnings: optional(texts),
});

export const patches = having("patches such as readPatches returns", {
  names: texts,
  sizes: numbers,
  mixing: listOf(numbers),
  migration: optional(listOf(numbers)),
  byAge: optional(listOf(numbers)),
  warnings: optional(texts),
});

const typedIndices = shape("an Int32Array", (value) => value instanceof Int32Array);
const contactGraph = having("a kind of graph by name, or a graph from readGraph", {
  nodes: number,
  offsets: typedIndices,
  neighbours: typedIndices,
  labels: list,
  dropped: object,
  decisions: texts,
  warnings: texts,
});

export const graph: Shape = (value) => (typeof value === "string" ? undefined : contactGraph(value));

export const table = having("a table from readTable", { header: texts, rows: listOf(list), lines: list, types: list });

/** The reader checks a source as it opens it. */
export const source = anything;

export const control: Shapes<RunControl> = {
  runner: having("a runner such as threadRunner returns", { run: callback }),
  signal: shape("an AbortSignal", (value) => typeof (value as AbortSignal | null)?.throwIfAborted === "function"),
  onProgress: callback,
};
