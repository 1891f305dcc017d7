import { simulateNetwork } from "../../network/simulate-network.ts";
import { sweepNetwork, type NetworkSweepResult, type NetworkSweepOptions } from "../../network/sweep-network.ts";
import { compareClaim, compareRange, describeRange, type Comparison } from "./comparison.ts";
import type { Context, Curve, Part } from "./part.ts";
import { paperEpidemic } from "./taghvaei-printed.ts";

const MIXTURE = { graph: "mixture", transmission: 0.3, recovery: 0.1 } as const;
const NEAREST = [4, 5, 6, 7, 8, 9, 10];
const LONG_EDGES = [0, 100, 200, 300, 400, 500, 600, 700];
/** γ counts as unaffected by a setting if it moves by less than this. */
const SMALL_CHANGE = 0.1;

export interface GraphSweeps {
  /** Figure 7. */
  recovery: NetworkSweepResult;
  transmission: NetworkSweepResult;
  /** Figure 10. */
  nearest: NetworkSweepResult;
  longEdges: NetworkSweepResult;
  /** Figure 9 and the preprint's figure 7: new infections against those infected, in one run for each graph. */
  singleRuns: { nearest: Curve[]; longEdges: Curve[] };
  preprintRuns: { nearest: Curve[]; longEdges: Curve[] };
}

function gammasOf({ points }: NetworkSweepResult): number[] {
  return points.flatMap(({ exponents }) => exponents?.gamma.mean ?? []);
}

function singleRuns(option: "nearest" | "longEdges", values: number[], { seed }: Context): Promise<Curve[]> {
  const oneRun = async (value: number): Promise<Curve> => {
    const [run] = (await simulateNetwork({ ...paperEpidemic, ...MIXTURE, [option]: value, runs: 1, seed })).keptRuns;
    const gamma = run.fits?.free.gamma.toFixed(2) ?? "none";
    return {
      name: `${option === "nearest" ? "k" : "m"} = ${value}: γ ${gamma}`,
      x: run.I.slice(1),
      y: run.newInfections.slice(1),
    };
  };
  return Promise.all(values.map(oneRun));
}

function compareEffect(source: string, setting: string, sweep: NetworkSweepResult, matters: boolean): Comparison {
  const gammas = gammasOf(sweep);
  return compareClaim(source, `mean γ as ${setting} varies`, {
    printed: matters ? "changes" : "barely changes",
    computed: describeRange(gammas),
    rule: `range ${matters ? "above" : "below"} ${SMALL_CHANGE}`,
    agrees: Math.max(...gammas) - Math.min(...gammas) > SMALL_CHANGE === matters,
  });
}

export const graphSweeps: Part<GraphSweeps> = {
  covers: "figures 7, 9 and 10, and the preprint's figure 7",
  needs: [],
  async compute(context) {
    const { seed, runs, control } = context;
    const sweep = (options: NetworkSweepOptions): Promise<NetworkSweepResult> =>
      sweepNetwork({ ...paperEpidemic, seed, runs, ...options }, control);
    const figures: GraphSweeps = {
      recovery: await sweep({ transmission: 0.3, vary: { recovery: [0.01, 0.05, 0.1, 0.15, 0.2, 0.25] } }),
      transmission: await sweep({ recovery: 0.1, vary: { transmission: [0.2, 0.25, 0.3, 0.35, 0.4, 0.5] } }),
      nearest: await sweep({ ...MIXTURE, vary: { nearest: NEAREST } }),
      longEdges: await sweep({ ...MIXTURE, vary: { longEdges: LONG_EDGES } }),
      singleRuns: {
        nearest: await singleRuns("nearest", NEAREST, context),
        longEdges: await singleRuns("longEdges", LONG_EDGES, context),
      },
      preprintRuns: {
        nearest: await singleRuns("nearest", [4, 5, 6, 8, 10], context),
        longEdges: await singleRuns("longEdges", [0, 200, 500, 1000], context),
      },
    };
    const comparisons = [
      compareEffect("Figure 7a", "α", figures.recovery, true),
      compareEffect("Figure 7b", "β", figures.transmission, false),
      compareEffect("Figure 10a", "k", figures.nearest, false),
      compareRange("Figure 10b", "mean γ with 700 random edges", [1, 1], gammasOf(figures.longEdges).slice(-1), {
        slack: 0.05,
      }),
      compareRange("Preprint figure 7", "mean γ for k from 4 to 10", [0.63, 0.73], gammasOf(figures.nearest), {
        slack: 0.05,
      }),
    ];
    return { figures, comparisons };
  },
};
