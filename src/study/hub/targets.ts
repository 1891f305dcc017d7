// What a hub's targets ask for, and which of them the data are of.
import { measureOf, saysRate } from "../../data/layout/vocabulary.ts";
import { indexOfName, listSome, nameKey, quote, wordsOf } from "../../data/names.ts";
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import { CATEGORIES } from "./change.ts";
import type { Round, Target, Task } from "./tasks.ts";

/** "weekly" is the forecast quantity itself. The next three follow from it. */
export type Role = "weekly" | "change" | "peak-week" | "peak-size" | "other";

/** A target in one of the tasks that has it. */
export interface Request {
  task: Task;
  target: Target;
  role: Role;
}

const RECENT_VALUES = 8;
const FRAME_WORDS = new Set(["wk", "week", "weekly", "inc", "incident", "ahead"]);

function roleOf({ outputs }: Task, { id, type, isStepAhead, timeUnit }: Target): Role {
  const words = wordsOf(id);
  const categories = outputs.find(({ name }) => name === "pmf")?.ids.all ?? [];
  if (categories.length === CATEGORIES.length && CATEGORIES.every((name) => categories.includes(name))) return "change";
  if (/\bpeak\b/.test(words)) return type === "date" || /\bpeak (week|wk|tim)/.test(words) ? "peak-week" : "peak-size";
  const isAmount = ["continuous", "discrete", ""].includes(type) && !/\bcum|^\d+ (wk|day)/.test(words);
  return isAmount && isStepAhead && timeUnit === "week" ? "weekly" : "other";
}

export function requestsOf({ tasks }: Round): Request[] {
  return tasks.flatMap((task) => task.targets.map((target) => ({ task, target, role: roleOf(task, target) })));
}

export const isCount = ({ id, units }: Target): boolean => !saysRate(units) && !saysRate(id) && !/%/.test(units);

const isCurrent = ({ id }: Target): boolean =>
  /\b(occup\w*|beds?|prev\w*|census|current|inpatients)\b/.test(wordsOf(id));
const idsOf = (requests: readonly Request[]): string[] => [...new Set(requests.map(({ target }) => target.id))];
const recentValues = (data: readonly Series[]): number[] =>
  data.flatMap(({ values }) => values.slice(-RECENT_VALUES).filter((value) => value !== null));
const largest = (data: readonly Series[]): number => recentValues(data).reduce((a, b) => Math.max(a, b), 0);
const ceilingOf = ({ task }: Request): number =>
  Math.max(...task.outputs.map(({ name, maximum }) => (name === "pmf" || name === "cdf" ? -Infinity : maximum)));
const isTooLow = (request: Request, data: readonly Series[]): boolean =>
  Number.isFinite(ceilingOf(request)) && largest(data) > ceilingOf(request);

export const holdsCounts = (data: readonly Series[]): boolean =>
  recentValues(data).every(Number.isInteger) && !saysRate(data[0].name ?? "");

/** Whether a change or a peak is of this weekly target: its name has the same words, or no other target is a count. */
export function followsFrom(derived: Request, weekly: Target, all: readonly Request[]): boolean {
  if (derived.role === "weekly" || derived.role === "other") return false;
  const wordsIn = ({ id }: Target): string[] => wordsOf(id).split(" ");
  const isNamed = (target: Target): boolean =>
    wordsIn(target).every((word) => FRAME_WORDS.has(word) || wordsIn(derived.target).includes(word));
  const rivals = all.filter(({ role }) => role === "weekly");
  const named = rivals.filter(({ target }) => isNamed(target));
  const sources = idsOf(named.length > 0 ? named : rivals.filter(({ target }) => isCount(target)));
  return sources.length === 1 && sources[0] === weekly.id;
}

/** The hub's own spelling of each target asked for. */
export function findTargets(names: readonly string[], all: readonly Request[]): string[] {
  const ids = idsOf(all);
  return names.map((name) => {
    const id = ids[indexOfName(ids, name)] as string | undefined;
    if (id === undefined) throw new InputError(`The hub has no target ${quote(name)}. ${suggestName(name, ids)}`);
    return id;
  });
}

