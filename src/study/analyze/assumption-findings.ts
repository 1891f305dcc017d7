// Which assumptions the data support.
import { formatNumber, formatPercent, listWords } from "../../errors/wording.ts";
import { hasConcern } from "../../infer/fit/concerns/overall.ts";
import type { Fit, FitResult } from "../../infer/fit/result.ts";
import { quote, quoteMoment } from "./quoting.ts";

/** A model further behind than this would be rejected if every value were independent evidence. */
const CLEARLY_BEHIND = 4;

/** The fits, and the one that does without an implausible immunity if the best relies on it. */
export type Evidence = FitResult & { withoutDepletion: Fit | null };

const behind = ({ deltaAic }: Fit): string => `${formatNumber(Math.max(0, deltaAic ?? 0), 2)} behind in AIC`;

export function ranking({ fits }: FitResult): string {
  const [best, next] = fits;
  const rivals = fits.slice(1).filter(({ supported }) => supported);
  const isPoor = hasConcern(best, "poor-fit");
  const { description } = best.definition;
  const meaning = typeof description === "string" ? ` What it assumes: ${description}` : "";
  if (rivals.length > 0) {
    const others = rivals.length > 2 ? `${rivals.length} others` : listWords(rivals.map(({ model }) => model));
    return (
      `The data do not single out a model: ${best.model} has the lowest AIC, but ${others} ${rivals.length > 1 ? "fit" : "fits"} ` +
      `about as ${isPoor ? "badly" : "well"}.`
    );
  }
  if (!next?.converged)
    return `${best.model} is the only model fitted${isPoor ? ", and it fits badly" : ""}.${meaning}`;
  const lead = `ahead of ${next.model} by ${formatNumber(next.deltaAic ?? 0, 2)} in AIC`;
  return `${best.model} fits best, ${lead}${isPoor ? ", though not well" : ""}.${meaning}`;
}

export function textbookVerdict({ fits }: FitResult): string | undefined {
  const textbook = fits.find(({ model, converged }) => model === "sir" && converged);
  if (!textbook || textbook === fits[0]) return undefined;
  if (!textbook.supported) return `Textbook SIR does not describe these data: it is ${behind(textbook)}.`;
  return (textbook.deltaAic ?? 0) < CLEARLY_BEHIND
    ? "Textbook SIR does about as well as the best, so these data give no reason to go beyond it."
    : `Textbook SIR is ${behind(textbook)}, but the series holds too few independent values to rule it out.`;
}

/** A power of the infected below 1 and a rate that falls as a power of time are both what a lockdown looks like. */
export function mimicry({ fits: [best, ...others] }: FitResult): string | undefined {
  const { infectedExponent, fractalExponent } = best.parameters;
  if (others.some(({ model, supported }) => model === "sir" && supported)) return undefined;
  const [name, value] =
    (infectedExponent?.upper ?? 1) < 1
      ? ["infectedExponent", infectedExponent]
      : (fractalExponent?.lower ?? 0) > 0
        ? ["fractalExponent", fractalExponent]
        : [];
  return (
    value &&
    `In ${best.model}, growth is slower than exponential: ${name} is ${quote(value, (end) => formatNumber(end, 2))}. ` +
      "Control measures or a change in testing give the same sign, so it does not show how people mix."
  );
}

function describeChange(result: FitResult, fit: Fit): string {
  const { changeTime, changeFactor, changePeriod } = fit.parameters;
  const size =
    changeFactor.estimate < 1
      ? `fell to ${quote(changeFactor, (factor) => formatPercent(factor, 2))} of`
      : `rose to ${quote(changeFactor, (factor) => formatNumber(factor, 2))} times`;
  const when = changeTime ? `, ${changePeriod ? "starting " : ""}around ${quoteMoment(result, fit, changeTime)}` : "";
  return `transmission ${size} its first level${when}.${when && " Reports lag infections, so the cause may be earlier."}`;
}

const hasChange = ({ specialCases }: Fit): boolean =>
  specialCases.some(({ parameter, ruledOut }) => parameter === "changeFactor" && ruledOut);

/** When transmission changed, if no model with steady transmission does as well as the best. */
export function change(result: Evidence): string | undefined {
  const [best] = result.fits;
  const isSteady = ({ parameters }: Fit): boolean =>
    !parameters.changeFactor && !parameters.fractalExponent && !parameters.infectedExponent;
  if (!hasChange(best) || result.fits.some((fit) => fit.supported && isSteady(fit))) return undefined;
  // Of two falls, the one that needs no implausible immunity is quoted.
  if (result.withoutDepletion && best.parameters.changeFactor.estimate < 1) return undefined;
  return `In ${best.model}, ${describeChange(result, best)}`;
}

/** The other account of a decline that the best fit puts down to immunity. */
export function control(result: Evidence): string | undefined {
  const { fits, withoutDepletion } = result;
  if (!withoutDepletion?.parameters.changeFactor) return undefined;
  return (
    `The best fit, ${fits[0].model}, relies on susceptibles running out, which is doubtful. Without that ` +
    `(${withoutDepletion.model}, ${behind(withoutDepletion)}), ${describeChange(result, withoutDepletion)}`
  );
}

/** Whether the fractional models need an order other than 1. */
export function fractionalOrder({ fits }: FitResult): string | undefined {
  const tested = fits.flatMap((fit) =>
    fit.specialCases.flatMap(({ parameter, ruledOut }) =>
      fit.converged && parameter === "order" ? { fit, ruledOut } : [],
    ),
  );
  if (tested.length === 0) return undefined;
  const needed = tested.filter(({ fit, ruledOut }) => ruledOut && fit.supported);
  if (needed.length === 0) {
    const reason = tested.some(({ ruledOut }) => ruledOut)
      ? "other models fit clearly better"
      : "order 1, the ordinary model, is not ruled out";
    return `There is no evidence of fractional memory: ${reason}.`;
  }
  const where = needed.map(
    ({ fit }) => `${fit.model}, with order ${quote(fit.parameters.order, (order) => formatNumber(order, 2))}`,
  );
  return `Order 1 is ruled out in ${listWords(where)}. Transmission that falls over time can have the same effect.`;
}
