import type { Fit, FitResult } from "../../../infer/fit/result.ts";
import type { Posterior, Sample } from "../../../infer/sample/sample.ts";
import { fromModelDocument } from "../../../model/model-document.ts";
import { roleOf } from "../../../model/parameter-roles.ts";
import { quantile } from "../../../numerics/statistics.ts";
import type { Axis, Chart, Mark } from "../../chart.ts";
import { outcomeLabels } from "./tables.ts";

const MOST_PAIRED = 5;
const MOST_DOTS = 600;
const MOST_TRACED = 250;
const BINS = 30;
/** Draws that span more than this ratio get a log axis. */
const WIDEST_LINEAR_RATIO = 20;

function axisFor(label: string, draws: number[]): Axis {
  const [low, high] = [quantile(draws, 0), quantile(draws, 1)];
  return low > 0 && high > WIDEST_LINEAR_RATIO * low ? { label: `${label} (log scale)`, scale: "log" } : { label };
}

function thinned(values: number[], most: number): number[] {
  const stride = Math.ceil(values.length / most);
  return values.filter((_, index) => index % stride === 0);
}

/** Each parameter's draws in order, a line for each chain. */
export function traceCharts({ draws, chains, diagnostics }: Posterior): Chart[] {
  return Object.entries(draws).map(([name, values]) => {
    const length = values.length / chains;
    const x = thinned(
      Array.from({ length }, (_, draw) => draw + 1),
      MOST_TRACED,
    );
    const lineOf = (chain: number): Mark => ({
      type: "line",
      x,
      y: x.map((draw) => values[chain * length + draw - 1]),
      color: chain,
      thin: true,
      opacity: 0.7,
    });
    return {
      title: `Trace of ${name} (R-hat ${diagnostics[name].rHat?.toFixed(3) ?? "undefined"})`,
      x: { label: "Draw, in a colour for each chain" },
      y: axisFor(name, values),
      aspect: 0.4,
      marks: Array.from({ length: chains }, (_, chain) => lineOf(chain)),
    };
  });
}

/** The draws of each two parameters against each other, leaving out the noise's own. */
export function pairCharts({ draws }: Sample, { definition }: Fit): Chart[] {
  const model = fromModelDocument(definition);
  const all = Object.keys(draws);
  const isOfModel = (name: string): boolean => model.parameters.some((parameter) => parameter.name === name);
  const shaping = all.filter((name) => isOfModel(name) || !/^(dispersion|sigma)\d*$/.test(name));
  const names = (
    shaping.length < 2
      ? all
      : shaping.length > MOST_PAIRED
        ? shaping.filter((name) => roleOf(model, name) !== "seed")
        : shaping
  ).slice(0, MOST_PAIRED);
  return names.flatMap((across, index) =>
    names.slice(index + 1).map((up): Chart => ({
      title: `${up} against ${across}`,
      x: axisFor(across, draws[across]),
      y: axisFor(up, draws[up]),
      marks: [
        {
          type: "points",
          x: thinned(draws[across], MOST_DOTS),
          y: thinned(draws[up], MOST_DOTS),
          color: 0,
          radius: 1.6,
          opacity: 0.4,
        },
      ],
    })),
  );
}

/** Histograms of the peak and the final size, over all but the furthest 1% of the draws. */
export function outcomeHistograms(result: FitResult, { sample, outcomes }: Fit): Chart[] {
  return (["peak", "finalSize"] as const).flatMap((name): Chart[] => {
    const values = sample?.outcomes[name]?.filter((value) => value !== null) ?? [];
    const [low, high] = [quantile(values, 0.005), quantile(values, 0.995)];
    if (!(high - low > 1e-6 * high)) return [];
    // Whole numbers get bins that each hold equally many of them.
    const areWhole = values.every(Number.isInteger);
    const first = areWhole ? Math.floor(low) - 0.5 : low;
    const width = areWhole ? Math.ceil((high - first) / BINS) : (high - low) / BINS;
    const length = areWhole ? Math.ceil((high - first) / width) : BINS;
    const x = Array.from({ length }, (_, bin) => first + (bin + 0.5) * width);
    const y = x.map((centre) => values.filter((value) => Math.abs(value - centre) <= width / 2).length);
    const ends = [outcomes?.[name]?.lower, outcomes?.[name]?.upper].flatMap((end): Mark[] =>
      typeof end === "number" ? [{ type: "rule", x: end }] : [],
    );
    const label = outcomeLabels(result)[name];
    return [
      {
        title: `${label}, with its 95% interval`,
        x: { label },
        y: { label: "Draws", min: 0 },
        aspect: 0.5,
        marks: [{ type: "bars", x, y, color: 0 }, ...ends],
      },
    ];
  });
}
