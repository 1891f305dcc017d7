// Which assumptions the data support.
import { formatNumber, formatPercent, listWords } from "../../errors/wording.ts";
import { hasConcern } from "../../infer/fit/concerns/overall.ts";
import type { Fit, FitResult } from "../../infer/fit/result.ts";
import { quote, quoteMoment, quoteRange } from "./quoting.ts";

/** A model further behind than this would be rejected if every value were independent evidence. */
const CLEARLY_BEHIND = 4;

/** The fits, and the one that does without an implausible immunity if the best relies on it. */
export type Evidence = FitResult & { withoutDepletion: Fit | null };

const isClose = ({ deltaAic }: Fit): boolean => (deltaAic ?? 0) < CLEARLY_BEHIND;
const behind = ({ deltaAic }: Fit): string => `${formatNumber(deltaAic ?? 0, 2)} behind in AIC`;

export function ranking({ fits }: FitResult): string {
  const [best] = fits;
  // A model that contains the best always fits about as well, so it is no rival unless the data call for what it adds.
  const addsNothing = ({ specialCases }: Fit): boolean => {
    const own = specialCases.filter(({ model }) => model === best.model);
    return own.length > 0 && !own.some(({ ruledOut }) => ruledOut);
  };
  const extensions = fits.filter((fit) => fit.converged && addsNothing(fit));
  const others = fits.slice(1).filter((fit) => fit.converged && !extensions.includes(fit));
  const rivals = others.some(({ supported }) => supported) ? fits.slice(1).filter(({ supported }) => supported) : [];
  const isPoor = hasConcern(best, "poor-fit");
  const { description } = best.definition;
  const meaning = typeof description === "string" ? ` What it assumes: ${description}` : "";
  if (rivals.length > 0) {
    const named = rivals.length > 2 ? `${rivals.length} others` : listWords(rivals.map(({ model }) => model));
    const verdict = isPoor
      ? "No model fits well, and the data do not single one out"
      : "The data do not single out a model";
    return `${verdict}: ${best.model} has the lowest AIC, but cannot be told from ${named}.`;
  }
  if (others.length + extensions.length === 0)
    return `${best.model} is the only model fitted${isPoor ? ", and it fits badly" : ""}.${meaning}`;
  const lead =
    others.length > 0 ? `, ahead of ${others[0].model} by ${formatNumber(others[0].deltaAic ?? 0, 2)} in AIC` : "";
  const extended =
    extensions.length > 1
      ? `the ${extensions.length} models that extend it`
      : `${extensions.at(0)?.model}, which extends it`;
  const needless = extensions.length > 0 ? ` Nothing is gained by ${extended}.` : "";
  return `${best.model} fits best${lead}${isPoor ? ", though not well" : ""}.${meaning}${needless}`;
}

export function textbookVerdict({ fits }: FitResult): string | undefined {
  const textbook = fits.find(({ model, converged }) => model === "sir" && converged);
  if (!textbook || textbook === fits[0]) return undefined;
  if (!textbook.supported) return `Textbook SIR fits clearly worse: it is ${behind(textbook)}.`;
  if (isClose(textbook)) return "No model does clearly better than textbook SIR.";
  return hasConcern(textbook, "poor-fit")
    ? `Textbook SIR fits badly and is ${behind(textbook)}, though residuals this correlated make the gap inconclusive.`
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
  const falls = changeFactor.estimate < 1;
  const format = (factor: number): string => (falls ? formatPercent(factor, 2) : formatNumber(factor, 2));
  const isOpen = changeFactor.lower === null || changeFactor.upper === null;
  const amount = isOpen ? quoteRange(changeFactor, format) : quote(changeFactor, format);
  const size = `transmission ${falls ? `fell to ${amount} of` : `rose to ${amount} times`} its first level`;
  if (!changeTime || (changeTime.lower === null && changeTime.upper === null)) return `${size}.`;
  const when = `${changePeriod ? "starting " : ""}around ${quoteMoment(result, fit, changeTime)}`;
  return `${size}, ${when}. Reports lag infections, so the cause may be earlier.`;
}

export const hasChange = ({ specialCases }: Fit): boolean =>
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
  const { withoutDepletion } = result;
  if (!withoutDepletion) return undefined;
  const cost = isClose(withoutDepletion) ? "about as good a fit" : behind(withoutDepletion);
  return (
    `The best fit relies on susceptibles running out, which is doubtful. Without that (${withoutDepletion.model}, ` +
    `${cost}), ${describeChange(result, withoutDepletion)}`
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
  if (needed.length === 0 || fits.some(({ supported, parameters }) => supported && !parameters.order)) {
    const reason = tested.some(({ ruledOut }) => ruledOut)
      ? "other models fit as well or better"
      : "order 1, the ordinary model, is not ruled out";
    return `There is no evidence of fractional memory: ${reason}.`;
  }
  const where = needed.map(
    ({ fit }) => `${fit.model}, with order ${quote(fit.parameters.order, (order) => formatNumber(order, 2))}`,
  );
  return `Order 1 is ruled out in ${listWords(where)}. Transmission that falls over time can have the same effect.`;
}
