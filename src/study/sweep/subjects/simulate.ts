import { checkNumber } from "../../../errors/checks.ts";
import { InputError } from "../../../errors/input-error.ts";
import { notice, type Notice } from "../../../errors/notice.ts";
import { option } from "../../../errors/option.ts";
import { savedCode } from "../../../errors/saved-notices.ts";
import type { Model } from "../../../model/model.ts";
import { resolveParameters, type Values } from "../../../model/parameters.ts";
import { mean } from "../../../numerics/statistics.ts";
import { DEFAULT_SPAN } from "../../../solve/output-times.ts";
import type { Cycle } from "../../../solve/reproduction.ts";
import { simulate, type SimulateOptions } from "../../../solve/simulate.ts";
import { simulateStochastic, type StochasticOptions } from "../../../solve/stochastic/simulate-stochastic.ts";
import type { Reading, Subject } from "../subject.ts";
import { checkCaseNames, checkParameterNames, parameterNames } from "./cases.ts";

/** Factors are parameters. With several models, a name applies to those that have it. */
export interface SimulateSweepSubject {
  of: "simulate";
  models: Model[];
  /** With `stochastic`, each point is an ensemble of random runs. */
  options?: Omit<SimulateOptions, "every"> &
    Pick<StochasticOptions, "runs" | "method" | "step"> & { stochastic?: boolean };
}

function checkKindOfRun(options: NonNullable<SimulateSweepSubject["options"]>): void {
  const idle = (["runs", "method", "step"] as const).find((name) => options[name] !== undefined);
  if (!options.stochastic && idle)
    throw new InputError(`${option(idle)} applies to random runs. Add ${option("stochastic")}.`);
  if (options.stochastic && options.tolerance !== undefined)
    throw new InputError(`A random run has no ${option("tolerance")}. For closer results, raise ${option("runs")}.`);
}

const cycleConcerns = ({ generationsInCycle: steps }: Cycle): Notice[] =>
  steps === undefined
    ? []
    : [
        notice(
          "model",
          "per-generation",
          `R0 is per generation. From host to host it is that to the power of ${steps}.`,
        ),
      ];

async function ensembleReading(model: Model, options: StochasticOptions): Promise<Reading> {
  const { summary, outbreakSizes, warnings } = await simulateStochastic(model, options);
  const { diesOut, peak, peakTime, finalSize, R0 } = summary;
  return {
    outputs: { diesOut, meanInfections: mean(outbreakSizes), peak, peakTime, finalSize, R0 },
    concerns: [...warnings.map((message) => notice("model", savedCode(message), message)), ...cycleConcerns(summary)],
  };
}

/** Every point has the same seed, so a row equals `simulateStochastic` with its values. */
export function simulateSubject({ models, options = {} }: SimulateSweepSubject, seed: number): Subject {
  const { parameters: fixed = {}, until, tolerance, stochastic = false, runs, method, step } = options;
  checkKindOfRun(options);
  checkCaseNames(
    "model",
    models.map(({ name }) => name),
  );
  const valuesFor = (model: Model, varied: Values): Values => {
    const own: Record<string, number> = {};
    for (const { name } of model.parameters) {
      if (Object.hasOwn(varied, name)) own[name] = varied[name];
      else if (Object.hasOwn(fixed, name)) own[name] = fixed[name];
    }
    return own;
  };
  return {
    cases: models.map(({ name }) => ({ model: name })),
    heavy: false,
    random: stochastic,
    check(values) {
      checkParameterNames(parameterNames(models), fixed, values);
      for (const model of models) {
        resolveParameters(model, valuesFor(model, values));
        if (until !== undefined) checkNumber(option("until"), until, { above: model.start });
      }
    },
    run(caseIndex, values) {
      const model = models[caseIndex];
      // The summary comes from the whole solution, so the ends are the only output times needed.
      const every = until === undefined ? DEFAULT_SPAN : until - model.start;
      const setting = { parameters: valuesFor(model, values), until, every };
      if (stochastic) return ensembleReading(model, { ...setting, runs, method, step, seed }).then((one) => [one]);
      const { summary, concerns } = simulate(model, { ...setting, tolerance });
      const { peak, peakTime, finalSize, R0 } = summary;
      return [{ outputs: { peak, peakTime, finalSize, R0 }, concerns: [...concerns, ...cycleConcerns(summary)] }];
    },
  };
}
