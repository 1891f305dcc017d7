import { notice, type Notice } from "../../../errors/notice.ts";
import { formatRoughly } from "../../../errors/wording.ts";
import { wideningAlong } from "../../methods/widening.ts";
import type { Chance } from "../chance.ts";
import { parameterEstimates } from "../intervals.ts";
import type { Optimum } from "../optimum.ts";
import type { Fit } from "../result.ts";
import { toCoordinate } from "../../target/scale.ts";
import { valueOf } from "../../target/unknowns.ts";

/** Below this widening, an interval that leaves chance out still covers about nine times in ten. */
const NOTICEABLE = 1.25;

/** The interval of the parameter that measures transmission, widened for chance in the outbreak itself. */
export function intervalWithChance(optimum: Optimum, chance?: Chance): Fit["withChance"] {
  const { problem, point, profiles } = optimum;
  const index = problem.unknowns.findIndex(({ meaning }) =>
    ["transmission", "severity", "other"].includes(meaning ?? ""),
  );
  if (index < 0 || !profiles || !chance) return null;
  const unknown = problem.unknowns[index];
  const { lower, upper } = parameterEstimates(optimum)[unknown.name];
  if (lower === null || upper === null) return null;
  const widening = wideningAlong(profiles.region, chance.shifts, index);
  const widen = (end: number): number =>
    valueOf(unknown, point[index] + widening * (toCoordinate(unknown.scale, end) - point[index]));
  return widening < Infinity ? { parameter: unknown.name, widening, lower: widen(lower), upper: widen(upper) } : null;
}

/** For intervals that leave chance out. */
export function chanceConcerns(withChance: Fit["withChance"]): Notice[] {
  if (!withChance || withChance.widening < NOTICEABLE) return [];
  const { parameter, widening, lower, upper } = withChance;
  const message =
    "The values are not counts of people, so the intervals leave out chance in who infects whom. If the model's numbers are " +
    `people, they should be about ${formatRoughly(widening, 2)} times as wide: ${parameter} from ${formatRoughly(lower)} to ${formatRoughly(upper)}. ` +
    "Fit the counts themselves if you have them.";
  return [notice("chance", "chance-left-out", message, { ...withChance })];
}
