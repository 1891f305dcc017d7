import { obeys } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { formatNumber } from "../errors/wording.ts";
import { blame } from "../model/culprit.ts";
import { checkLawValues, lawNamed } from "../model/laws/law-table.ts";
import type { Equations, LoweredLaw } from "./equations/equations.ts";
import { CONSTANT, type Id } from "./program/graph.ts";
import { SolveError } from "./solve-error.ts";

const SHARE_ROUNDING = 1e-9;

/** What can be checked only once the parameters have values. */
export interface Checks {
  laws: LoweredLaw[];
  splits: { flow: string; shares: Id[] }[];
  tables: Equations["tables"];
}

/** The checks to make once, and those to make again whenever something has changed with time. */
export function checksOf({
  graph,
  laws,
  flows,
  tables,
}: Pick<Equations, "graph" | "laws" | "tables"> & { flows: Iterable<[string, { shares: { share: Id }[] }]> }): Record<
  "constant" | "varying",
  Checks
> {
  const splits = [...flows]
    .map(([flow, { shares }]) => ({ flow, shares: shares.map(({ share }) => share) }))
    .filter(({ shares }) => shares.length > 1 || shares.some((share) => !graph.isNumber(share, 1)));
  const select = (constant: boolean): Checks => {
    const suits = (ids: Id[]): boolean => ids.every((id) => graph.nodes[id].level === CONSTANT) === constant;
    return {
      laws: laws.filter(({ values }) => suits(values)),
      splits: splits.filter(({ shares }) => suits(shares)),
      tables: constant ? tables : [],
    };
  };
  return { constant: select(true), varying: select(false) };
}

/** Refuses initial counts that no population can have. */
export function checkInitialCount(name: string, count: number): void {
  if (count >= 0 && count < Infinity) return;
  const refusal = new SolveError(
    `The compartment ${name} starts with ${formatNumber(count)} people. Check the parameters in its initial count: the first cases, for one, cannot outnumber the population.`,
  );
  throw blame(refusal, { name, value: count });
}

/** Refuses values that a law cannot take. */
export function checkLaw({ name, where, written, culprit }: Omit<LoweredLaw, "values">, values: number[]): void {
  try {
    checkLawValues(name, values, where, written);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const part = lawNamed(name).arguments.findIndex(([, rule], index) => !obeys(values[index], rule));
    throw blame(new SolveError(error.text), culprit?.key ? { ...culprit, part, value: values[part] } : culprit);
  }
}

/** Refuses laws, shares and lookups whose present values make no sense. */
export function checkValues({ laws, splits, tables }: Checks, valueOf: (id: Id) => number): void {
  for (const law of laws) checkLaw(law, law.values.map(valueOf));
  for (const { flow, shares } of splits) {
    const values = shares.map(valueOf);
    if (Math.min(...values) >= 0 && Math.abs(values.reduce((sum, share) => sum + share) - 1) <= SHARE_ROUNDING)
      continue;
    const listed = values.map((share) => formatNumber(share, 9)).join(", ");
    const refusal = new SolveError(
      `The shares of the flow ${flow} are ${listed}. Make them sum to 1, with none negative.`,
    );
    const part = values.findIndex((share) => !(share >= 0));
    throw blame(refusal, { name: flow, key: "to", part, value: values[part] });
  }
  for (const { first, count, culprit } of tables) {
    for (let knot = first + 1; knot < first + count; knot++) {
      if (valueOf(knot) > valueOf(knot - 1)) continue;
      const refusal = new SolveError(
        `The first list of steps(…) or interpolate(…) must rise, but ${valueOf(knot)} follows ${valueOf(knot - 1)}.`,
      );
      throw blame(refusal, culprit);
    }
  }
}
