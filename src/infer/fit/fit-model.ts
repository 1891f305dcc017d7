import { InputError } from "../../errors/input-error.ts";
import { noticed } from "../../errors/notice.ts";
import type { Model } from "../../model/model.ts";
import { fitWithDrift, hasDrift } from "../drift/fit.ts";
import { driftRow } from "../drift/row.ts";
import { widenedCovariance } from "../methods/widening.ts";
import { observationAt } from "../target/problem.ts";
import { chanceOf, countsPeople } from "./chance.ts";
import { careConcerns, withoutRepeats } from "./concerns/care.ts";
import { depletionConcerns } from "./concerns/depletion.ts";
import { identifiabilityConcerns } from "./concerns/identifiability.ts";
import { assumptionConcerns } from "./concerns/inputs.ts";
import { misfitConcerns } from "./concerns/misfit.ts";
import { pairingConcerns } from "./concerns/pairing.ts";
import { chanceConcerns, intervalWithChance } from "./concerns/randomness.ts";
import { curvesOf, expectedValues } from "./curves.ts";
import { parameterEstimates } from "./intervals.ts";
import { findOptimum, type Fitting, type Optimum } from "./optimum.ts";
import { outcomesOf } from "./outcomes.ts";
import { informationCriteria } from "./ranking.ts";
import type { Fit } from "./result.ts";
import { failedFit, fixedValues, NOT_CONVERGED, specialCasesOf } from "./row.ts";
import { uncertaintyOf } from "./uncertainty.ts";
import { parameterCountOf } from "../target/unknowns.ts";

function describe(optimum: Optimum, { data, options }: Fitting): Fit {
  const { problem, point, logLikelihood, converged, profiles } = optimum;
  const { model } = problem;
  const parameterCount = parameterCountOf(problem);
  const chance = chanceOf(optimum);
  // A bootstrap simulates chance itself, and a posterior says that it leaves it out.
  const allowed = (options.method ?? "likelihood") === "likelihood" && countsPeople(data) ? chance : undefined;
  const parameters = parameterEstimates(optimum, allowed?.shifts);
  const specialCases = specialCasesOf(model, parameters);
  const fixed = fixedValues(model, problem, problem.parametersAt(point));
  const { expected, sumOfSquares } = expectedValues(optimum);
  const uncertainty = profiles ? uncertaintyOf(problem, profiles, allowed?.anchored) : null;
  // The band is about this outbreak, whose chance the curve has absorbed.
  const curves = curvesOf(optimum, expected, profiles && widenedCovariance(profiles.region));
  const { outcomes, reasons } = profiles
    ? outcomesOf(optimum, profiles, parameters, allowed?.anchored)
    : { outcomes: null, reasons: [] };
  const withChance = intervalWithChance(optimum, chance);
  const concerns = [
    ...(converged ? [] : [NOT_CONVERGED]),
    ...data.streams.flatMap((stream, index) => {
      const label = data.streams.length > 1 ? ` ${stream.series.name ?? `series ${index + 1}`}` : "";
      return misfitConcerns(stream, curves[index], problem.spreadAt(point, index), label, {
        isSevere: problem.care?.gated[index],
      });
    }),
    ...pairingConcerns(problem),
    ...(problem.care ? careConcerns(problem.care, data.streams, { curves, fixed }, false) : []),
    ...depletionConcerns(optimum, parameters),
    ...(allowed ? [] : chanceConcerns(withChance)),
    ...identifiabilityConcerns(optimum, { parameters, specialCases }),
    ...assumptionConcerns(optimum, fixed, expected, options),
    ...reasons,
  ];
  return {
    ...failedFit(model, ""),
    converged,
    parameters,
    fixed,
    parameterCount,
    logLikelihood,
    ...informationCriteria(logLikelihood, parameterCount, data.count),
    sumOfSquares,
    outcomes,
    withChance,
    specialCases,
    curves,
    observation: observationAt(problem, point),
    uncertainty,
    tie:
      problem.tied && options.generationTime
        ? { parameter: problem.tied, generationTime: options.generationTime }
        : null,
    ...noticed(problem.care ? withoutRepeats(concerns) : concerns),
  };
}

/** One model's row, not yet ranked. A model that does not suit the data or the options gives a row with the reason. */
export function fitModel(model: Model, fitting: Fitting): Fit {
  try {
    const { data, options } = fitting;
    if (hasDrift(model, options)) return driftRow(fitWithDrift(model, data, options), options);
    return describe(findOptimum(model, fitting), fitting);
  } catch (error) {
    if (error instanceof InputError) return failedFit(model, error.text);
    throw error;
  }
}
