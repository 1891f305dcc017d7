// Susceptibles whom a vaccine has set apart. Each pool leaves by the same flows as the compartment that it came from.
// The infections of a `mild` pool go through copies of the later compartments, in which every severity is 0. Whatever is
// split keeps its name as the total of its parts, so the model's other formulas need no change.
import { call, constant, type Expression, named, namesIn, rewrite, sumOf } from "../expression.ts";
import type { Compartment, Flow, Model } from "../model.ts";
import type { Values } from "../parameters.ts";
import { downstreamOf, rolesOf, zeroTest } from "../roles.ts";
import { ingredientsOf, usesOf } from "./influence.ts";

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

const formulasOf = ({ rate, after, to }: Flow): Expression[] => [
  ...(after ? after.arguments : [rate]),
  ...to.map(({ share }) => share),
];

/** Returns a function that rewrites a formula with every severity at 0, also where it acts through other formulas. */
function sparing(model: Model, { severities, given }: Pooling): (formula: Expression) => Expression {
  const uses = usesOf(model, given);
  const spare = (formula: Expression): Expression =>
    rewrite(formula, (part) => {
      if (part.type !== "name") return undefined;
      const { name } = part;
      if (severities.includes(name)) return constant(0);
      const behind = ingredientsOf(uses, [name]);
      if (!severities.some((severity) => behind.has(severity))) return part;
      const defined = model.definitions.find((other) => other.name === name);
      const parameter = model.parameters.find((other) => other.name === name);
      if (!parameter) return defined ? spare(defined.value) : part;
      const value = Object.hasOwn(given, name) ? undefined : parameter.value;
      if (!value) return part;
      const own = (inner: Expression): Expression | undefined =>
        inner.type === "name" && inner.name === name ? value : undefined;
      return spare(parameter.course ? rewrite(parameter.course, own) : value);
    });
  return spare;
}

/** The flows as the mild take them, less the ways that they never go. */
function mildFlows(model: Model, pooling: Pooling): Flow[] {
  const spare = sparing(model, pooling);
  const isZero = zeroTest(model);
  const isNever = (rate: Expression): boolean => {
    const probe: Flow = { name: "", to: [], rate };
    return zeroTest({ ...model, flows: [...model.flows, probe] })(probe, () => true);
  };
  return model.flows.flatMap((flow): Flow[] => {
    const to = flow.to.map((way) => ({ ...way, share: spare(way.share) })).filter(({ share }) => !isNever(share));
    if (flow.after) return [{ ...flow, to, after: { ...flow.after, arguments: flow.after.arguments.map(spare) } }];
    const rate = spare(flow.rate);
    return isNever(rate) && !isZero(flow, () => true) ? [] : [{ ...flow, to, rate }];
  });
}

/** The compartments that the mild pass through, up to the last at which severity decides anything. */
function mildCourse(model: Model, mild: Flow[], { source, severities, given }: Pooling): string[] {
  const uses = usesOf(model, given);
  const { susceptible, infections } = rolesOf(model);
  const deciding = model.flows.filter((flow) => {
    const behind = ingredientsOf(uses, formulasOf(flow).flatMap(namesIn));
    return severities.some((severity) => behind.has(severity));
  });
  const entries = mild
    .filter(({ name, from }) => from === source && infections.some((flow) => flow.name === name))
    .flatMap(({ to }) => to.map(({ compartment }) => compartment));
  const theirs = { ...model, flows: mild };
  return [...downstreamOf(theirs, entries, susceptible)].filter((compartment) => {
    const ahead = downstreamOf(theirs, [compartment], susceptible);
    return deciding.some(({ from }) => ahead.has(from ?? ""));
  });
}

