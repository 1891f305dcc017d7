// The outcome of each group of a simulation, kept readable however many there are.
import { listSome } from "../../data/names.ts";
import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import type { Model, Strata } from "../../model/model.ts";
import { AGE, nounsFor, PATCH } from "../../model/strata/division.ts";
import { migrantsOf } from "../../model/strata/migration.ts";
import { sum } from "../../numerics/statistics.ts";
import type { StochasticSimulation } from "../../solve/stochastic/simulate-stochastic.ts";
import type { Stratum } from "../../solve/strata.ts";
import type { SavedSimulation } from "../../study/saved-results.ts";
import type { Chart, Mark } from "../chart.ts";
import type { Block, Cell, Table } from "../page.ts";

const MOST_ROWS = 25;
/** Of more rows than that, so many are shown from each end. */
const END_ROWS = 6;
const MOST_NAMED_LINES = 8;
/** Final sizes within this share of each other are alike. */
const EVEN = 0.01;

const titleOf = (dimension: string): string =>
  nounsFor([{ name: dimension }])[0].replace(/^./, (first) => first.toUpperCase());

/** The outcomes in each dimension. */
function outcomesOf({ strata, strataBy }: SavedSimulation, model: Model): [string, Stratum[]][] {
  if (strataBy) return Object.entries(strataBy);
  return strata ? [[model.strata?.dimensions[0] ?? AGE, strata]] : [];
}

/** The groups of one dimension, each with its own names for the model's values. */
const partsIn = ({ groups, margins }: Strata, dimension: string): Strata["groups"] =>
  margins.length > 0 ? margins.filter((margin) => margin.dimension === dimension) : groups;

function sizesChart(model: string, dimension: string, outcomes: Stratum[]): Chart {
  const [title, y] = [titleOf(dimension), outcomes.map(({ finalSize }) => 100 * finalSize)];
  const names = outcomes.map(({ name }) => name);
  const common = {
    title: `${model}: final size by ${title.toLowerCase()}`,
    y: {
      label: `Infected, % of the ${dimension === PATCH ? "patch" : "group"}${y.some((percent) => percent > 100.1) ? " at the start" : ""}`,
      min: 0,
    },
  };
  if (dimension !== PATCH || outcomes.length <= MOST_NAMED_LINES || outcomes.every(({ peak }) => !peak))
    return { ...common, x: { label: title, scale: "category" }, marks: [{ type: "bars", x: names, y }] };
  return {
    ...common,
    caption: "Each point is a patch.",
    x: { label: "Time of peak" },
    marks: [{ type: "points", x: outcomes.map(({ peakTime }) => peakTime ?? null), y }],
  };
}

function patchesChart(run: SavedSimulation, model: Model, outcomes: Stratum[]): Chart[] {
  const { time, states, summary } = run;
  const { prevalence = "" } = model.observe;
  const parts = model.strata ? partsIn(model.strata, PATCH) : [];
  if (!parts[0] || !Object.hasOwn(states, parts[0].names[prevalence])) return [];
  const percent = (counts: number[], people: number): number[] => counts.map((count) => (100 * count) / people);
  const isFew = parts.length <= MOST_NAMED_LINES;
  const lines = parts.map(({ name, names }, patch): Mark => ({
    type: "line",
    x: time,
    y: percent(states[names[prevalence]], outcomes[patch].population),
    ...(isFew ? { name } : { name: "each patch", color: 0, thin: true, opacity: 0.35 }),
  }));
  const whole = percent(
    states[prevalence],
    summary.noShares ? sum(outcomes.map((own) => own.population)) : summary.population,
  );
  return [
    {
      title: `${run.model}: ${prevalence} by patch`,
      x: { label: "Time" },
      y: { label: "% of the people" },
      marks: [...lines, { type: "line", name: "all together", color: "ink", dashed: isFew, x: time, y: whole }],
    },
  ];
}

