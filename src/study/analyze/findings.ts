import { formatNumber, formatPercent, formatRoughly, listWords } from "../../errors/wording.ts";
import { formatMoment, timeUnitOf } from "../../infer/fit/calendar.ts";
import type { Concern, Fit, FitResult } from "../../infer/fit/result.ts";
import type { Estimate } from "../../numerics/estimate.ts";

/** An interval whose ends differ by more than this ratio is reported as not known. */
const WIDEST_RATIO = 4;
/** Models whose R0 differ by less than this ratio are said to agree. */
const AGREEMENT = 1.15;

const has = ({ concerns }: Fit, wanted: Concern["kind"]): boolean => concerns.some(({ kind }) => kind === wanted);

/** Whether the data pin a quantity down well enough to quote it. */
export function isKnown(
  estimate: Estimate | null | undefined,
): estimate is Estimate & { lower: number; upper: number } {
  return !!estimate?.lower && !!estimate.upper && estimate.upper / estimate.lower <= WIDEST_RATIO;
}

function quote({ estimate, lower, upper }: Estimate, format = formatRoughly, unit = ""): string {
  const [from, to] = [lower, upper].map((end) => (end === null ? "no limit" : format(end)));
  return `${format(estimate)}${unit && ` ${unit}`}${from === to && lower !== null ? "" : ` (${from} to ${to})`}`;
}

function quoteMoment(result: FitResult, fit: Fit, moment: Estimate): string {
  const unit = typeof result.timeOrigin === "string" ? "" : `${timeUnitOf(result).replace(/( unit)?s$/, "")} `;
  return unit + quote(moment, (time) => formatMoment(result, fit, time));
}

/** Where the supported models have no R0, what the others make of it. */
function reproductionElsewhere({ fits }: FitResult): string {
  const lacking = `R0 is not defined in ${listWords(fits.flatMap(({ model, supported }) => (supported ? model : [])))}.`;
  const next = fits.find(({ converged, outcomes }) => converged && outcomes?.R0);
  const R0 = next?.outcomes?.R0;
  return next && isKnown(R0)
    ? `${lacking} The best model that has one, ${next.model}, gives ${quote(R0)}, but fits clearly worse.`
    : lacking;
}

function ranking({ fits }: FitResult): string {
  const [best, next] = fits;
  const rivals = fits.slice(1).filter(({ supported }) => supported).length;
  const lead = !next?.converged
    ? ""
    : rivals > 0
      ? `, though ${rivals > 1 ? `${rivals} others do` : `${next.model} does`} about as well`
      : `, ahead of ${next.model} by ${formatNumber(next.deltaAic ?? 0, 2)} in AIC`;
  const meaning = typeof best.definition.description === "string" ? ` ${best.definition.description}` : "";
  return `${best.model} fits best${lead}${has(best, "poor-fit") ? ", but it still misses the shape of the data" : ""}.${meaning}`;
}

function reproductionNumber(result: FitResult): string | undefined {
  const supported = result.fits.filter(({ supported }) => supported);
  const source = supported.find(({ outcomes }) => outcomes?.R0);
  const { R0, generationTime, doublingTime } = source?.outcomes ?? {};
  if (!source || !R0) return reproductionElsewhere(result);
  const unit = timeUnitOf(result);
  if (!isKnown(R0)) {
    const known = isKnown(doublingTime)
      ? ` What they do show is a doubling time at the start of ${quote(doublingTime, formatRoughly, unit)}.`
      : "";
    return `These data alone do not fix R0.${known}`;
  }
  const given = generationTime ? `, with a mean generation time of ${quote(generationTime, formatRoughly, unit)}` : "";
  const values = supported.flatMap(({ outcomes }) => outcomes?.R0?.estimate ?? []);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const others =
    most / least > AGREEMENT
      ? ` The models that fit about as well put it anywhere from ${formatNumber(least, 2)} to ${formatNumber(most, 2)}.`
      : "";
  return `R0 is ${quote(R0)} in ${source.model}${given}${has(source, "depletion") ? ", if immunity is what ended the growth" : ""}.${others}`;
}

/** When transmission changed, if the best model has a change and no model without one does as well. */
function change(result: FitResult): string | undefined {
  const [best] = result.fits;
  const { changeTime, changeFactor } = best.parameters;
  if (!changeTime || !changeFactor || !best.specialCases.some(({ ruledOut }) => ruledOut)) return undefined;
  const when = quoteMoment(result, best, changeTime);
  const size = quote(changeFactor, (factor) => formatPercent(factor, 2));
  return `In that model, transmission ${changeFactor.estimate < 1 ? "fell" : "rose"} to ${size} of its first level around ${when}. Reports lag infections, so the cause would be earlier.`;
}

function course(result: FitResult): string | undefined {
  const [best] = result.fits;
  if (!best.outcomes) return undefined;
  const { peak, peakTime, finalSize, finalCount } = best.outcomes;
  const counted = result.series[0].values.reduce<number>((total, value) => total + (value ?? 0), 0);
  // Sizes that include unreported infections are quoted only where the fit gives no reason to doubt its scale.
  const hasScale = !has(best, "population") && !has(best, "depletion");
  const parts = [
    hasScale &&
      isKnown(peak) &&
      peakTime &&
      `the number infected at once peaks at ${quote(peak)} around ${quoteMoment(result, best, peakTime)}`,
    hasScale && isKnown(finalSize) && `${quote(finalSize)} are infected in all`,
    isKnown(finalCount) && `the reported total, now ${formatNumber(counted)}, ends at ${quote(finalCount)}`,
  ].filter((part) => typeof part === "string");
  if (parts.length === 0) return "These data give no trustworthy peak or final size.";
  return `If ${best.model} is right and nothing changes, ${parts.join("; ")}.`;
}

/** Whether the fractional models need an order other than 1. */
function fractionalOrder({ fits }: FitResult): string | undefined {
  const tested = fits.flatMap((fit) =>
    fit.specialCases.flatMap((special) =>
      fit.converged && fit.outcomes && special.parameter === "order" ? { fit, ...special } : [],
    ),
  );
  const needed = tested.filter(({ ruledOut }) => ruledOut);
  if (needed.length === 0)
    return tested.length > 0
      ? "There is no evidence of fractional memory: order 1, the ordinary model, is not ruled out."
      : undefined;
  const where = listWords(
    needed.map(
      ({ fit }) => `${fit.model}, with order ${quote(fit.parameters.order, (order) => formatNumber(order, 2))}`,
    ),
  );
  return needed.some(({ fit }) => fit.supported)
    ? `Order 1 is ruled out in ${where}. Transmission that falls over time can have the same effect.`
    : `Order 1 is ruled out in ${where}, but other models fit clearly better, so this is not evidence of fractional memory.`;
}

/** What the ranking comes to, in a few plain sentences, the most important first. */
export function findingsOf(result: FitResult): string[] {
  if (!result.fits[0].converged) return ["No model could be fitted to these data."];
  return [ranking, change, reproductionNumber, course, fractionalOrder].flatMap((finding) => finding(result) ?? []);
}
