import { formatNumber } from "../../src/errors/wording.ts";
import type { Chart, Mark } from "../../src/report/chart.ts";
import type { Settings } from "../link/settings.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import type { Compared, ComparisonInput } from "./compare-models.ts";

/** The catalogue counts in days, but a model file or a fit to numbered times may not. */
export function countsDays({ curves }: Pick<ComparisonInput, "curves">): boolean {
  return curves.every(({ model, timeOrigin }) => model !== EDITED_MODEL && typeof timeOrigin !== "number");
}

export function comparisonChart(
  input: ComparisonInput,
  curves: Compared[],
  { log, capacity }: Pick<Settings["explore"], "log" | "capacity">,
): Chart {
  const { quantity, intervention, until } = input;
  const days = countsDays(input);
  const title = {
    prevalence: "People infected",
    incidence: `New infections per ${days ? "day" : "unit of time"}`,
    cumulative: "Infections so far",
  }[quantity];
  const lines = curves.flatMap(({ name, solved }, color): Mark[] => {
    if (!solved?.values) return [];
    const line = { type: "line", color, x: solved.time } as const;
    const faint = { ...line, name: `${name}, left alone`, dashed: true, thin: true };
    return [{ ...line, name, y: solved.values }, ...(solved.baseline ? [{ ...faint, y: solved.baseline }] : [])];
  });
  const guides: Mark[] = [];
  if (intervention.on)
    guides.push({
      type: "span",
      from: intervention.from,
      to: intervention.from + intervention.duration,
      name: `transmission −${intervention.percent}%`,
    });
  if (quantity === "prevalence" && capacity !== undefined)
    guides.push({ type: "rule", y: capacity, color: "ink", label: `Capacity ${formatNumber(capacity)}` });
  const smallest = Math.min(...curves.map(({ solved }) => (solved?.summary.population ?? Infinity) / 1e6), 1);
  return {
    title,
    x: { label: days ? "Day" : "Time", min: 0, max: until },
    y: log ? { label: "People", scale: "log", min: smallest } : { label: "People" },
    marks: [...guides, ...lines],
  };
}

/** The gist of the comparison, in a sentence. */
export function describeComparison(input: ComparisonInput, curves: Compared[]): string {
  const { until, intervention } = input;
  if (input.curves.some(({ timeOrigin }) => timeOrigin !== undefined))
    return "A fit's best estimates, without their uncertainty. Read its cautions under Data before using a peak or a final size.";
  const peaked = curves.flatMap(({ name, solved }) =>
    solved?.summary.peak ? { name, ...solved.summary, peak: solved.summary.peak } : [],
  );
  if (peaked.length < 2) return "Move a slider, and the curve follows. Add a model to compare their assumptions.";
  const rising = peaked.find(({ peakTime }) => peakTime === until);
  if (rising) return `${rising.name} is still rising when the chart ends. Raise “Until” to compare the peaks.`;
  const ranked = peaked.toSorted((a, b) => a.peak - b.peak);
  const [lowest, highest] = [ranked[0], ranked[ranked.length - 1]];
  if (peaked.some(({ population }) => Math.abs(population / lowest.population - 1) > 0.01))
    return "These models have different populations, so their counts cannot be compared directly.";
  const [first, second] = [lowest, highest].map(({ R0 }) => R0 && formatNumber(R0));
  const alike = first && first === second ? `At the same R0 of ${first}, ` : "With these values, ";
  const opening = intervention.on ? "With this intervention, " : alike;
  const ratio = formatNumber(highest.peak / lowest.peak, 2);
  return ratio === "1"
    ? `${opening}the peaks are about equally high.`
    : `${opening}${highest.name} peaks ${ratio} times as high as ${lowest.name}.`;
}
