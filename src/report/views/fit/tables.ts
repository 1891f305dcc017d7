import { NAMED_UNITS } from "../../../data/time-unit.ts";
import { formatPercent, formatRoughly } from "../../../errors/wording.ts";
import { formatMoment, timeUnitOf } from "../../../infer/fit/calendar.ts";
import { hasConcern } from "../../../infer/fit/ranking.ts";
import { withheldIn } from "../../../infer/fit/possible/possible-fit.ts";
import type { Concern, Fit, FitResult } from "../../../infer/fit/result.ts";
import type { Estimate } from "../../../numerics/estimate.ts";
import type { Cell, Table } from "../../page.ts";

const FLAGS: Partial<Record<Concern["kind"], string>> = {
  impossible: "numbers withheld",
  "poor-fit": "fits badly",
  depletion: "doubtful depletion",
  "not-identified": "not identified",
  bound: "on a bound",
};

const WITHHELD = "withheld";

export type OutcomeName = keyof NonNullable<Fit["outcomes"]>;

const isChangeTime = (name: string): boolean => /^changeTime\d+$/.test(name);

const toTenths = (value: number | null): Cell => value?.toFixed(1) ?? null;

/** "351k" and "2.4M", so that three numbers fit in a cell. */
function formatBriefly(value: number): string {
  const rounded = Number(value.toPrecision(3));
  if (rounded < 1e5 || rounded >= 1e12) return formatRoughly(rounded);
  return rounded < 1e6 ? `${formatRoughly(rounded / 1e3)}k` : `${formatRoughly(rounded / 1e6)}M`;
}

/**
 * An estimate with its interval. A value that was given has none. Where one side is open, the best value is an
 * arbitrary point on a ridge, so only the limit is shown.
 */
function formatInterval(value: Estimate | null | undefined, format = formatBriefly): Cell {
  if (!value) return null;
  const { estimate, lower, upper } = value;
  if (lower === null) return upper === null ? "not identified" : `< ${format(upper)}`;
  if (upper === null) return `> ${format(lower)}`;
  const [from, to] = [format(lower), format(upper)];
  return from === to ? format(estimate) : `${format(estimate)} (${from} to ${to})`;
}

const MARKS = [
  { mark: "†", meaning: "Not supported by the data.", applies: ({ supported }: Fit): boolean => !supported },
  {
    mark: "‡",
    meaning: "Relies on susceptibles running out, which is doubtful here.",
    applies: (fit: Fit): boolean => hasConcern(fit, "depletion"),
  },
];

/** A model's name, marked if its numbers should not be used. */
const markedName = (fit: Fit): string =>
  [fit.model, MARKS.flatMap(({ mark, applies }) => (applies(fit) ? mark : [])).join("")].join(" ").trim();

const withMarks = (caption: string, fits: readonly Fit[]): string =>
  [caption, ...MARKS.flatMap(({ mark, meaning, applies }) => (fits.some(applies) ? `${mark} ${meaning}` : []))].join(
    " ",
  );

function notesOn({ converged, logLikelihood, concerns }: Fit): string {
  if (logLikelihood === null) return concerns[0].message;
  return converged ? [...new Set(concerns.flatMap(({ kind }) => FLAGS[kind] ?? []))].join(", ") : "did not converge";
}

function formatWeight(weight: number | null): Cell {
  if (weight === null) return null;
  return weight < 0.001 ? "<0.1%" : weight > 0.995 && weight <= 1 ? ">99%" : formatPercent(weight, 2);
}

export function rankingTable({ fits, account }: FitResult & { account?: string }): Table {
  return {
    columns: ["Model", "ΔAIC", "Weight", "Supported", "Notes"],
    rows: fits.map((fit) => [
      fit.model,
      toTenths(fit.deltaAic),
      formatWeight(fit.weight),
      fit.supported ? "yes" : !fit.converged ? null : fit.model === account ? "the account" : "no",
      notesOn(fit),
    ]),
    caption:
      "Lower ΔAIC is better. Weights compare only these models, and take every value as independent evidence. " +
      "A supported model does not fit badly, and cannot be told from the best once correlated residuals and the length of the series are allowed for. " +
      "Each model's own section explains its notes.",
  };
}

export function criteriaTable({ fits }: FitResult): Table {
  return {
    columns: ["Model", "Parameters", "Log-likelihood", "AIC", "AICc", "BIC", "Sum of squares"],
    rows: fits.map((fit) => [
      fit.model,
      fit.parameterCount,
      ...[fit.logLikelihood, fit.aic, fit.aicc, fit.bic].map(toTenths),
      fit.sumOfSquares,
    ]),
  };
}

/** The model file's words for a flow or a level, if it has any. */
export function labelIn({ definition }: Fit, name: string): string | undefined {
  const outcomes = (definition.outcomes ?? {}) as Record<string, string | { label?: string }>;
  const own = Object.hasOwn(outcomes, name) ? outcomes[name] : undefined;
  return typeof own === "string" ? own : own?.label;
}

/** What a fit's peak is of, where that is not the infected. */
const peakOf = (fit: Fit): string | undefined =>
  labelIn(fit, (fit.definition.observe as { prevalence?: string } | undefined)?.prevalence ?? "");

const sharedPeak = ({ fits }: FitResult): string | undefined =>
  fits.length > 0 && fits.every((fit) => peakOf(fit) === peakOf(fits[0])) ? peakOf(fits[0]) : undefined;

