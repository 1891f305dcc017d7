import { type Equations, ownOutputs } from "../equations/equations.ts";
import { isOneWay, timedParts, vanishes } from "../program/dependence.ts";
import { Enclosure } from "../program/enclosure.ts";
import { type Id, MIX, MOVING } from "../program/graph.ts";
import { headCountTest } from "./carriers.ts";

/** A formula of time that moves by less than this share of itself has settled. */
const SETTLED = 1e-3;

/**
 * Whether transmission only rises with the susceptible and the infected, and nobody stays infected for longer as
 * other counts change. Anything else, such as a response to past deaths, might turn a falling epidemic round.
 */
function hasPlainSpread(equations: Equations): boolean {
  const { graph, spread } = equations;
  const isHeadCount = headCountTest(equations);
  const isSteady = (id: Id): boolean => graph.nodes[id].level < MOVING || isHeadCount(id);
  const cases = new Set([...spread.infected, ...spread.ageTerms]);
  const known = new Map([...spread.susceptible, ...cases].map((id) => [id, true]));
  const isPlain = (id: Id): boolean => {
    if (!known.has(id)) known.set(id, isSteady(id) || partsArePlain(id));
    return known.get(id) === true;
  };
  const partsArePlain = (id: Id): boolean => {
    const { op, parts } = graph.nodes[id];
    if (op === "/" || op === "countPower") return isPlain(parts[0]) && isSteady(parts[1]);
    if (op === "if") return isSteady(parts[0]) && parts.every(isPlain);
    if (op === "-") return parts.every((part) => cases.has(part));
    return (op === "+" || op === "*" || op === MIX) && parts.every(isPlain);
  };
  return [...spread.transmissions, ...spread.removals].every(isPlain);
}

/** The formulas of time that act on the spread only as factors of transmission, so that no fall in them brings a rise. */
function factorsOf(equations: Equations): Id[] {
  const { graph, spread } = equations;
  const transmissions = new Set(spread.transmissions);
  const factors = new Set(transmissions);
  const others = new Set<Id>();
  const users = graph.needed(ownOutputs(equations)).filter((id) => graph.nodes[id].level === MOVING);
  for (const id of users.reverse()) {
    const { op, parts } = graph.nodes[id];
    const isOther = others.has(id) && !transmissions.has(id);
    parts.forEach((part, index) => {
      const rises = op === "*" || op === "+" || op === MIX || (op === "/" && index === 0);
      (factors.has(id) && rises && !isOther ? factors : others).add(part);
    });
  }
  return [...factors].filter((id) => !others.has(id));
}

/** Tells whether an epidemic that has fallen could rise again. If it cannot, its tail needs no special care. */
export class Regrowth {
  private readonly equations: Equations;
  private readonly isPlain: boolean;
  private readonly forcing?: Enclosure;
  /** For each formula in it, whether it is harmless if it falls for good. */
  private readonly isFactor: boolean[];

  constructor(equations: Equations) {
    const timed = timedParts(equations.graph, ownOutputs(equations));
    this.equations = equations;
    this.isPlain = equations.triggers.length === 0 && hasPlainSpread(equations);
    this.forcing = timed.length > 0 ? new Enclosure(equations.graph, timed) : undefined;
    const factors = isOneWay(equations.graph, ownOutputs(equations)) ? factorsOf(equations) : [];
    this.isFactor = timed.map((id) => factors.includes(id));
  }

  /** Whether it can with any parameters at all. */
  get isConceivable(): boolean {
    return !this.isPlain || this.forcing !== undefined || this.equations.spread.refills.length > 0;
  }

  /** Whether it can with these, if time does not act. */
  isBuiltIn(constants: Float64Array): boolean {
    const { graph, spread } = this.equations;
    return !this.isPlain || spread.refills.some((id) => !vanishes(graph, id, constants));
  }

  get isForced(): boolean {
    return this.forcing !== undefined;
  }

  /** `isLast` says that no switch is to come. */
  isPossible(from: number, until: number, constants: Float64Array, isLast: boolean): boolean {
    if (this.isBuiltIn(constants)) return true;
    const present = this.forcing?.over(from, from, constants) ?? [];
    const coming = this.forcing?.over(from, until, constants) ?? [];
    return coming.some(([low, high], index) => {
      const [now] = present[index];
      const moved = isLast && from >= 0 && this.isFactor[index] && low >= 0 ? high - now : high - low;
      return !(moved <= SETTLED * Math.abs(now));
    });
  }
}
