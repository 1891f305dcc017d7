// Everything about a submission that is settled before any forecast is made.
import { listSome, quote } from "../../data/names.ts";
import type { Series } from "../../data/series.ts";
import type { DataTable } from "../../data/table/read-table.ts";
import { toIsoDate } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { chooseRound, datedRounds, LONGEST_LAG, type DatedRound } from "./calendar.ts";
import { asItStood, checkDated, checkWeekday, cutToWeeks, isRevisedAfter, isWeekly, lastDayOf } from "./hub-weeks.ts";
import { placeRegions } from "./placing.ts";
import { chooseWeekly, findTargets, requestsOf, targetWarnings, type Request } from "./targets.ts";
import { parseTasks, type Round, type Target, type Value } from "./tasks.ts";

export interface Hub {
  /** The text of its tasks.json. */
  tasks: string;
  /** Its tables of locations and of forecasting weeks. */
  tables?: readonly DataTable[];
}

export interface SettingOptions {
  target?: readonly string[];
  /** The round's date. By default, the first that the data do not reach into. */
  round?: string;
  /** The location of a single series. */
  location?: string;
  /** Values for the hub's further columns, such as an age group. */
  taskId?: Readonly<Record<string, string>>;
}

export interface Placed {
  series: Series;
  label: string;
  values: Map<string, Value>;
  population?: number;
}

export interface Setting {
  dated: DatedRound;
  weekly: Target;
  /** The hub's own ids of the targets asked for. */
  targets: string[];
  /** Every series, cut to the hub's weeks. Those that the hub does not take may still inform the others. */
  data: Series[];
  placed: Placed[];
  regionColumn?: string;
  notes: string[];
  warnings: string[];
}

const labelOf = ({ region }: Series): string => region ?? "the series";
const latestDay = (data: readonly Series[]): number =>
  data.reduce((day, own) => Math.max(day, lastDayOf(own)), -Infinity);

function lagWarnings(placed: readonly Placed[], { lastWeek }: DatedRound): string[] {
  const short = placed.filter(({ series }) => lastDayOf(series) < lastWeek);
  if (short.length === 0) return [];
  const which = short.length === placed.length ? "these" : `those of ${listSome(short.map(({ label }) => label))}`;
  return [
    `The round expects data to ${toIsoDate(lastWeek)}, but ${which} end earlier, and are forecast further ahead.`,
  ];
}

export function settle(given: readonly Series[], { tasks, tables = [] }: Hub, options: SettingOptions): Setting {
  given.forEach(checkDated);
  const rounds = parseTasks(tasks);
  const all = rounds.flatMap(requestsOf);
  const targets = findTargets(options.target ?? [], all);
  const weekly = chooseWeekly(all, targets, given).target;
  const requestsIn = (round: Round): Request[] => requestsOf(round).filter(({ target }) => target.id === weekly.id);
  const values = new Map(
    Object.entries({ ...options.taskId, ...(options.location && { location: options.location }) }),
  );
  const weekEnd = given.every(isWeekly) ? latestDay(given) : undefined;
  const candidates = rounds.flatMap((round) =>
    requestsIn(round).flatMap(({ task }) => datedRounds(round, task, tables, weekEnd)),
  );
  const dated = chooseRound(candidates, latestDay(given), options.round);
  const { column, places, assumed } = placeRegions(given, dated.round, requestsIn(dated.round), values, tables);
  const taken = given.filter((_, index) => places[index]);
  for (const series of taken) checkWeekday(series, dated.lastWeek);

  const isPast = latestDay(given) >= dated.lastWeek + 7;
  const data = given.map((series) => {
    const cut = cutToWeeks(series, dated.lastWeek);
    return isPast && cut.time.length > 0 ? asItStood(cut, dated.day) : cut;
  });
  const entered = data.flatMap((series, index) => {
    const place = places[index];
    return place ? { series, label: labelOf(series), ...place } : [];
  });
  const placed = entered.filter(({ series }) => dated.lastWeek - lastDayOf(series) <= 7 * LONGEST_LAG);
  const lastWeek = toIsoDate(dated.lastWeek);
  const cause = `no data in the ${LONGEST_LAG} weeks up to ${lastWeek}, which the round expects`;
  if (placed.length === 0)
    throw new InputError(`The hub's locations have ${cause}. Give other data, or another ${option("round")}.`);
  const stale = entered.filter((own) => !placed.includes(own)).map(({ label }) => label);
  const strangers = given.filter((_, index) => !places[index]).map(labelOf);
  const unused = latestDay(taken) - latestDay(placed.map(({ series }) => series));
  return {
    dated,
    weekly,
    targets,
    data: data.filter(({ time }) => time.length > 0),
    placed,
    regionColumn: column,
    notes: [...assumed].map(
      ([name, value]) =>
        `The data were taken to be of ${name} ${quote(value)}. ${option("taskId", { [name]: "VALUE" })} names another.`,
    ),
    warnings: [
      ...targetWarnings(weekly, taken),
      ...(strangers.length > 0
        ? [
            `The hub has no ${column} of its own for ${countOf(strangers.length, "region")}, left out of the submission: ${listSome(strangers)}.`,
          ]
        : []),
      ...(stale.length > 0 ? [`Left out of the submission, with ${cause}: ${listSome(stale)}.`] : []),
      ...lagWarnings(placed, dated),
      ...(unused > 0
        ? [`The last ${countOf(unused, "day")} of data went unused: they fall in the weeks that the round forecasts.`]
        : []),
      ...(isPast && data.some((series) => isRevisedAfter(series, dated.day))
        ? ["The file has no copy from before the round, so counts that were revised since were used."]
        : []),
      ...(dated.isGuess
        ? [
            `The hub's files do not say which week each horizon is. Horizon 1 was taken to end on ${toIsoDate(dated.day + dated.offset + 7)}: check that against its instructions.`,
          ]
        : []),
    ],
  };
}
