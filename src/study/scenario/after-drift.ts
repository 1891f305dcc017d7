// What a scenario may do after a fit with drift, and what to know of its outcomes.
import { InputError } from "../../errors/input-error.ts";
import { type Notice, notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatNumber, formatPercent, listWords } from "../../errors/wording.ts";
import type { FittedModel } from "../../infer/fit/fitted-model.ts";
import type { Fit } from "../../infer/fit/result.ts";
import { isIdle } from "../../model/measures/measure.ts";
import { BASELINE, measuresOf, type Scenarios } from "../../model/measures/scenarios.ts";
import { startOf } from "../../model/measures/schedule.ts";
import { writeTime } from "../../observe/clock.ts";
import { toDayNumber } from "../../data/time-axis.ts";
import type { ScenarioOptions } from "./options.ts";
import type { Subject } from "./subjects.ts";

export const UNLIMITED_CODE = "unlimited-population";

export const isUnlimited = ({ concerns }: Fit): boolean => concerns.some(({ code }) => code === UNLIMITED_CODE);

function heldCaution({ drift }: Fit): Notice[] {
  if (!drift || drift.paths.length === 0) return [];
  const held = drift.paths.map(({ parameter }, path) =>
    parameter === null
      ? `transmission (${formatPercent(Math.exp(drift.best.shifts[path]), 2)} of its first)`
      : parameter,
  );
  return [
    notice(
      "assumed",
      "held-level",
      `From the end of the data, the last level of ${listWords(held)} is held, and R0 is given at that level. ` +
        "Intervals allow for doubt about the level, but not for further drift or for chance, so this is no forecast.",
    ),
  ];
}

/** Refuses the options that cannot work, and warns of what is assumed. */
export function driftCautions(fit: Fit, { draws = [], best }: FittedModel, options: ScenarioOptions): Notice[] {
  if (options.ageGroups ?? options.patches)
    throw new InputError(
      `A fit with drift does not say in which ${options.patches ? "patches" : "age groups"} its infections were, so it cannot be divided. Leave out ${option(options.patches ? "patches" : "ageGroups")}, or use a fit without drift.`,
    );
  const counted = (best.observation.reporting ?? 1) === 1 ? ", and cases are only those that end up in the series" : "";
  return [
    ...heldCaution(fit),
    ...(isUnlimited(fit)
      ? [
          notice(
            "population",
            UNLIMITED_CODE,
            `The fit had no population, so nobody runs out: immunity never slows the spread${counted}. Fit again with ${option("population")} if it is known.`,
          ),
        ]
      : []),
    ...(draws.length > 0 && (options.draws ?? 0) > draws.length
      ? [notice("assumed", "few-draws", `The fit holds ${draws.length} draws, so ${option("draws")} can give no more.`)]
      : []),
  ];
}

/** The infections up to the end of the data are given, so a measure then would do nothing, or count twice. */
export function checkAfterDrift({ model, clock, replays, isUnlimited: unlimited }: Subject, file: Scenarios): void {
  const { present, timeOrigin, offset } = clock;
  if (!replays || present === undefined) return;
  const write = (time: number): string =>
    timeOrigin === undefined
      ? formatNumber(time + offset)
      : `${writeTime(toDayNumber(timeOrigin) + time + offset, true)} (day ${formatNumber(time + offset)})`;
  for (const { measure, place } of [BASELINE, ...Object.keys(file.scenarios)].flatMap((name) =>
    measuresOf(file, name),
  )) {
    if (isIdle(measure)) continue;
    const start = startOf(measure, model.start, clock);
    if (start < present - 1e-9)
      throw new InputError(
        `${place}: It starts at ${write(start)}, but a fit with drift already holds all that happened until ${write(present)}. ` +
          `Start it then or later, or leave out "from". To ask what might have been, fit again with an earlier ${option("to")}, or use a fit without drift.`,
      );
    if (unlimited && measure.vaccinate !== undefined)
      throw new InputError(
        `${place}: Vaccination protects a share of the people, and the fit had no number of them. Fit again with ${option("population")}.`,
      );
  }
}