/** The share of a rate out of `whole` that leaves `part`. Where `whole` is a factor of the rate, `part` takes its place. */
function rateFrom(model: Model, rate: Expression, whole: string, part: string): Expression {
  const byShare = (formula: Expression): Expression =>
    formula.type === "number" && formula.value === 0
      ? formula
      : call("*", formula, call("/", named(part), call("max", named(whole), constant(NEXT_TO_NOBODY))));
  const byFactor = (formula: Expression): Expression | undefined => {
    if (formula.type === "name") {
      if (formula.name === whole) return named(part);
      const defined = model.definitions.find(({ name }) => name === formula.name);
      return defined && byFactor(defined.value);
    }
    if (formula.type !== "call") return undefined;
    const { callee, arguments: parts } = formula;
    if (callee === "*" || callee === "/") {
      const found = parts.map((factor, index) => (callee === "*" || index === 0 ? byFactor(factor) : undefined));
      const index = found.findIndex((factor) => factor !== undefined);
      return index < 0 ? undefined : call(callee, ...parts.with(index, found[index] as Expression));
    }
    if (!["+", "-", "if"].includes(callee)) return undefined;
    const kept = callee === "if" ? parts.slice(0, 1) : [];
    const terms = parts.slice(kept.length);
    const found = terms.map(byFactor);
    return found.some(Boolean)
      ? call(callee, ...kept, ...terms.map((term, k) => found[k] ?? byShare(term)))
      : undefined;
  };
  return byFactor(rate) ?? byShare(rate);
}

/** `weighted` and `recent` need a real compartment, so those of a total become sums over its parts. */
function withAgesOfParts(model: Model, parts: ReadonlyMap<string, string[]>): Model {
  const summed = (formula: Expression): Expression =>
    rewrite(formula, (term) => {
      const own = "law" in term ? parts.get(term.compartment) : undefined;
      return own && sumOf(own.map((compartment) => ({ ...term, compartment })));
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
  const { source, pools, fresh } = pooling;
  if (pools.length === 0) return { model, rest: source };
  const mild = pools.some((pool) => pool.mild) ? mildFlows(model, pooling) : [];
  const copies = new Map(mildCourse(model, mild, pooling).map((name) => [name, fresh(`${name}_mild`)]));
  const others = new Map<string, readonly Pool[]>([
    [source, pools],
    ...[...copies].map(([name, copy]) => [name, [{ name: copy, mild: true }]] as const),
  ]);
  const rests = new Map([...others.keys()].map((name) => [name, fresh(`${name}_unprotected`)]));
  const parts = new Map(
    [...others].map(([name, own]) => [name, [rests.get(name) as string, ...own.map((pool) => pool.name)]]),
  );
  const totals = [...parts].map(([name, own]) => ({ name, value: sumOf(own.map(named)) }));

  const routed = ({ to }: Flow, isMild: boolean): Flow["to"] =>
    to.map(({ compartment, share }) => ({
      compartment: (isMild ? copies.get(compartment) : undefined) ?? rests.get(compartment) ?? compartment,
      share,
    }));
  const flows = model.flows.flatMap((flow): Flow[] => {
    const { name, from = "" } = flow;
    const rest = rests.get(from);
    if (rest === undefined) return [{ ...flow, to: routed(flow, false) }];
    const split = [{ name: rest, mild: false }, ...(others.get(from) ?? [])].flatMap((pool): Flow[] => {
      const own = pool.mild ? mild.find((other) => other.name === name) : flow;
      if (!own) return [];
      const common = { name: fresh(`${name}_${pool.name}`), from: pool.name, to: routed(own, pool.mild) };
      return [
        own.after ? { ...common, after: own.after } : { ...common, rate: rateFrom(model, own.rate, from, pool.name) },
      ];
    });
    totals.push({ name, value: sumOf(split.map((part) => named(part.name))) });
    return split;
  });
  const compartments = model.compartments.flatMap(
    (whole): Compartment[] =>
      parts.get(whole.name)?.map((name, k) => ({ ...whole, name, initial: k === 0 ? whole.initial : constant(0) })) ?? [
        whole,
      ],
  );
  const pooled = { ...model, compartments, flows, definitions: [...totals, ...model.definitions] };
  return { model: withAgesOfParts(pooled, parts), rest: rests.get(source) as string };
}
