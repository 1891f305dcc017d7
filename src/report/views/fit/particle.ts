import { unitOfTime } from "../../../data/time-unit.ts";
import { countOf, formatNumber, formatPercent, formatRoughly, listWords } from "../../../errors/wording.ts";
import type { Fit, FitResult } from "../../../infer/fit/result.ts";
import type { Chance, ParticleFit } from "../../../infer/particle/result.ts";
import type { Chart } from "../../chart.ts";
import type { Block } from "../../page.ts";
import { timeAxisOf } from "./charts.ts";

/** To the nearest percent, and never as a certainty, which no number of runs can show. */
function formatChance({ probability }: Chance): string {
  if (probability < 0.005) return "under 1%";
  return probability >= 0.995 ? "over 99%" : `${Math.round(100 * probability)}%`;
}

function whenOf({ series }: FitResult, { lastTime }: ParticleFit): string {
  if (typeof lastTime === "string") return `on ${lastTime}`;
  const unit = unitOfTime(series[0]);
  return unit ? `${unit === "day" ? "on" : "in"} ${unit} ${lastTime}` : `at time ${lastTime}`;
}

function chanceSentences(result: FitResult, particle: ParticleFit): string[] {
  const { over, noMoreInfections, course } = particle;
  const when = whenOf(result, particle);
  if (!over)
    return noMoreInfections
      ? [`The chance of no further infection after the last count, ${when}, is ${formatChance(noMoreInfections)}.`]
      : [];
  const [estimate, lower, upper] = [course.estimate, course.lower, course.upper].map((own) => own[own.length - 1]);
  const left =
    lower === 0
      ? `Probably no more than ${countOf(upper, "person was", "people were")} still infected.`
      : `About ${formatRoughly(Math.round(estimate), 2)} (${formatNumber(lower)} to ${formatNumber(upper)}) were still infected.`;
  return [`The chance that the outbreak was over ${when} is ${formatChance(over)}.`, ...(upper > 0 ? [left] : [])];
}

function meaningOf({ over, noMoreInfections }: ParticleFit): string {
  const given = "if the model is right and nothing changes";
  if (!over)
    return noMoreInfections
      ? `That holds ${given}, and no new case comes from outside. The model does not say when people stop being infected.`
      : "This model does not say when an outbreak is over.";
  const meaning = `Over means that nobody, reported or not, is left in ${listWords(over.compartments, "or")}: nobody is infectious, or will become so.`;
  return noMoreInfections
    ? `${meaning} The chance of no further infection is ${formatChance(noMoreInfections)}. Both hold ${given}, and no new case comes from outside.`
    : `${meaning} That holds ${given}. In this model infection can come again from outside.`;
}

/** The answer of a particle fit, for the top of its page. Among several models, that of each. */
export function overBlocks(result: FitResult): Block[] {
  const fits = result.fits.flatMap(({ model, particle }) => (particle ? { model, particle } : []));
  if (fits.length === 0) return [];
  const [{ model, particle }] = fits;
  const lead = chanceSentences(result, particle).join(" ");
  const others = fits.slice(1).flatMap((other) => {
    const chance = particle.over ? other.particle.over : other.particle.noMoreInfections;
    return chance ? `${formatChance(chance)} in ${other.model}` : [];
  });
  const among = others.length > 0 ? ` That is in ${model}; the chance is ${listWords(others)}.` : "";
  const isDoubted = result.concerns.some(({ severity, kind }) => severity !== "note" && kind !== "indistinguishable");
  const doubt = isDoubted ? " Read the warnings before relying on this." : "";
  return [
    ...(lead ? [{ type: "paragraph", text: lead + among + doubt, lead: true } as const] : []),
    { type: "paragraph", text: meaningOf(particle) },
  ];
}

/** The people who were infected at each time, most of whom the data do not show. */
export function courseCharts(result: FitResult, { particle, model }: Fit): Chart[] {
  if (!particle || particle.course.of.length === 0) return [];
  const { of, time: x, estimate, lower, upper } = particle.course;
  return [
    {
      title: `${model}: people infected, reported or not`,
      caption: "From the random outbreaks that could have given all the data.",
      x: timeAxisOf(result.series[0]),
      y: { label: `People in ${of.length > 4 ? "the infected compartments" : listWords(of)}`, min: 0 },
      marks: [
        { type: "band", x, lower, upper, name: "95% interval", color: 1 },
        { type: "line", x, y: estimate, name: "Median", color: 1 },
      ],
    },
  ];
}

/** How closely the filter gave the likelihood. */
export function filterBlocks({ seed }: FitResult, { particle, logLikelihood, sample }: Fit): Block[] {
  if (!particle || logLikelihood === null) return [];
  const { particles, logLikelihoodError, filterSd, narrowest, over, noMoreInfections } = particle;
  const chance = over ?? noMoreInfections;
  const items: [string, string][] = [
    [
      "Log-likelihood",
      `${logLikelihood.toFixed(2)}, with a Monte Carlo error of ${formatRoughly(logLikelihoodError, 2)}`,
    ],
    ["Particles", `${formatNumber(particles)} in each filter (seed ${seed})`],
    ["One filter's sd", `${formatRoughly(filterSd, 2)} in log-likelihood${sample ? ", at typical draws" : ""}`],
    ["Hardest value to match", String(narrowest.time)],
  ];
  if (chance && chance.error > 0)
    items.push(["Monte Carlo error of the chance", formatPercent(Math.max(1e-4, chance.error), 1)]);
  return [{ type: "facts", items }];
}
