import { formatNumber } from "../../errors/wording.ts";
import { variants, type ByVariant } from "../../network/exponents.ts";
import type { Snapshots } from "../../network/snapshots.ts";
import type { SavedNetwork } from "../../study/saved-results.ts";
import type { Chart, Mark } from "../chart.ts";

const MOST_RUNS_DRAWN = 20;

export const undrawnEdges = "Long edges are not drawn.";

/** In the order of their numbers. Where some nodes start immune, R holds more than those who recovered. */
export function statesOf(startsImmune = false): { key: "S" | "I" | "R"; name: string; color: number }[] {
  return [
    { key: "S", name: "susceptible", color: 0 },
    { key: "I", name: "infected", color: 1 },
    { key: "R", name: startsImmune ? "immune or recovered" : "recovered", color: 2 },
  ];
}

export const variantNames: ByVariant<string> = {
  free: "γ and κ free",
  kappa1: "κ = 1",
  gamma1: "γ = 1",
  massAction: "mass action",
};

function distancingSpan({ settings: { distancingFrom, distancingTo } }: SavedNetwork): Mark[] {
  if (distancingFrom === undefined || distancingTo === undefined) return [];
  return [{ type: "span", from: Number(distancingFrom) - 1, to: Number(distancingTo), label: "distancing" }];
}

export function statesChart(result: SavedNetwork): Chart {
  const { mean, band } = result;
  const x = [...mean.S.keys()];
  const states = statesOf(mean.R[0] > 0);
  return {
    title: "Nodes in each state",
    caption: band.runs > 1 ? "Lines are means. Bands hold the middle 95% of runs." : undefined,
    x: { label: "Step" },
    y: { label: "Nodes", min: 0 },
    marks: [
      ...distancingSpan(result),
      ...states.map(({ key, name, color }): Mark => ({
        type: "band",
        name,
        color,
        x,
        lower: band.lower[key],
        upper: band.upper[key],
      })),
      ...states.map(({ key, name, color }): Mark => ({ type: "line", name, color, x, y: mean[key] })),
    ],
  };
}

/** New infections against those infected, with the four regressions. */
export function incidenceChart({ keptRuns, meanRunFits, settings: { lag } }: SavedNetwork): Chart | undefined {
  if (!meanRunFits) return undefined;
  const shown = keptRuns.slice(0, MOST_RUNS_DRAWN);
  const x = shown.flatMap(({ I }) => I.slice(1 - lag, I.length - lag));
  const y = shown.flatMap(({ newInfections }) => newInfections.slice(1));
  return {
    title: "New infections against the number infected",
    caption: `Points are the steps of the first ${formatNumber(shown.length)} runs. Lines use each regression's mean exponents, along the mean run.`,
    x: { label: lag === 0 ? "Infected" : "Infected one step before", scale: "log" },
    y: { label: "New infections", scale: "log" },
    marks: [
      { type: "points", name: "runs", color: "muted", opacity: 0.45, radius: 1.8, x, y },
      ...variants.map((variant, color): Mark => ({
        type: "line",
        name: variantNames[variant],
        color,
        x: meanRunFits.I,
        y: meanRunFits.newInfections[variant],
        dashed: variant !== "free",
      })),
    ],
  };
}

export function equationsChart({ equations, mean, band }: SavedNetwork): Chart | undefined {
  if (!equations) return undefined;
  const x = [...mean.I.keys()];
  return {
    title: "The runs, and equations fitted to their incidence",
    caption: "Both equations take their rates from the regressions. Neither was fitted to this curve.",
    x: { label: "Step" },
    y: { label: "Infected", min: 0 },
    marks: [
      { type: "band", name: "runs", color: "ink", x, lower: band.lower.I, upper: band.upper.I },
      { type: "line", name: "runs", color: "ink", x, y: mean.I },
      { type: "line", name: "sir-power", color: 0, x, y: equations.power.I },
      { type: "line", name: "plain SIR", color: 3, x, y: equations.massAction.I, dashed: true },
    ],
  };
}

function snapshotMarks(snapshots: Snapshots, states: number[]): Mark[] {
  const kinds = statesOf(snapshots.startsImmune);
  if (snapshots.form === "cells") {
    const legend = kinds.map(({ name, color }) => ({ name, color, opacity: name === "susceptible" ? 0.25 : 1 }));
    return [{ type: "cells", columns: snapshots.columns, cells: states, legend }];
  }
  const { x, y, edges } = snapshots;
  const segments = (values: number[]): (number | null)[] =>
    edges.flatMap((node, end) => (end % 2 ? [values[node], null] : values[node]));
  const radius = states.length > 300 ? 2.2 : 4;
  return [
    { type: "line", color: "muted", opacity: 0.35, thin: true, x: segments(x), y: segments(y) },
    ...kinds.map(({ name, color }, state): Mark => {
      const inState = (_: number, node: number): boolean => states[node] === state;
      return { type: "points", name, color, radius, x: x.filter(inState), y: y.filter(inState) };
    }),
  ];
}

export function snapshotCharts(snapshots: Snapshots | null): Chart[] {
  if (!snapshots) return [];
  return snapshots.frames.map(({ step, states }) => ({
    title: `The first run at step ${step}`,
    x: { label: "" },
    y: { label: "" },
    caption:
      snapshots.form === "cells" && snapshots.merged
        ? "Each cell shows the commonest state among its nodes."
        : undefined,
    aspect: 1,
    marks: snapshotMarks(snapshots, states),
  }));
}
