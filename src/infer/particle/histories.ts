import { rolesOf } from "../../model/roles.ts";
import type { Random } from "../../numerics/random.ts";
import { sum } from "../../numerics/statistics.ts";
import { drawReports, expectedReports } from "../../observe/observation-model.ts";
import { growthAt } from "../fit/outcomes.ts";
import type { Implied } from "../sample/sample-job.ts";
import { isUnsolvable, observationAt } from "../target/problem.ts";
import { type Filter, HORIZON } from "./filter.ts";
import { Trace } from "./trace.ts";

/** The most work, as in `Filtered`, in following one history past the data, and in foreseeing one value. */
const [MOST_FOLLOWED, MOST_FORESEEN] = [0.005, 0.05];
/** Where a model has no other end, an outbreak has ended if it infects nobody from this many lengths of the data to twice that. */
const QUIET_FROM = 4;

/** One outbreak that could have given the data, followed to its end. */
export interface History {
  /** What has not ended is infinite. */
  implied: Implied & { infected: number };
  /** The chance that the outbreak is over at the last time, given the parameters. */
  over: number;
  /** Whether it was over then, in this history. */
  ended: boolean;
  /** Whether anyone was infected after the last time. */
  spreads: boolean;
  detail?: {
    /** At each stop. */
    infected: number[];
    /** For each series: its expected values, those without weekday factors, and values as foreseen one at a time. */
    series: Record<"expected" | "trend" | "foreseen", number[]>[];
  };
}

/** `kept` is how many runs are to be foreseen at each stop. */
export function traceFor({ mover: { layout, process }, problem }: Filter, kept: number, random: Random): Trace {
  const { length } = problem.data.streams;
  const shown = layout.readings.length > length ? [layout.readingsAt + length] : process.infected;
  return new Trace(layout, process.infected, shown, kept, random);
}

/** The signals at a stop of one of the runs that set out for it, left to run freely. The filter must have just run. */
export function foresee({ mover, stops, problem }: Filter, trace: Trace, at: number, place: number): number[] {
  const [runs, { start }] = [trace.outset[at], problem.model];
  const [from, until] = [stops[at - 1]?.elapsed ?? 0, stops[at].elapsed];
  mover.advance(runs, place, runs, place, start + from, start + until, Math.ceil(MOST_FORESEEN / mover.costOf(1, 0)));
  return stops[at].data.map(({ stream }) => trace.signal(runs.rows, place * mover.layout.width, stream));
}

/** Follows a copy of one of the last particles for as long as it goes on. Gives its last row, and whether it ended. */
function follow(filter: Filter, place: number, infections: (row: Float64Array) => number): [Float64Array, boolean] {
  const { mover, ending, problem } = filter;
  const { start } = problem.model;
  const { duration } = problem.data;
  const { width } = mover.layout;
  const run = filter.swarm.copies([place], width);
  let left = Math.ceil(MOST_FOLLOWED / mover.costOf(1, 0));
  try {
    for (let lengths = 1; lengths < HORIZON && left > 0; lengths *= 2) {
      if (ending.isFinal && filter.isOver(run.rows, 0)) break;
      const before = infections(run.rows);
      left -= mover.advance(run, 0, run, 0, start + lengths * duration, start + 2 * lengths * duration, left);
      const isQuiet = left > 0 && lengths >= QUIET_FROM && infections(run.rows) === before;
      if (isQuiet && (ending.compartments.length === 0 || filter.isOver(run.rows, 0))) return [run.rows, true];
    }
  } catch (error) {
    if (!isUnsolvable(error)) throw error;
  }
  return [run.rows, ending.isFinal && filter.isOver(run.rows, 0)];
}

function detailOf(
  filter: Filter,
  point: readonly number[],
  trace: Trace,
  { infected, signals }: ReturnType<Trace["lineOf"]>,
  place: number,
  random: Random,
): History["detail"] {
  const { problem, stops } = filter;
  const { streams } = problem.data;
  const [lived, foreseen] = [0, 1].map(() => streams.map(({ rows }) => new Float64Array(rows.length)));
  stops.forEach((stop, at) => {
    const free = foresee(filter, trace, at, place);
    stop.data.forEach(({ stream, row }, index) => {
      lived[stream][row] = signals[at][index];
      foreseen[stream][row] = free[index];
    });
  });
  const series = observationAt(problem, point).map((observation, stream) => {
    const events = observation.noise === "binomial" ? foreseen[stream] : undefined;
    return {
      expected: [...expectedReports(observation, streams[stream], lived[stream])],
      trend: Array.from(lived[stream], (signal) => observation.reporting * signal),
      foreseen: [...drawReports(observation, streams[stream], foreseen[stream], random, { events })],
    };
  });
  return { infected, series };
}

/** Draws histories from a filter that has just run at a point with this trace. As many as it kept runs have detail. */
export function drawHistories(
  filter: Filter,
  point: readonly number[],
  trace: Trace,
  count: number,
  random: Random,
): History[] {
  const { problem, mover, swarm } = filter;
  const { model, data } = problem;
  const { width, totalsAt, peakAt, notesAt, readings } = mover.layout;
  const totalOf = (routes: readonly number[], row: Float64Array): number =>
    sum(routes.map((route) => row[totalsAt + route]));
  const infectionRoutes = rolesOf(model).infections.map((flow) => model.flows.indexOf(flow));
  const infections = (row: Float64Array): number => totalOf(infectionRoutes, row);
  const counted = sum(data.streams[0].series.values.map((value) => value ?? 0));
  const growth = growthAt(problem, point);
  let over = 0;
  for (let place = 0; place < swarm.count; place++)
    if (filter.isOver(swarm.rows, place * width)) over += swarm.weights[place];
  return Array.from({ length: count }, (_, index): History => {
    const place = swarm.pick(random);
    const line = trace.lineOf(place);
    const soFar = infections(swarm.rows.subarray(place * width));
    const [row, ended] = follow(filter, place, infections);
    const toCome = "routes" in readings[0] ? totalOf(readings[0].routes, row) - row[notesAt] : null;
    const atEnd = (value: number): number => (ended ? value : Infinity);
    return {
      implied: {
        ...growth,
        peak: atEnd(row[peakAt]),
        peakTime: atEnd(row[peakAt + 1]),
        finalSize: atEnd(line.firstCases + infections(row)),
        finalCount: toCome === null ? null : atEnd(counted + toCome * problem.reportingAt(point, 0)),
        infected: line.firstCases + soFar,
      },
      over: Math.min(1, over / swarm.total),
      ended: filter.isOver(swarm.rows, place * width),
      spreads: infections(row) > soFar,
      detail: index < trace.kept ? detailOf(filter, point, trace, line, index, random) : undefined,
    };
  });
}