export function strataCharts(run: SavedSimulation, model: Model): Chart[] {
  return outcomesOf(run, model).flatMap(([dimension, outcomes]) => [
    ...(dimension === PATCH ? patchesChart(run, model, outcomes) : []),
    sizesChart(run.model, dimension, outcomes),
  ]);
}

function outcomeBlocks(dimension: string, outcomes: Stratum[]): Block[] {
  const timed = dimension === PATCH;
  const tableOf = (some: Stratum[]): Block => ({
    type: "table",
    table: {
      columns: [titleOf(dimension), "Population", "Final size", ...(timed ? ["Peak", "Time of peak"] : [])],
      rows: some.map(({ name, population, finalSize, peak = null, peakTime = null }) => [
        name,
        population,
        formatPercent(finalSize),
        ...(timed ? [peak, peakTime] : []),
      ]),
    },
  });
  if (!timed || outcomes.length <= MOST_ROWS) return [tableOf(outcomes)];
  const bySize = outcomes.toSorted((a, b) => b.finalSize - a.finalSize);
  const byTime = outcomes.toSorted((a, b) => (a.peakTime ?? Infinity) - (b.peakTime ?? Infinity) || 0);
  const [most, least] = [bySize[0].finalSize, bySize[bySize.length - 1].finalSize];
  const times = byTime.flatMap(({ peakTime }) => peakTime ?? []);
  // Where everyone has as many contacts, patches differ only in when the epidemic comes.
  const isEven = most - least < EVEN * most && times.length > 0;
  const ranked = isEven ? byTime : bySize;
  const size = isEven
    ? `is about ${formatPercent(most, 2)}`
    : `runs from ${formatPercent(least)} to ${formatPercent(most)}`;
  const when =
    times.length > 0
      ? `, and they peak from time ${formatNumber(times[0])} to ${formatNumber(times[times.length - 1])}`
      : "";
  const [first, last] = isEven ? ["earliest", "latest"] : ["highest", "lowest"];
  const all = countOf(outcomes.length, "patch", "patches");
  return [
    {
      type: "paragraph",
      text: `In the ${all}, the final size ${size}${when}. These are the ${END_ROWS} ${first} and the ${END_ROWS} ${last}.`,
    },
    tableOf([...ranked.slice(0, END_ROWS), ...ranked.slice(-END_ROWS)]),
    { type: "details", summary: `All ${all}`, blocks: [tableOf(outcomes)] },
  ];
}

/** What was assumed of the groups. */
function assumptions({ summary, parameters }: SavedSimulation, { strata }: Model): string[] {
  const scale = formatNumber(summary.contactScale ?? NaN, 6);
  const isSet = strata?.division && scale !== formatNumber(strata.division.contactScale, 6);
  const scaled = `The contact matrix was multiplied by ${scale}, ${isSet ? "as was set" : "so that the whole keeps the model's R0"}.`;
  if (!strata?.division) return [scaled];
  const { division, plain } = strata;
  const [{ name, sizes, mixing }] = division.dimensions;
  const contacts = (count: (row: number[], own: number) => number): number =>
    sum(mixing.map((row, own) => sizes[own] * count(row, own)));
  const away = ((parameters.travelScale ?? 1) * contacts((row, own) => sum(row.with(own, 0)))) / contacts(sum);
  const { moving, staying } = migrantsOf(plain, division);
  return [
    name === PATCH && `Of all contacts, ${formatPercent(away, 2)} are between people of different patches.`,
    division.startIn &&
      `The first cases are in ${listSome(division.startIn.map((label) => label.replace(/(^|, )[^,:]+: /g, "$1")))}.`,
    strata.moves.length > 0 &&
      `Those in ${moving.join(", ")} migrate${staying.length > 0 ? `, and those in ${staying.join(", ")} do not` : ""}.`,
    summary.contactScale !== undefined && scale !== "1" && scaled,
  ].filter((sentence) => typeof sentence === "string");
}

