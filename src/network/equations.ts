import { parseDocument } from "yaml";
import { notice, type Notice } from "../errors/notice.ts";
import { countOf, formatNumber, formatPercent } from "../errors/wording.ts";
import { builtinModel, builtinModelText } from "../model/catalogue.ts";
import { findParameter } from "../model/parameters.ts";
import { parseModel } from "../model/parse-model.ts";
import { mean } from "../numerics/statistics.ts";
import { prepareSolver } from "../solve/prepare-solver.ts";
import { SolveError } from "../solve/solve-error.ts";
import type { ByState } from "./ensemble.ts";
import type { Experiment } from "./experiment.ts";
import type { NetworkExponents } from "./exponent-summary.ts";

const MODEL = "sir-power";
/** With κ near 0 and waning, S clings to 0 and solving can take far longer than the runs did. It is then given up. */
const SOLVER_STEPS = 20_000;
const POOR_MISS = 0.15;

export interface SolvedEquations extends ByState {
  parameters: Record<string, number>;
  /** The root mean square gap between its I and the runs' mean I. */
  error: number;
}

/** The runs summed up as differential equations, in which time is counted in steps. */
export interface NetworkEquations {
  /** A `sir-power` model file with the values of `power`. */
  modelFile: string;
  power: SolvedEquations;
  /** The same with both exponents 1, which is plain SIR. */
  massAction: SolvedEquations;
}

const rounded = (value: number): number => Number(value.toPrecision(6));

/** The catalogue's own file, with these values. R0 is left out: it has no meaning unless γ = 1. */
function writeModelFile(values: Record<string, number>, runs: number): string {
  const document = parseDocument(builtinModelText(MODEL));
  document.set("name", "network-power");
  document.set(
    "description",
    `${MODEL}, from the incidence of ${countOf(runs, "simulated run")} on a graph. Time is in steps.`,
  );
  document.delete("contains");
  for (const name of ["R0", "infectiousPeriod"]) document.deleteIn(["parameters", name]);
  if ("initialImmune" in values) {
    document.setIn(["parameters", "initialImmune"], document.createNode({ value: 0, min: 0 }, { flow: true }));
    document.setIn(["compartments", "S"], "population - initialInfected - initialImmune");
    document.setIn(["compartments", "R"], "initialImmune");
  }
  for (const [name, value] of Object.entries(values)) {
    document.setIn(["parameters", name, "value"], document.createNode(value));
    document.deleteIn(["parameters", name, "unit"]);
  }
  return document.toString({ lineWidth: 0 });
}

function withinBounds(name: string, value: number, concerns: Notice[]): number {
  const { min = -Infinity, max = Infinity } = findParameter(builtinModel(MODEL), name);
  const held = Math.min(max, Math.max(min, value));
  if (held !== value) {
    concerns.push(
      notice(
        "bound",
        "equations-on-bound",
        `The fitted ${name}, ${formatNumber(value)}, is outside the bounds of ${MODEL}, so the equations use ${held}.`,
        { parameter: name, value, held },
      ),
    );
  }
  return rounded(held);
}

/**
 * Turns the regressions into `sir-power`, and solves it and plain SIR beside the runs. The exponents are medians, which
 * a few tiny outbreaks cannot drag far. Given them, least squares puts the level through the centre of all fitted days.
 * Rates of α and η keep the chain's mean durations, 1/α and 1/η.
 */
export function solveEquations(
  { plan, steps, recovery, waning }: Experiment,
  { gamma, kappa, centre, runs }: NetworkExponents,
  course: ByState,
): { equations: NetworkEquations | null; concerns: Notice[] } {
  const concerns: Notice[] = [];
  const valuesFor = (infectedExponent: number, susceptibleExponent: number): Record<string, number> => {
    const logShare = centre.logS - Math.log(plan.nodes);
    const level = centre.logNewInfections - infectedExponent * centre.logI - susceptibleExponent * logShare;
    const transmission = withinBounds("transmission", Math.exp(level), concerns);
    const start = { population: plan.nodes, initialInfected: rounded(course.I[0]) };
    return {
      ...start,
      ...(course.R[0] > 0 && { initialImmune: course.R[0] }),
      transmission,
      infectedExponent,
      susceptibleExponent,
      recoveryRate: recovery,
      waningRate: waning,
    };
  };
  const power = valuesFor(
    withinBounds("infectedExponent", gamma.median, concerns),
    withinBounds("susceptibleExponent", kappa.median, concerns),
  );
  const modelFile = writeModelFile(power, runs);
  const readings = ["S", "I", "R"].map((value) => ({ value }));
  const mostSteps = SOLVER_STEPS + 10 * steps;
  const solver = prepareSolver(parseModel(modelFile), { names: Object.keys(power), readings, mostSteps });
  const solve = (parameters: Record<string, number>): SolvedEquations => {
    const [S, I, R] = solver(Object.values(parameters), [...course.I.keys()]).map((column) => [...column]);
    return { parameters, S, I, R, error: Math.sqrt(mean(I.map((count, step) => (count - course.I[step]) ** 2))) };
  };
  try {
    const equations = { modelFile, power: solve(power), massAction: solve(valuesFor(1, 1)) };
    const miss = equations.power.error / course.I.reduce((most, count) => Math.max(most, count));
    if (miss > POOR_MISS) {
      concerns.push(
        notice(
          "poor-fit",
          "equations-miss",
          `The fitted ${MODEL} model misses the runs by ${formatPercent(miss, 2)} of their peak, so it sums them up poorly.`,
          { miss },
        ),
      );
    }
    return { equations, concerns };
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    const exponents = `γ = ${formatNumber(power.infectedExponent)} and κ = ${formatNumber(power.susceptibleExponent)}`;
    return {
      equations: null,
      concerns: [
        notice("failed", "no-equations", `There are no equations: ${MODEL} could not be solved with ${exponents}.`),
      ],
    };
  }
}