/** Narrows by what the data say of themselves. A test that no target passes says nothing. */
function likelyTargets(weekly: Request[], data: readonly Series[]): Request[] {
  const { name = "", kind } = data[0];
  const measure = measureOf(name);
  const tests: ((request: Request) => boolean)[] = [
    ({ target }) => nameKey(target.id) === nameKey(name),
    (request) => !isTooLow(request, data),
    ({ target }) => isCount(target) === holdsCounts(data),
    ({ target }) => isCurrent(target) === (kind === "prevalence"),
    ({ target }) => measure !== undefined && measureOf(target.id) === measure,
  ];
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), weekly);
}

/** The weekly target that the data are of. `asked` holds the hub's own ids. */
export function chooseWeekly(all: readonly Request[], asked: readonly string[], data: readonly Series[]): Request {
  const weekly = all.filter(({ role }) => role === "weekly");
  if (weekly.length === 0)
    throw new InputError(
      `None of the hub's targets is a weekly amount by horizon, which is what epikin forecasts. It has ${listSome(idsOf(all).map(quote))}.`,
    );
  const wanted = all.filter(({ target }) => asked.includes(target.id));
  const sources = (request: Request): Request[] =>
    request.role === "weekly" ? [request] : weekly.filter(({ target }) => followsFrom(request, target, all));
  const stray = wanted.find((request) => sources(request).length === 0);
  if (stray)
    throw new InputError(
      `${quote(stray.target.id)} is not a weekly amount, nor the change or peak of one. ` +
        `Give ${option("target")} one of: ${listSome(idsOf(weekly).map(quote), 20)}.`,
    );
  const found = asked.length > 0 ? wanted.flatMap(sources) : likelyTargets(weekly, data);
  const ids = idsOf(found).map(quote);
  if (ids.length > 1)
    throw new InputError(
      asked.length > 0
        ? `The data are of one quantity, but ${listSome(ids)} are different ones. Run once for each ${option("target")}.`
        : `The hub has several targets that these data could be of: ${listSome(ids, 20)}. Choose one with ${option("target")}.`,
    );
  if (isTooLow(found[0], data))
    throw new InputError(
      `The hub takes values up to ${formatNumber(ceilingOf(found[0]))} for ${ids[0]}, but the data reach ${formatNumber(largest(data))}. ` +
        `Choose a ${option("column")} in the hub's units, or another ${option("target")}.`,
    );
  const [doubt] = asked.length > 0 ? [] : targetDoubts(found[0].target, data, saysRate(data[0].name ?? ""));
  if (doubt)
    throw new InputError(
      `None of the hub's targets seems to be of these data. ${doubt} Choose another ${option("column")}, or give ${option("target", found[0].target.id)} to submit them as that.`,
    );
  return found[0];
}

/** Signs that the data are not what the target counts. Hubs label units loosely, so decimals alone are a weak one. */
function targetDoubts(target: Target, data: readonly Series[], judgesUnits = true): string[] {
  const { name = "", kind } = data[0];
  const id = quote(target.id);
  return [
    judgesUnits &&
      isCount(target) !== holdsCounts(data) &&
      `${id} is ${isCount(target) ? "a count, but the data are not whole counts" : `in units of ${quote(target.units || "a rate")}, but the data look like counts`}, and units are not converted.`,
    isCurrent(target) !== (kind === "prevalence") &&
      `The data count ${kind === "prevalence" ? "those present on a day" : "new events"}, which ${id} does not seem to.`,
    measureOf(name) !== undefined &&
      (measureOf(name) === "deaths") !== (measureOf(target.id) === "deaths") &&
      `The column ${quote(name)} does not seem to count what ${id} does.`,
  ].filter((warning) => warning !== false);
}

export function targetWarnings(target: Target, data: readonly Series[]): string[] {
  return targetDoubts(target, data).map((doubt) => `${doubt} Check ${option("column")} and ${option("target")}.`);
}
