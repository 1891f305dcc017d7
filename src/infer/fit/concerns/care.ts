// What to know of a fit to admissions, beds and deaths.
import { notice, type Notice } from "../../../errors/notice.ts";
import { option } from "../../../errors/option.ts";
import { formatNumber, formatRoughly, listWords } from "../../../errors/wording.ts";
import { mean } from "../../../numerics/statistics.ts";
import type { Stream } from "../../../observe/observations.ts";
import type { CarePlan } from "../../target/care-plan.ts";
import type { Curve, Fit } from "../result.ts";

/** A curve within this share of a level is as good as on it. */
const CLOSE = 0.03;
/** In standard deviations of chance and of that share: the root mean square of a close fit, and a miss at the end. */
const [USUAL_MISS, LAST_MISS] = [1.25, 3];

/** Whether a series counts the patients present. Each stays for days, so its errors are correlated in the best of models. */
export const countsPatients = ({ series }: Stream, index: number, care?: CarePlan): boolean =>
  series.kind === "prevalence" && !!care?.gated[index];

function missesOf({ rows, observed }: Stream, { expected }: Pick<Curve, "expected">): number[] {
  return rows.map((row, k) => {
    const curve = Math.max(0, expected[row] ?? 0);
    return (observed[k] - curve) / Math.sqrt(1 + curve + (CLOSE * curve) ** 2);
  });
}

/** Whether a count of severe cases strays from its curve by little more than chance in who comes and goes. */
export const followsClosely = (stream: Stream, curve: Pick<Curve, "expected">): boolean =>
  mean(missesOf(stream, curve).map((miss) => miss ** 2)) < USUAL_MISS ** 2;

/** A scenario runs on from the curve, and not from the last count. */
function endConcerns(stream: Stream, curve: Curve, drifts: boolean): Notice[] {
  const { series, rows, observed } = stream;
  if (Math.abs(missesOf(stream, curve)[rows.length - 1]) < LAST_MISS) return [];
  const [fitted, counted] = [curve.expected[rows[rows.length - 1]] ?? 0, observed[rows.length - 1]];
  const advice = drifts
    ? `Check that count, and any share or stay in ${option("set")}.`
    : `With ${option("drift")} the fit can follow the counts.`;
  const message = `The fit ends at ${formatRoughly(fitted)} for ${series.name ?? curve.observes}, but the last count is ${formatNumber(counted)}, so a scenario would start too ${fitted > counted ? "high" : "low"}. ${advice}`;
  return [notice("poor-fit", "last-level-missed", message, { series: series.name ?? null, fitted, counted })];
}

/** Of the notices that each of several series can draw, those that matter: only the worst correlation widens the intervals. */
export function withoutRepeats(concerns: readonly Notice[]): Notice[] {
  const correlated = concerns.filter(({ code }) => code === "correlated-residuals");
  const [worst] = correlated.toSorted((a, b) => Number(b.facts.inflation) - Number(a.facts.inflation));
  return concerns.filter(
    (concern) =>
      concern === worst ||
      !(
        correlated.includes(concern) ||
        (concern.kind === "model" && /^dispersion\d*$/.test(String(concern.facts.parameter)))
      ),
  );
}

export function careConcerns(
  care: CarePlan,
  streams: readonly Stream[],
  { curves, fixed }: Pick<Fit, "curves" | "fixed">,
  drifts: boolean,
): Notice[] {
  const ends = streams.flatMap((stream, index) =>
    countsPatients(stream, index, care) ? endConcerns(stream, curves[index], drifts) : [],
  );
  const untold = care.untold.filter((name) => Object.hasOwn(fixed, name));
  if (untold.length === 0) return ends;
  const values = listWords(untold.map((name) => `${name} = ${formatNumber(fixed[name])}`));
  const message = `These series cannot tell ${values}, so what follows from ${untold.length > 1 ? "them rests on the model file's values" : "it rests on the model file's value"}, with no interval. Give local ones with ${option("set")}, or add a series.`;
  return [...ends, notice("assumed", "assumed-parameters", message, { parameters: untold })];
}
