import { listWords } from "../../../errors/wording.ts";
import { inflationOf } from "../ranking.ts";
import { concernKinds, type Concern, type Fit } from "../result.ts";

export const gravestFirst = (concerns: readonly Concern[]): Concern[] =>
  concerns.toSorted((a, b) => concernKinds.indexOf(a.kind) - concernKinds.indexOf(b.kind));

const namesOf = (fits: readonly Fit[]): string => listWords(fits.map(({ model }) => model));

export const hasConcern = ({ concerns }: Fit, wanted: Concern["kind"]): boolean =>
  concerns.some(({ kind }) => kind === wanted);

/** The best model's own concerns, worded so that it is clear which model they are about. */
function concernsOfBest([{ model, concerns }, ...others]: readonly Fit[]): Concern[] {
  const depleted = others.filter((fit) => fit.converged && hasConcern(fit, "depletion"));
  const alike = depleted.length > 2 ? `${depleted.length} other models` : namesOf(depleted);
  return concerns
    .filter(({ kind }) => kind !== "model")
    .map(({ kind, message }) => {
      if (kind === "poor-fit")
        return { kind, message: message.replace(/^The model/, `Even the best model, ${model},`) };
      if (kind === "depletion")
        return {
          kind,
          message: message.replace(/^The fit/, `The best model, ${model},`) + (alike && ` The same goes for ${alike}.`),
        };
      return {
        kind,
        message: ["chance", "autocorrelation", "population"].includes(kind) ? message : `In ${model}: ${message}`,
      };
    });
}

function comparisonConcerns(fits: readonly Fit[]): Concern[] {
  const [best, ...others] = fits;
  const concerns: Concern[] = [];
  const supported = fits.filter((fit) => fit.supported);
  if (supported.length > 1) {
    const proviso = supported.some(({ deltaAic }) => (deltaAic ?? 0) >= 4)
      ? `, once ${inflationOf(best) > 1 ? "correlated residuals are" : "the shortness of the series is"} allowed for`
      : "";
    const subject =
      supported.length > 3 && supported.length === fits.length
        ? `The ${fits.length} models`
        : `The models ${namesOf(supported)}`;
    concerns.push({
      kind: "indistinguishable",
      message: `${subject} cannot be told apart by these data${proviso}. Do not choose among them by rank.`,
    });
  }
  const depleted = others.filter((fit) => fit.converged && hasConcern(fit, "depletion"));
  if (depleted.length > 0 && !hasConcern(best, "depletion")) {
    const [verb, their] = depleted.length > 1 ? ["explain", "their"] : ["explains", "its"];
    const message =
      `${depleted.length > 3 ? `${depleted.length} of the other models` : namesOf(depleted)} ${verb} the decline by running out of susceptibles, at an implausible reporting ` +
      `fraction or with few people immune. If control measures caused the decline, do not use ${their} R0, peak or final size.`;
    concerns.push({ kind: "depletion", message });
  }
  return concerns;
}

/** What to say at the top of a result, about the best fit, the ranking and the data. A lone fit says all that it has. */
export function overallConcerns(fits: readonly Fit[], aboutData: readonly Concern[]): Concern[] {
  const [best] = fits;
  if (fits.length === 1) return gravestFirst([...best.concerns, ...aboutData]);
  if (!best.converged)
    return [
      {
        kind: "failed",
        message: "No model converged, so none is ranked. Try --starts 30, or fix parameters with --set.",
      },
      ...aboutData,
    ];
  const failed = fits.filter(({ converged }) => !converged);
  const left: Concern[] =
    failed.length > 0
      ? [{ kind: "model", message: `Not ranked: ${namesOf(failed)}. The reason is given with each.` }]
      : [];
  return gravestFirst([...concernsOfBest(fits), ...comparisonConcerns(fits), ...aboutData, ...left]);
}