/** What a final size is a share of, where people come and go or can be infected again. */
function sizeNotes(outcomes: Stratum[], { strata }: Model): string[] {
  const moves = strata !== undefined && strata.moves.length > 0;
  if (!moves && outcomes.every(({ finalSize }) => finalSize < 1.001)) return [];
  const reason = moves
    ? "those infected after moving there count too"
    : "every infection counts, in newcomers or for a second time";
  return [
    `Each final size is the infections there as a share of its starting population. It can pass 100%, since ${reason}.`,
  ];
}

export function strataBlocks(run: SavedSimulation, model: Model): Block[] {
  if (!run.strata) return [];
  const shown = outcomesOf(run, model);
  const text = [
    ...sizeNotes(
      shown.flatMap(([, outcomes]) => outcomes),
      model,
    ),
    ...assumptions(run, model),
  ].join(" ");
  return [
    ...shown.flatMap(([dimension, outcomes]) => outcomeBlocks(dimension, outcomes)),
    ...(text ? [{ type: "paragraph", text } as const] : []),
  ];
}

/** How often each group has an outbreak. Of many, those that have one most and least often. */
export function randomStrataBlocks({ strata, strataBy }: StochasticSimulation, model: Model): Block[] {
  const dimensions = strataBy ?? (strata ? { [model.strata?.dimensions[0] ?? AGE]: strata } : {});
  return Object.entries(dimensions).map(([dimension, outcomes]) => {
    const ranked = outcomes.toSorted((a, b) => b.takesOff.estimate - a.takesOff.estimate);
    const isLong = outcomes.length > MOST_ROWS;
    const which = isLong
      ? ` These are the ${END_ROWS} likeliest and the ${END_ROWS} least likely of ${outcomes.length}.`
      : "";
    const rows = (isLong ? [...ranked.slice(0, END_ROWS), ...ranked.slice(-END_ROWS)] : outcomes).map(
      ({ name, population, takesOff, minorSize, meanSize }) => [
        name,
        population,
        `${formatPercent(takesOff.estimate)} (${formatPercent(takesOff.lower ?? 0)} to ${formatPercent(takesOff.upper ?? 1)})`,
        minorSize,
        meanSize,
      ],
    );
    const columns = [titleOf(dimension), "Population", "Chance of an outbreak", "Of at least", "Mean infections"];
    return { type: "table", table: { columns, rows, caption: `Over all runs, up to the last time.${which}` } };
  });
}

/** A row for each time and group, and a column for each value. "all" stands for the total over a dimension. */
export function patchesTable({ time, states, flows, cumulative }: SavedSimulation, strata: Strata): Table {
  const { dimensions, groups, margins, plain } = strata;
  const all = dimensions.map(() => "all");
  const labels = groups.map(({ name }) => (margins.length > 0 ? [...all] : [name]));
  for (const { dimension, name, members } of margins)
    for (const member of members) labels[member][dimensions.indexOf(dimension)] = name;
  const parts = [
    { label: all, names: undefined },
    ...margins.map(({ dimension, name, names }) => ({ label: all.with(dimensions.indexOf(dimension), name), names })),
    ...groups.flatMap(({ names }, group) =>
      Object.hasOwn(states, names[strata.compartments[0]]) ? { label: labels[group], names } : [],
    ),
  ];
  const levels = [...plain.compartments, ...plain.definitions, ...plain.triggers].map(({ name }) => name);
  const columns = [
    ...levels.map((name) => ({ title: name, name, series: states })),
    ...strata.flows.map((name) => ({ title: name, name, series: flows })),
    ...strata.flows.map((name) => ({ title: `cumulative ${name}`, name, series: cumulative })),
  ].filter(({ name, series }) => Object.hasOwn(series, name));
  const rows = parts.flatMap(({ label, names }) => {
    const own = columns.map(({ name, series }): number[] | undefined => series[names ? names[name] : name]);
    return time.map((when, row): Cell[] => [when, ...label, ...own.map((values) => values?.[row] ?? null)]);
  });
  return { columns: ["time", ...dimensions, ...columns.map(({ title }) => title)], rows };
}
