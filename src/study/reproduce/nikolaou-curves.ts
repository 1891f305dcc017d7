import { builtinModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import { parseModel } from "../../model/parse-model.ts";
import { simulate, type Simulation } from "../../solve/simulate.ts";
import { compareClaim, compareRange, type Comparison } from "./comparison.ts";
import type { Curve, Panel, Part } from "./part.ts";

export const PERIOD = 8.4;
export const SIR_FORMS = ["sir", "sir-pade1", "sir-pade2", "sir-delay"];
const PRESYMPTOMATIC_PERIOD = 5.1;
const FIRST_CASES = { population: 1, initialInfected: 1e-3 };
const SHAPES = [1, 2, 4, 8, 32];
const STEPS = 200;

export interface OutbreakCurves {
  /** Figure 1. */
  textbook: Curve[];
  /** Figure 3. */
  laws: { cumulative: Curve[]; density: Curve[] };
  /** Figure 4. */
  byShape: Curve[];
  /** Figure 5. */
  byR0: Panel[];
  /** Figure 9. */
  stepResponses: Curve[];
  /** Figure 10. */
  removal: Panel[];
  fractions: Panel[];
  /** Figure 11. */
  presymptomatic: Panel[];
}

/** The first-order Padé model with the paper's repair for large R0: recoveries may not be negative. */
const CLIPPED_PADE = `
parameters: { population: 1, initialInfected: 1e-3, R0: 5, infectiousPeriod: ${PERIOD} }
compartments: { S: population - initialInfected, I: initialInfected, R: 0 }
define: { infections: R0 / infectiousPeriod * S * I / population }
flows:
  infection: { from: S, to: I, rate: infections }
  recovery: { from: I, to: R, rate: "max(2 * I / infectiousPeriod - infections, 0)" }
observe: { incidence: infection, prevalence: I }`;

function solve(model: string | Model, parameters: Record<string, number>, until: number): Simulation {
  const chosen = typeof model === "string" ? builtinModel(model) : model;
  return simulate(chosen, {
    parameters: { ...FIRST_CASES, infectiousPeriod: PERIOD, ...parameters },
    until,
    every: until / STEPS,
    tolerance: 1e-6,
  });
}

/** Long enough for the slowest of the models to pass its peak. */
const spanFor = (R0: number): number => Math.round(PERIOD * (3 + 8 / (R0 - 1)));
const infectious = (name: string, { time, states }: Simulation): Curve => ({ name, x: time, y: states.I });
const fractionsOf = ({ time, states }: Simulation): Curve[] =>
  ["S", "I", "R"].map((name) => ({ name: name.toLowerCase(), x: time, y: states[name] }));
const peakOf = ({ summary }: Simulation): number => summary.peak ?? NaN;

/** The outflow of a compartment with this law: under a steady inflow it is the law's distribution, and for one cohort its density. */
function outflow(name: string, law: string, feed: "steady" | "cohort"): Curve {
  const model = parseModel(`{ compartments: { A: ${feed === "cohort" ? 1 : 0}, B: 1 }, flows: {
    enter: { to: A, rate: ${feed === "steady" ? 1 : 0} }, leave: { from: A, to: B, after: "${law}" } } }`);
  const { time, flows } = simulate(model, { until: 3, every: 0.0125 });
  return { name, x: time, y: flows.leave };
}

function formsAt(R0: number): Panel {
  const curves = SIR_FORMS.map((name) => infectious(name, solve(name, { R0 }, spanFor(R0))));
  if (R0 >= 5) curves.push(infectious("sir-pade1, clipped", solve(parseModel(CLIPPED_PADE), { R0 }, spanFor(R0))));
  return { setting: `R0 = ${R0}`, curves };
}

/** Recoveries per infectious person, times the period, while enough are infectious for the ratio to mean something. */
function removalRates(name: string): Panel {
  const curves = [1.1, 1.25, 1.5, 2].map((R0): Curve => {
    const { time, states, flows } = solve(name, { R0 }, 200);
    return {
      name: `R0 = ${R0}`,
      x: time,
      y: states.I.map((ill, i) => (ill > 2e-4 ? (PERIOD * flows.recovery[i]) / ill : null)),
    };
  });
  return { setting: name, curves };
}

function solvePresymptomatic(form: string, R0: number, until: number): Simulation {
  const transmission = R0 / PERIOD;
  const parameters = {
    presymptomaticPeriod: PRESYMPTOMATIC_PERIOD,
    presymptomaticTransmission: transmission,
    symptomaticTransmission: transmission,
  };
  return solve(form.replace("sir", "spir"), parameters, until);
}

/** Table 1's note: at equal transmissions, p + i behaves as the i of the matching SIR form. */
function compareReduction(form: string): Comparison {
  const { states } = solvePresymptomatic(form, 2, spanFor(2));
  const ratio =
    Math.max(...states.I.map((ill, i) => ill + states.P[i])) / Math.max(...solve(form, { R0: 2 }, spanFor(2)).states.I);
  const reason =
    form === "sir" ? "Two exponential stages are less variable than one, so the outbreak is sharper." : undefined;
  return compareRange(
    "Table 1",
    `${form.replace("sir", "spir")}: peak of p + i over that of ${form}, R0 = 2`,
    [1, 1],
    [ratio],
    { slack: 0.05, reason },
  );
}

function compareShapes(): Comparison {
  const [one, four, fixed] = [
    solve("sir", { R0: 2 }, 100),
    solve("sir-erlang", { R0: 2, stages: 4 }, 100),
    solve("sir-delay", { R0: 2 }, 100),
  ].map(peakOf);
  return compareClaim("Figure 4", "peak at n = 4, between n = 1 and n = ∞, R0 = 2", {
    printed: "nearer n = ∞",
    computed: `${four.toFixed(3)}, between ${one.toFixed(3)} and ${fixed.toFixed(3)}`,
    rule: "nearer",
    agrees: fixed - four < four - one,
  });
}

function compareFinalSizes(source: string, what: string, runs: Simulation[]): Comparison {
  const sizes = runs.map(({ states }) => 1 - states.S[STEPS]);
  return compareRange(
    source,
    `${what}: final size over the first model's, R0 = 2`,
    [1, 1],
    sizes.map((size) => size / sizes[0]),
    { slack: 0.005 },
  );
}

export const outbreakCurves: Part<OutbreakCurves> = {
  covers: "figures 1 (top), 3-5 and 9-11, and table 1",
  needs: [],
  compute() {
    const gammas = (feed: "steady" | "cohort"): Curve[] =>
      SHAPES.map((n) => outflow(`n = ${n}`, `erlang(1, ${n})`, feed));
    const laws = {
      sir: "exponential(1)",
      "sir-pade1": "pade(1, 1)",
      "sir-pade2": "pade(1, 2)",
      "sir-delay": "fixed(1)",
    };
    const figures: OutbreakCurves = {
      textbook: fractionsOf(solve("sir", { R0: 2 }, 130)),
      laws: { cumulative: [...gammas("steady"), outflow("n = ∞", "fixed(1)", "steady")], density: gammas("cohort") },
      byShape: [
        ...SHAPES.map((stages) => infectious(`n = ${stages}`, solve("sir-erlang", { R0: 2, stages }, 100))),
        infectious("n = ∞", solve("sir-delay", { R0: 2 }, 100)),
      ],
      byR0: [1.2, 1.5, 2, 3, 5, 6].map(formsAt),
      stepResponses: Object.entries(laws).map(([name, law]) => outflow(name, law, "steady")),
      removal: ["sir-pade1", "sir-pade2"].map(removalRates),
      fractions: ["sir", "sir-pade1", "sir-pade2"].map((name) => ({
        setting: name,
        curves: fractionsOf(solve(name, { R0: 1.5 }, 200)),
      })),
      presymptomatic: [1.2, 1.5, 2, 3].map((R0) => ({
        setting: `R0 = ${R0}`,
        curves: SIR_FORMS.map((form) =>
          infectious(form.replace("sir", "spir"), solvePresymptomatic(form, R0, spanFor(R0))),
        ),
      })),
    };
    const overshoot = peakOf(solve("sir-pade1", { R0: 6 }, spanFor(6)));
    const comparisons = [
      compareShapes(),
      compareClaim("Figure 5", "peak of sir-pade1 at R0 = 6", {
        printed: "above 1",
        computed: overshoot.toFixed(3),
        rule: "above 1",
        agrees: overshoot > 1,
      }),
      compareFinalSizes(
        "Equation 14",
        "four SIR forms",
        SIR_FORMS.map((form) => solve(form, { R0: 2 }, 400)),
      ),
      compareFinalSizes(
        "Table 1",
        "four SPIR forms",
        SIR_FORMS.map((form) => solvePresymptomatic(form, 2, 400)),
      ),
      ...SIR_FORMS.map(compareReduction),
    ];
    return { figures, comparisons };
  },
};
