import { numberColumn, readTable } from "../../data/table/read-table.ts";
import { durations, type DurationsResult } from "../../infer/durations/durations.ts";
import { builtinModel } from "../../model/catalogue.ts";
import { mittagLefflerLaw } from "../../numerics/distributions/mittag-leffler.ts";
import { randomStream } from "../../numerics/random.ts";
import { simulate, type Simulation } from "../../solve/simulate.ts";
import { compareClaim, compareNumber, type Comparison } from "./comparison.ts";
import type { Curve, Part } from "./part.ts";

const FRACTIONAL = ["sir-fractional-infectivity", "sir-fractional-recovery", "sir-caputo"];
/** Births equal deaths, so a model that keeps its flux balance keeps its population. */
const SETTINGS = {
  population: 1,
  initialInfected: 1e-3,
  R0: 3,
  infectiousPeriod: 8.4,
  birthRate: 0.002,
  deathRate: 0.002,
};
const ORDER = 0.8;
const SOLVER_ERROR = 1e-3;
const PRINTED_LAW = { order: "0.874", scale: "8.351" };
const SIMULATED_DURATIONS = 2000;
const FOLLOW_UP = 60;

export interface FractionalModels {
  infectious: Curve[];
  susceptible: Curve[];
  /** S + I + R. */
  totals: Curve[];
}

function solve(name: string, orders: Record<string, number>): Simulation {
  return simulate(builtinModel(name), { parameters: { ...SETTINGS, ...orders }, until: 200 });
}

const atOrder = (name: string, order: number): Simulation =>
  solve(name, name === "sir-caputo" ? { orderI: order } : { order });
const totalOf = ({ states: { S, I, R } }: Simulation): number[] => S.map((count, i) => count + I[i] + R[i]);
const largestGap = (a: number[], b: number[]): number => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

function compareGap(source: string, quantity: string, printed: string, gap: number, vanishes: boolean): Comparison {
  const rule = `${vanishes ? "below" : "above"} ${SOLVER_ERROR} of the population`;
  return compareClaim(source, quantity, {
    printed,
    computed: gap < 1e-6 ? "below 1e-6" : gap.toPrecision(2),
    rule,
    agrees: gap < SOLVER_ERROR === vanishes,
  });
}

export const fractionalModels: Part<FractionalModels> = {
  covers: "the three fractional models and their flux balance",
  needs: [],
  compute() {
    const standard = solve("sir-vital", {});
    const runs = FRACTIONAL.map((name) => atOrder(name, ORDER));
    const unequal = [
      { orderS: 0.9, orderI: 0.8, orderR: 0.7 },
      { orderS: 0.7, orderI: 0.8, orderR: 0.9 },
    ].map((orders) => ({
      ...solve("sir-caputo", orders),
      model: `sir-caputo, orders ${Object.values(orders).join(", ")}`,
    }));
    const curves = (chosen: Simulation[], values: (run: Simulation) => number[]): Curve[] =>
      chosen.map((run) => ({ name: run.model, x: run.time, y: values(run) }));
    const drift = (run: Simulation): number => largestGap(totalOf(run), totalOf(standard));
    return {
      figures: {
        infectious: curves([...runs, standard], ({ states }) => states.I),
        susceptible: curves([...runs, standard], ({ states }) => states.S),
        totals: curves([...runs, ...unequal], totalOf),
      },
      comparisons: [
        ...FRACTIONAL.map((name) =>
          compareGap(
            "Slides",
            `${name} at order 1: largest gap from sir-vital`,
            "recovers SIR",
            largestGap(atOrder(name, 1).states.I, standard.states.I),
            true,
          ),
        ),
        ...runs.map((run) =>
          compareGap("Slides", `${run.model} at order ${ORDER}: people lost or made`, "none", drift(run), true),
        ),
        ...unequal.map((run) =>
          compareGap("Slides", `${run.model}: people lost or made`, "balance is lost", drift(run), false),
        ),
      ],
    };
  },
};

export const simulatedClearance: Part<DurationsResult> = {
  covers: "the Mittag-Leffler survival fit, on simulated durations",
  needs: [],
  compute({ seed }) {
    const law = mittagLefflerLaw(Number(PRINTED_LAW.scale), Number(PRINTED_LAW.order));
    const random = randomStream(seed);
    const times = Array.from({ length: SIMULATED_DURATIONS }, () => law.sample(random));
    const figures = durations(times.map((time) => (time > FOLLOW_UP ? { lower: FOLLOW_UP, upper: null } : time)));
    const fitted = figures.fits.find(({ distribution }) => distribution === "mittag-leffler")?.parameters;
    const comparisons = Object.entries(PRINTED_LAW).map(([name, printed]) => {
      const { estimate, lower, upper } = fitted?.[name] ?? {};
      const standardError = ((upper ?? 0) - (lower ?? 0)) / 3.92;
      return compareNumber("HPV figure", `${name}, from durations simulated at the printed values`, printed, estimate, {
        standardError,
      });
    });
    return { figures, comparisons };
  },
};

export const observedClearance: Part<DurationsResult, "hpv"> = {
  covers: "the Mittag-Leffler survival fit, on another study's HPV data",
  needs: ["hpv"],
  async compute({ data }) {
    const table = await readTable(data.hpv);
    const uppers = numberColumn(table, "T_UPPER");
    return {
      figures: durations(
        numberColumn(table, "T_LOWER").map((lower, row) => ({ lower: lower ?? 0, upper: uppers[row] })),
      ),
      comparisons: [],
    };
  },
};
