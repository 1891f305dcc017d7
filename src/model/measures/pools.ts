// Susceptibles whom a vaccine has set apart. Each pool leaves by the same flows as the compartment that it came from.
// The infections of a `mild` pool go through copies of the later compartments, in which every severity is 0. Whatever is
// split keeps its name as the total of its parts, so the model's other formulas need no change.
import { call, constant, type Expression, named, rewrite, sumOf } from "../expression.ts";
import type { Compartment, Flow, Model } from "../model.ts";
import type { Values } from "../parameters.ts";
import { Severity } from "./severity.ts";

export interface Pool {
  name: string;
  /** Whether its members are spared severe disease. */
  mild: boolean;
}

export interface Pooling {
  source: string;
  pools: readonly Pool[];
  /** The parameters that are 0 for the mild. */
  severities: readonly string[];
  given: Values;
  fresh: (wanted: string) => string;
}

/** Keeps a quotient defined where a compartment is empty. */
export const NEXT_TO_NOBODY = 1e-300;

const shareOf = (formula: Expression, whole: string, part: Expression): Expression =>
  formula.type === "number" && formula.value === 0
    ? formula
    : call("*", formula, call("/", part, call("max", named(whole), constant(NEXT_TO_NOBODY))));

/** A formula with `part` in the place of its factor `whole`. Undefined if it has no such factor. */
function withFactor(model: Model, formula: Expression, whole: string, part: Expression): Expression | undefined {
  if (formula.type === "name") {
    if (formula.name === whole) return part;
    const defined = model.definitions.find(({ name }) => name === formula.name);
    return defined && withFactor(model, defined.value, whole, part);
  }
  if (formula.type !== "call") return undefined;
  const { callee, arguments: terms } = formula;
  const found = terms.map((term) => withFactor(model, term, whole, part));
  if (callee === "*" && !found[0]) return found[1] && call(callee, terms[0], found[1]);
  if (callee === "*" || callee === "/") return found[0] && call(callee, found[0], terms[1]);
  const first = callee === "if" ? 1 : 0;
  if (!["+", "-", "if"].includes(callee) || !found.slice(first).some(Boolean)) return undefined;
  return call(callee, ...terms.map((term, k) => (k < first ? term : (found[k] ?? shareOf(term, whole, part)))));
}

/** The parts of a compartment or a flow that was split. */
type Parts = ReadonlyMap<string, readonly Pool[]>;

/** Where a severity multiplies a total, as in `share * onset`, it is 0 for that total's mild parts. */
function apportioned(model: Model, severity: Severity, parts: Parts, formula: Expression): Expression {
  if (!severity.isIn(formula)) return formula;
  const term = severity.expanded(formula);
  if (term.type === "call" && ["+", "-"].includes(term.callee))
    return { ...term, arguments: term.arguments.map((inner) => apportioned(model, severity, parts, inner)) };
  for (const [whole, own] of parts) {
    const among = (mild: boolean): Expression =>
      sumOf(own.filter((part) => part.mild === mild).map(({ name }) => named(name)));
    const exposed = withFactor(model, term, whole, among(false));
    const spared = withFactor(model, severity.spared(term), whole, among(true));
    if (exposed && spared) return call("+", exposed, spared);
  }
  return formula;
}

/** `weighted` and `recent` need a real compartment, so those of a total become sums over its parts. */
function withAgesOfParts(model: Model, parts: Parts): Model {
  const summed = (formula: Expression): Expression =>
    rewrite(formula, (term) => {
      const own = "law" in term ? parts.get(term.compartment) : undefined;
      return own && sumOf(own.map(({ name }) => ({ ...term, compartment: name })));
    });
  return {
    ...model,
    parameters: model.parameters.map((own) => (own.course ? { ...own, course: summed(own.course) } : own)),
    definitions: model.definitions.map(({ name, value }) => ({ name, value: summed(value) })),
    flows: model.flows.map((flow) => {
      const to = flow.to.map(({ compartment, share }) => ({ compartment, share: summed(share) }));
      return flow.rate ? { ...flow, to, rate: summed(flow.rate) } : { ...flow, to };
    }),
    triggers: model.triggers.map(({ name, on, off }) => ({ name, on: summed(on), off: off && summed(off) })),
  };
}

/** The model with the pools, all empty at first, and the name of what is left of `source`. */
export function withPools(model: Model, pooling: Pooling): { model: Model; rest: string } {
  const { source, pools, severities, given, fresh } = pooling;
  if (pools.length === 0) return { model, rest: source };
  const severity = new Severity(model, severities, given);
  const mildFlows = severity.mildFlows();
  const restOf = (name: string): Pool => ({ name: fresh(`${name}_unprotected`), mild: false });
  const parts = new Map([[source, [restOf(source), ...pools]]]);
  for (const name of severity.mildCourse(source))
    parts.set(name, [restOf(name), { name: fresh(`${name}_mild`), mild: true }]);

  const routed = ({ to }: Flow, isMild: boolean): Flow["to"] =>
    to.map(({ compartment, share }) => ({
      compartment: parts.get(compartment)?.[isMild && compartment !== source ? 1 : 0].name ?? compartment,
      share,
    }));
  const split = model.flows.map((flow) => {
    const { name, from = "" } = flow;
    const own = parts.get(from)?.flatMap((pool): [Flow, boolean][] => {
      const taken = pool.mild ? mildFlows.find((other) => other.name === name) : flow;
      if (!taken) return [];
      const common = { name: fresh(`${name}_${pool.name}`), from: pool.name, to: routed(taken, pool.mild) };
      if (taken.after) return [[{ ...common, after: taken.after }, pool.mild]];
      const [rate, part] = [severity.expanded(taken.rate), named(pool.name)];
      return [[{ ...common, rate: withFactor(model, rate, from, part) ?? shareOf(rate, from, part) }, pool.mild]];
    });
    if (own)
      parts.set(
        name,
        own.map(([part, mild]) => ({ name: part.name, mild })),
      );
    return own?.map(([part]) => part);
  });
  const shared = (formula: Expression): Expression => apportioned(model, severity, parts, formula);
  const flows = model.flows.flatMap(
    (flow, index): Flow[] =>
      split[index] ?? [{ ...flow, to: routed(flow, false), ...(flow.rate && { rate: shared(flow.rate) }) } as Flow],
  );
  const compartments = model.compartments.flatMap(
    (whole): Compartment[] =>
      parts
        .get(whole.name)
        ?.map(({ name }, k) => ({ ...whole, name, initial: k === 0 ? whole.initial : constant(0) })) ?? [whole],
  );
  const definitions = [
    ...[...parts].map(([name, own]) => ({ name, value: sumOf(own.map((part) => named(part.name))) })),
    ...model.definitions.map(({ name, value }) => ({ name, value: shared(value) })),
  ];
  return {
    model: withAgesOfParts({ ...model, compartments, flows, definitions }, parts),
    rest: [...parts.values()][0][0].name,
  };
}
