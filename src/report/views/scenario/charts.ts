import { toDayNumber } from "../../../data/time-axis.ts";
import type { ScenarioModel, ScenarioResult } from "../../../study/scenario/result.ts";
import type { Chart, Mark } from "../../chart.ts";

/** What is watched over time, in each scenario of one model. */
export function curvesChart(
  { timeOrigin, capacity, from }: ScenarioResult,
  { model, watch, time, scenarios, draws }: ScenarioModel,
): Chart {
  const shift = timeOrigin === null ? 0 : toDayNumber(timeOrigin);
  const x = time.map((moment) => moment + shift);
  const styles = scenarios.map(({ name }, index) => ({ name, color: index === 0 ? ("ink" as const) : index - 1 }));
  const marks: Mark[] = [
    ...(draws > 0
      ? scenarios.map(({ curve: { lower, upper } }, index): Mark => ({
          type: "band",
          x,
          lower,
          upper,
          ...styles[index],
        }))
      : []),
    ...scenarios.map(({ curve }, index): Mark => ({
      type: "line",
      x,
      y: curve.estimate,
      dashed: index === 0,
      ...styles[index],
    })),
  ];
  if (capacity !== null) marks.push({ type: "rule", y: capacity, label: "capacity" });
  if (from > time[0]) marks.push({ type: "rule", x: from + shift, label: "counted from" });
  return {
    title: `${model}: ${watch} in each scenario`,
    caption: draws > 0 ? "Bands are 95% intervals. Overlap does not mean that there is no difference." : undefined,
    x: timeOrigin === null ? { label: "Time" } : { label: "Date", scale: "date" },
    y: { label: `People (${watch})` },
    marks,
  };
}

/** The paired differences in cases, for every scenario and model. */
export function avertedChart({ models }: ScenarioResult): Chart {
  const rows = models[0].scenarios.slice(1).flatMap(({ name }, index) =>
    models.map(({ model, scenarios, draws }) => {
      const { estimate, lower, upper } = scenarios[index + 1].casesAverted;
      const [x, y] = [[estimate], [models.length > 1 ? `${name}, ${model}` : name]];
      const style = { color: index, x, y };
      return draws > 0
        ? ({ type: "intervals", lower: [lower], upper: [upper], ...style } satisfies Mark)
        : ({ type: "bars", ...style } satisfies Mark);
    }),
  );
  return {
    title: "Cases averted against the baseline",
    x: { label: "Cases averted" },
    y: { label: "", scale: "category" },
    marks: [...rows, { type: "rule", x: 0 }],
  };
}
