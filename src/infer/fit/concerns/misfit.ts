import { notice, type Facts, type Notice } from "../../../errors/notice.ts";
import { option } from "../../../errors/option.ts";
import { formatNumber, formatPercent } from "../../../errors/wording.ts";
import type { Stream } from "../../../observe/observations.ts";
import type { Curve, ResidualChecks } from "../result.ts";
import { followsClosely } from "./care.ts";
import { troughBetweenWaves } from "./shape.ts";

/** Misfit is declared when chance would give it less often than this. */
const RARE = 0.01;
/** The one-sided normal point of `RARE`. */
const RARE_DEVIATIONS = 2.33;
/** Noise of this dispersion has a standard deviation as large as its mean. */
const WILD_DISPERSION = 1;

/** How a curve misses its series. A symptom that it does not show is null. */
type Misfit = {
  /** Null where there is only one. */
  series: string | null;
  runs: number | null;
  expectedRuns: number;
  coverage: number | null;
  dispersion: number | null;
  /** Whether the noise model has no spread to widen its band with. */
  isRigid: boolean;
  /** Set for severe cases in a fit without drift. */
  needsDrift?: true;
  /** The time of the deepest trough between two waves. */
  trough: string | number | null;
};

function misfitOf(stream: Stream, checks: ResidualChecks, spread: number, series: string | null): Misfit | undefined {
  const count = stream.rows.length;
  const fewestCovered = 0.95 - RARE_DEVIATIONS * Math.sqrt((0.95 * 0.05) / count) - 0.5 / count;
  const symptoms = {
    runs: checks.runsProbability < RARE ? checks.runs : null,
    coverage: checks.coverage < Math.min(fewestCovered, 0.9) ? checks.coverage : null,
    dispersion: stream.noise.spread?.isDispersion && spread < WILD_DISPERSION ? spread : null,
  };
  if (Object.values(symptoms).every((symptom) => symptom === null)) return undefined;
  const isRigid = !stream.noise.spread && checks.coverage < 0.9;
  return {
    series,
    ...symptoms,
    expectedRuns: checks.expectedRuns,
    isRigid,
    trough: troughBetweenWaves(stream) ?? null,
  };
}

function adviceFor({ isRigid, needsDrift, trough }: Misfit): string {
  if (isRigid) return `Its intervals are too narrow: use ${option("noise", "negative-binomial")}.`;
  if (needsDrift) return `Use ${option("drift")}, which lets transmission and severity change.`;
  return trough === null
    ? "Treat its numbers as rough."
    : `The series has more than one wave, with a trough near ${trough}. Use ${option("drift")}, or fit one at a time with ${option("from")} and ${option("to")}.`;
}

/** The notice for the facts of a misfit, said of `subject`. */
export function misfitNotice(facts: Facts, subject = "The model"): Notice {
  const misfit = facts as Misfit;
  const { series, runs, expectedRuns, coverage, dispersion } = misfit;
  const symptoms = [
    runs !== null &&
      `the data stay above or below its curve for long stretches (${runs} runs, where chance gives about ${Math.round(expectedRuns)})`,
    coverage !== null && `its 95% band holds only ${formatPercent(coverage, 2)} of the values`,
    dispersion !== null && `the counts scatter by more than their own size (dispersion ${formatNumber(dispersion, 2)})`,
  ].filter((symptom) => symptom !== false);
  const message = `${subject} fits${series === null ? "" : ` ${series}`} badly: ${symptoms.join(", and ")}. ${adviceFor(misfit)}`;
  return notice("poor-fit", "misfit", message, facts);
}

/**
 * Whether a curve misses its series' shape, and whether the intervals had to be widened. `label` is empty for a lone series.
 * A model that `followsWaves` is not advised to take them one at a time. Long runs are no fault in a close fit to severe cases,
 * who stay for days or come too seldom for the test.
 */
export function misfitConcerns(
  stream: Stream,
  curve: Curve,
  spread: number,
  label: string,
  { followsWaves = false, isSevere = false } = {},
): Notice[] {
  const { checks } = curve;
  if (!checks) return [];
  const name = label.trim() || null;
  const misfit = isSevere && followsClosely(stream, curve) ? undefined : misfitOf(stream, checks, spread, name);
  const concerns = misfit
    ? [misfitNotice(followsWaves ? { ...misfit, trough: null } : { ...misfit, ...(isSevere && { needsDrift: true }) })]
    : [];
  if (checks.inflation > 1)
    concerns.push(
      notice(
        "autocorrelation",
        "correlated-residuals",
        `Neighbouring residuals${name === null ? "" : ` of ${name}`} are correlated (${formatNumber(checks.autocorrelation, 2)}), so the ${stream.rows.length} values ` +
          `count as about ${Math.round(stream.rows.length / checks.inflation)} independent ones. ` +
          `Intervals are widened about ${formatNumber(Math.sqrt(checks.inflation), 2)} times to allow for it.`,
        { series: name, autocorrelation: checks.autocorrelation, inflation: checks.inflation },
      ),
    );
  return concerns;
}
