// The next-generation matrix (Diekmann, Heesterbeek and Metz 1990), with each new case discounted by exp(−s · age).
// Its spectral radius at s = 0 is R0, and it equals 1 at the growth rate: the Euler-Lotka equation.
import { complex } from "../../numerics/complex.ts";
import { spectralRadius } from "../../numerics/leading-eigenvalue.ts";
import { zeros } from "../../numerics/linear.ts";
import { factorize, substitute } from "../../numerics/steppers/lu.ts";
import { groupsOf } from "./disease-free.ts";
import { offspringInGroups } from "./offspring-in-groups.ts";
import { PROBE_TIMES, type Rates } from "./rates.ts";

/** An inflow to the infected compartment `row`, in proportion to a variable of the infected compartment `column`. */
interface Link {
  row: number;
  column: number;
  /** Which of the linearisation's variables. */
  source: number;
  slope: number;
  transmits: boolean;
}

/** The infected part of a model, for small numbers of infected. Rows and columns count among the infected compartments. */
export interface Linearization {
  variables: { index: number; column: number }[];
  /** In a model with groups, these leave out transmission. */
  links: Link[];
  /** In a model with groups, the variables that transmission depends on. */
  infecting: number[];
  /** The rows in which new cases begin. */
  entries: number[];
  hazards: number[];
  /** Whether every flow is in proportion to the numbers infected. */
  linear: boolean;
  /** Whether the same holds at other times. */
  steady: boolean;
  /** Whether each competing exit depends on its own compartment's count alone. */
  proportional: boolean;
  /** The values of all variables, the number infected by which slopes are found, and their relative error. */
  point: Float64Array;
  nudge: number;
  error: number;
  /** In a model with groups: how the latest generation found was spread over the entries. */
  spread?: Float64Array;
}

interface Layout {
  variables: Linearization["variables"];
  /** Each infected compartment's row. */
  rows: Map<number, number>;
  sourcesByGroup: number[][];
}

const layouts = new WeakMap<Rates, Layout>();

function layoutOf(rates: Rates): Layout {
  const known = layouts.get(rates);
  if (known) return known;
  const { infected } = groupsOf(rates.model);
  const variables: Linearization["variables"] = [];
  const rows = new Map(infected.map((compartment, row) => [compartment, row]));
  // Only transmission passes between groups, so the same variable of every group is nudged at once.
  const sourcesByGroup = Array.from({ length: rates.groupCount }, (): number[] => []);
  rates.open.variables.forEach(({ compartment }, index) => {
    const column = rows.get(compartment);
    if (column !== undefined)
      sourcesByGroup[compartment % rates.groupCount].push(variables.push({ index, column }) - 1);
  });
  layouts.set(rates, { variables, rows, sourcesByGroup });
  return { variables, rows, sourcesByGroup };
}

function linearizeBy(rates: Rates, nudge: number, margin: number, error: number): Linearization {
  const { infected, transmits } = groupsOf(rates.model);
  const { flows } = rates.open;
  const { variables, rows, sourcesByGroup } = layoutOf(rates);
  rates.evaluate();
  const base = flows.map((_, flow) => rates.out[flow]);
  const result = {
    variables,
    links: [] as Link[],
    infecting: [] as number[],
    entries: [] as number[],
    hazards: zeros(infected.length),
    linear: true,
    steady: true,
    proportional: true,
    point: rates.variables.slice(),
    nudge,
    error,
  };
  const [expected, sizes] = [zeros(flows.length), zeros(flows.length)];
  const entries = new Set<number>();
  sourcesByGroup[0].forEach((_, place) => {
    for (const sources of sourcesByGroup) rates.variables[variables[sources[place]].index] = nudge;
    rates.evaluate();
    rates.variables.set(result.point);
    if (rates.model.strata && transmits.some((is, flow) => is && rates.out[flow] !== base[flow]))
      for (const sources of sourcesByGroup) result.infecting.push(sources[place]);
    flows.forEach(({ from, to, timed }, flow) => {
      const slope = (rates.out[flow] - base[flow]) / nudge;
      if (slope === 0) return;
      const source = sourcesByGroup[(from < 0 ? to[0].compartment : from) % rates.groupCount][place];
      const { index, column } = variables[source];
      const leaves = !timed && rows.has(from);
      if (leaves && from === index) result.hazards[column] += slope;
      else if (leaves) result.proportional = false;
      if (!leaves && !to.some(({ compartment }) => rows.has(compartment))) return;
      for (const { compartment, share } of to) {
        const row = rows.get(compartment);
        if (row === undefined) continue;
        if (transmits[flow]) entries.add(row);
        if (transmits[flow] && rates.model.strata) continue;
        result.links.push({ row, column, source, slope: slope * rates.valueOf(share), transmits: transmits[flow] });
      }
      expected[flow] += slope;
      sizes[flow] += Math.abs(slope);
    });
  });
  result.entries = [...entries];
  const agrees = (time: number, step: number): boolean => {
    for (const { index } of variables) rates.variables[index] = step;
    rates.evaluate(rates.model.start + time);
    return sizes.every(
      (size, flow) =>
        (size === 0 && !transmits[flow]) ||
        Math.abs((rates.out[flow] - base[flow]) / step - expected[flow]) <= margin * size,
    );
  };
  result.linear = agrees(0, 16 * nudge);
  if (rates.timed) result.steady = PROBE_TIMES.every((time) => agrees(time, nudge));
  for (const { index } of variables) rates.variables[index] = 0;
  rates.evaluate();
  return result;
}