export function outcomeLabels(result: FitResult): Record<OutcomeName, string> {
  const [unit, peak] = [timeUnitOf(result), sharedPeak(result)];
  const hasCycle = result.fits.some(({ outcomes }) => outcomes?.hostToHostR0);
  return {
    R0: hasCycle ? "R0, per generation" : "R0",
    hostToHostR0: "R0, host to host",
    generationTime: `Generation time (${unit})`,
    doublingTime: `First doubling time (${unit})`,
    peak: peak ? `Peak of ${peak}` : "Peak infected",
    peakTime: "Time of peak",
    finalSize: "Final size",
    finalCount: "Final reported total",
    infected: "Infected so far",
  };
}

export function outcomeCell(result: FitResult, fit: Fit, name: OutcomeName): Cell {
  if (withheldIn(fit).includes(name)) return WITHHELD;
  const cell = formatInterval(
    fit.outcomes?.[name],
    name === "peakTime" ? (time) => formatMoment(result, fit, time) : formatBriefly,
  );
  return cell !== null && name === "peak" && peakOf(fit) !== sharedPeak(result) ? `${cell} ${peakOf(fit)}` : cell;
}

/** Outcomes side by side, a row for each model. A column that no model has is left out. */
export function outcomeTable(result: FitResult, wanted: OutcomeName[], caption: string): Table {
  const fits = result.fits.filter(({ converged, outcomes }) => converged && outcomes);
  const names = wanted.filter((name) => fits.some(({ outcomes }) => outcomes?.[name]));
  const labels = outcomeLabels(result);
  return {
    columns: ["Model", ...names.map((name) => labels[name])],
    rows: fits.map((fit) => [markedName(fit), ...names.map((name) => outcomeCell(result, fit, name))]),
    caption: withMarks(caption, fits),
  };
}

/** A parameter's name with its unit, or plain words for one that drift adds. */
export function parameterLabel(result: FitResult, { definition, drift }: Fit, name: string): string {
  const declared = (definition.parameters ?? {}) as Record<string, { unit?: string } | undefined>;
  if (NAMED_UNITS.some((unit) => unit === declared[name]?.unit)) return `${name} (${timeUnitOf(result)})`;
  const own = /^(?:reporting(?:Lulls|Delay|DelaySd)?|dispersion|sigma)(\d*)$/.exec(name);
  const series = own && result.series.length > 1 && result.series[Number(own[1] || 1) - 1]?.name;
  if (series) return `${name} (${series})`;
  if (!drift || declared[name]) return name;
  const size = /^drift(Rough|Smooth)(\d*)$/.exec(name);
  if (!size) return name === "clustering" ? "Clustering of infections" : name;
  const { parameter } = drift.paths[Number(size[2] || 1) - 1];
  return `${size[1] === "Rough" ? "Wander" : "Trend"} of ${parameter ?? "transmission"}`;
}

export const hasIntervals = ({ uncertainty, drift, sample }: Fit): boolean =>
  !!uncertainty || !!sample || !!drift?.draws.length;

export function parameterTable(result: FitResult, fit: Fit): Table {
  const withUnit = (name: string): string => parameterLabel(result, fit, name);
  const estimated = Object.entries(fit.parameters).map(([name, { estimate, lower, upper }]): Cell[] => {
    if (withheldIn(fit).includes(name)) return [withUnit(name), WITHHELD, null];
    const isTime =
      fit.uncertainty?.unknowns.some((unknown) => unknown.name === name && unknown.isTime) ?? isChangeTime(name);
    const format = (value: number): string => (isTime ? formatMoment(result, fit, value) : formatRoughly(value));
    const [less, more] = isTime ? ["earlier", "later"] : ["less", "more"];
    const [from, to] = [lower, upper].map((end) => end !== null && format(end));
    const range =
      from && to ? `${from} to ${to}` : from ? `${from} or ${more}` : to ? `${to} or ${less}` : "not identified";
    return [isTime ? name : withUnit(name), format(estimate), hasIntervals(fit) ? range : null];
  });
  const fixed = Object.entries(fit.fixed).flatMap(([name, value]) =>
    value === 0 ? [] : [[withUnit(name), isChangeTime(name) ? formatMoment(result, fit, value) : value, "fixed"]],
  );
  return { columns: ["Parameter", "Value", "95% interval"], rows: [...estimated, ...fixed] };
}

/** Each parameter that has a value at which its model becomes a simpler one. */
export function specialCaseTable({ fits }: FitResult): Table {
  return {
    columns: ["Model", "Parameter", "Estimate", "Simpler case", "Ruled out"],
    rows: fits
      .filter((fit) => fit.converged && hasIntervals(fit))
      .flatMap((fit) =>
        fit.specialCases.map(({ parameter, value, model, ruledOut }) => [
          markedName(fit),
          parameter,
          formatInterval(fit.parameters[parameter]),
          `${model} at ${formatRoughly(value)}`,
          ruledOut ? "yes" : "no",
        ]),
      ),
    caption: withMarks(
      "At the value given, a model becomes a simpler one. Ruling that out shows that the simpler model is wrong, not that this one is right.",
      fits.filter(({ converged, specialCases }) => converged && specialCases.length > 0),
    ),
  };
}

/** Every fit's curve beside the data, a row for each model, series and time. */
export function curveTable({ fits, series }: FitResult): Table {
  return {
    columns: ["model", "series", "time", "observed", "expected", "lower", "upper", "residual"],
    rows: fits.flatMap(({ model, curves }) =>
      curves.flatMap(({ expected, lower, upper, residuals }, index) => {
        const { name, time, values } = series[index];
        return time.map((at, row): Cell[] => [
          model,
          name ?? null,
          at,
          values[row],
          expected[row],
          lower[row] ?? null,
          upper[row] ?? null,
          residuals[row] ?? null,
        ]);
      }),
    ),
  };
}
