// What to write for a round, and why the rest is left out.
import { quote } from "../../data/names.ts";
import { toIsoDate } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { endsOf, horizonsOf, LONGEST_LAG, type DatedRound } from "./calendar.ts";
import { changeRuleOn } from "./change.ts";
import { listedSeason, seasonOfRounds } from "./peak.ts";
import { followsFrom, isCount, requestsOf, type Request, type Role } from "./targets.ts";
import type { OutputType, Target } from "./tasks.ts";

export interface HubWeek {
  horizon: number;
  end: number;
}

/** One output type of one target. */
export interface Part extends Request {
  output: OutputType;
  /** None for a peak. */
  weeks: HubWeek[];
  /** For a peak, the ends of the season's weeks. */
  season: number[];
}

export interface Omission {
  target: string;
  /** Null for all of them. */
  outputType: string | null;
  reason: string;
  /** Whether the hub demands it beside what was written. */
  isRequired: boolean;
}

export interface Wishes {
  /** The hub's own ids. None means all that follow from the data. */
  targets: readonly string[];
  outputTypes: readonly string[];
  horizon?: number;
}

const SUMMARIES = ["quantile", "median", "mean", "cdf"];
/** What can be given for each kind of target, the most useful first. */
const GIVEN: Record<Role, string[]> = {
  weekly: [...SUMMARIES, "sample"],
  change: ["pmf"],
  "peak-week": ["pmf"],
  "peak-size": SUMMARIES,
  other: [],
};
const USUAL_WEEKS = 4;
const MOST_OPTIONAL_WEEKS = 8;
const MOST_WEEKS = 52 - LONGEST_LAG;
const MOST_SAMPLES = 10_000;

/** The required horizons, and the optional ones after the data. A task with end dates alone has the usual weeks. */
function weeksFor({ task, role }: Request, { day, offset, lastWeek }: DatedRound, limit?: number): HubWeek[] {
  const [listed, ends] = [horizonsOf(task), new Set(endsOf(task))];
  const first = (lastWeek + 7 - day - offset) / 7;
  const horizons = listed.length > 0 ? listed : Array.from({ length: limit ?? USUAL_WEEKS }, (_, week) => first + week);
  const required = (task.columns.get("horizon")?.required ?? []).map(Number);
  const isWanted = ({ horizon, end }: HubWeek): boolean => {
    const ahead = (end - lastWeek) / 7;
    if (ends.size > 0 ? !ends.has(end) : listed.length === 0) return false;
    if (role === "change" && (ahead < 1 || ahead > changeRuleOn(day).stable.length)) return false;
    return required.includes(horizon) ? ahead <= MOST_WEEKS : ahead >= 1 && ahead <= (limit ?? MOST_OPTIONAL_WEEKS);
  };
  return horizons.map((horizon) => ({ horizon, end: day + offset + 7 * horizon })).filter(isWanted);
}

/** A request's weeks or season, or the reason that it has none. */
function timesFor(
  request: Request,
  own: Request[],
  dated: DatedRound,
  limit?: number,
): Pick<Part, "weeks" | "season"> | string {
  if (request.role === "weekly" || request.role === "change") {
    const weeks = weeksFor(request, dated, limit);
    return weeks.length > 0 ? { weeks, season: [] } : "the hub lists none of the weeks after the data";
  }
  const listing = request.role === "peak-week" ? request : own.find(({ role }) => role === "peak-week");
  const listed = listing && listedSeason(listing, dated);
  if (request.role === "peak-week" && !listed) return "the hub lists no week-ending dates of this season for it";
  const season = listed ?? seasonOfRounds(dated);
  if (!season) return "the hub's files do not say which weeks the season has";
  return season[season.length - 1] - dated.lastWeek > 7 * MOST_WEEKS
    ? "the season ends too far ahead"
    : { weeks: [], season };
}

function canGive({ role }: Request, { name, ids, sampling }: OutputType): boolean {
  if (name === "cdf" && (ids.all.length === 0 || ids.all.some((id) => !Number.isFinite(Number(id))))) return false;
  return GIVEN[role].includes(name) && (sampling?.least ?? 0) <= MOST_SAMPLES;
}

/** A target that is asked for by name has only what the hub requires of it, or else the most useful output type. */
function isWished(request: Request, output: OutputType, { targets, outputTypes }: Wishes): boolean {
  if (output.isRequired || outputTypes.includes("all") || outputTypes.includes(output.name)) return true;
  if (outputTypes.length > 0) return false;
  if (targets.length === 0) return true;
  const possible = request.task.outputs.filter((own) => canGive(request, own));
  const first = GIVEN[request.role].find((name) => possible.some((own) => own.name === name));
  return output.name === first && !possible.some(({ isRequired }) => isRequired);
}

const isDemanded = ({ task, target }: Request): boolean =>
  target.keys.size > 0 &&
  [...target.keys].every(([column, value]) => task.columns.get(column)?.required.includes(value));

function checkOutputTypes(names: readonly string[], requests: readonly Request[]): void {
  const known = new Set(["all", ...requests.flatMap(({ task }) => task.outputs.map(({ name }) => name))]);
  const unknown = names.find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new InputError(
      `The hub takes no output type ${quote(unknown)} for these data. ${suggestName(unknown, known)}`,
    );
}

export function planParts(dated: DatedRound, weekly: Target, wishes: Wishes): { parts: Part[]; leftOut: Omission[] } {
  const { dateColumn = "" } = dated.round;
  const all = requestsOf(dated.round).filter(
    ({ task }) => task.columns.get(dateColumn)?.all.includes(toIsoDate(dated.day)) ?? true,
  );
  const main = all.filter(({ target }) => target.id === weekly.id);
  const own = [...main, ...all.filter((request) => isCount(weekly) && followsFrom(request, weekly, all))];
  checkOutputTypes(wishes.outputTypes, own);
  const parts: Part[] = [];
  const leftOut: Omission[] = [];
  for (const request of new Set([...own, ...all])) {
    const { task, target, role } = request;
    const omit = (reason: string, isRequired: boolean, outputType: string | null = null): void =>
      void leftOut.push({ target: target.id, outputType, reason, isRequired });
    const times = own.includes(request) ? timesFor(request, own, dated, wishes.horizon) : undefined;
    if (times === undefined)
      omit(
        role === "other"
          ? "epikin does not forecast this kind of target"
          : `it is not ${quote(weekly.id)}, which these data were taken to be`,
        isDemanded(request) && main.some((other) => other.task === task),
      );
    else if (typeof times === "string") omit(times, isDemanded(request));
    else if (wishes.targets.length > 0 && !wishes.targets.includes(target.id) && !isDemanded(request))
      omit(`not named by ${option("target")}, which repeats`, false);
    else
      for (const output of task.outputs) {
        if (!canGive(request, output)) omit("epikin cannot give it in this form", output.isRequired, output.name);
        else if (isWished(request, output, wishes)) parts.push({ ...request, ...times, output });
        else omit(`optional; ${option("outputType", output.name)} adds it`, false, output.name);
      }
  }
  return { parts, leftOut };
}