/** Linearises about counts in which nobody is infected. */
export function linearize(rates: Rates, counts: readonly number[]): Linearization {
  const population = counts.reduce((sum, count) => sum + count) || 1;
  rates.settle(counts);
  const { transmits } = groupsOf(rates.model);
  // A vanishing nudge gives exact slopes, unless a formula such as 1 − exp(−x), or a flow from outside, rounds it away.
  if (transmits.every((is, flow) => !is || rates.out[flow] === 0)) {
    const exact = linearizeBy(rates, population * 2 ** -100, 1e-9, 1e-14);
    if (exact.entries.length > 0) return exact;
  }
  return linearizeBy(rates, population * 2 ** -30, 1e-4, 1e-9);
}

/** Where one case that begins in each entry compartment goes on to arrive. Nothing where those sums diverge. */
function arrivalsFrom({ links, hazards, entries }: Linearization, responses: number[]): Float64Array[] | undefined {
  const size = hazards.length;
  const [matrix, pivots] = [new Float64Array(size * size), new Int32Array(size)];
  for (let row = 0; row < size; row++) matrix[row * size + row] = 1;
  for (const { row, column, source, slope, transmits } of links)
    if (!transmits) matrix[row * size + column] -= slope * responses[source];
  factorize(matrix, pivots);
  const arrivals = entries.map((entry) => {
    const vector = new Float64Array(size);
    vector[entry] = 1;
    substitute(matrix, pivots, vector);
    return vector;
  });
  const converges = entries.every((entry, index) => arrivals[index][entry] > 0 && arrivals[index][entry] < Infinity);
  return converges ? arrivals : undefined;
}

/** The cases that one case causes, each discounted at the rate s. Infinity where that sum diverges. */
export function discountedOffspring(rates: Rates, linearization: Linearization, s: number): number {
  const { variables, links, hazards, entries, infecting } = linearization;
  const responseOf = ({ source, column }: Pick<Link, "source" | "column">): number =>
    rates.response(variables[source].index, hazards[column], complex(s)).re;
  if (rates.model.strata && entries.length > 0) {
    const used = new Set([...links.map(({ source }) => source), ...infecting]);
    const all = variables.map(({ column }, source) => (used.has(source) ? responseOf({ source, column }) : 0));
    return all.every(Number.isFinite) ? offspringInGroups(rates, linearization, all) : Infinity;
  }
  // One way to infect and no further stage, as in SIR, needs no matrix.
  if (links.length === 1 && links[0].transmits && links[0].row === links[0].column) {
    const response = responseOf(links[0]);
    return Number.isFinite(response) ? links[0].slope * response : Infinity;
  }
  const responses: number[] = [];
  for (const link of links) if (!Number.isFinite((responses[link.source] ??= responseOf(link)))) return Infinity;
  if (entries.length === 0) return 0;
  const arrivals = arrivalsFrom(linearization, responses);
  if (!arrivals) return Infinity;
  const matrix = entries.map(() => zeros(entries.length));
  for (const { row, column, source, slope, transmits } of links) {
    if (!transmits) continue;
    const cases = matrix[entries.indexOf(row)];
    for (let entry = 0; entry < entries.length; entry++)
      cases[entry] += slope * responses[source] * arrivals[entry][column];
  }
  return spectralRadius(matrix);
}
