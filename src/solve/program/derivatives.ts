// Exact derivatives of a graph's formulas, as further nodes of the same graph.
import { lookups } from "../../model/operations.ts";
import { CONSTANT, type Graph, type Id, MIX } from "./graph.ts";

/** What a rule builds its formula from: numbers stand for nodes here, so a literal goes through `n`. */
interface Algebra {
  n(value: number): Id;
  f(op: string, ...parts: Id[]): Id;
  /** A product that is zero where either factor is, even if the other is infinite. */
  times(a: Id, b: Id): Id;
}

/** The change in a node, from its parts, their changes, and its own value. */
type Rule = (algebra: Algebra, parts: Id[], changes: Id[], value: Id) => Id;

const chain =
  (slope: (algebra: Algebra, a: Id, value: Id) => Id): Rule =>
  (algebra, [a], [da], value) =>
    algebra.times(slope(algebra, a, value), da);
const over = (divisor: (algebra: Algebra, a: Id) => Id): Rule =>
  chain((algebra, a) => algebra.f("/", algebra.n(1), divisor(algebra, a)));
const logarithm = (unit: number): Rule => over(({ f, n }, a) => f("*", n(unit), a));
const linear =
  (op: string): Rule =>
  ({ f }, _, changes) =>
    f(op, ...changes);
const flat: Rule = ({ n }) => n(0);
const product: Rule = ({ f, times }, [a, b], [da, db]) => f("+", times(da, b), times(a, db));
const quotient =
  (op: string): Rule =>
  ({ f, times }, [, b], [da, db], value) =>
    f(op, f("-", da, times(value, db)), b);
const power: Rule = ({ f, n, times }, [a, b], [da, db], value) =>
  f(
    "+",
    da === n(0) ? da : times(f("powerSlope", a, b, value), da),
    db === n(0) ? db : times(f("timesLog", value, a), db),
  );
// A tie goes to the side that changes, so that max(0, count) has the count's slope at zero.
const extreme =
  (beats: string): Rule =>
  ({ f, n }, [a, b], [da, db]) =>
    f("if", f(da === n(0) ? beats : `${beats}=`, a, b), da, db);
const arcSine = over(({ f, n }, a) => f("sqrt", f("-", n(1), f("*", a, a))));
const STEPPED = ["<", "<=", ">", ">=", "==", "!=", "and", "or", "not", "floor", "ceil", "round", "sign"];

const RULES: Readonly<Record<string, Rule>> = {
  ...Object.fromEntries(STEPPED.map((op) => [op, flat])),
  "+": linear("+"),
  "-": linear("-"),
  negate: linear("negate"),
  copy: (_, __, [da]) => da,
  "*": product,
  zeroingProduct: product,
  "/": quotient("/"),
  perHead: quotient("perHead"),
  "^": power,
  pow: power,
  countPower: power,
  powerSlope: ({ f, n, times }, [a, b, power], [da, db], value) => {
    const less = f("-", b, n(1));
    const byBase = times(b, f("powerSlope", a, less, f("countPower", a, less)));
    return f("+", times(byBase, da), times(f("+", f("perHead", power, a), f("timesLog", value, a)), db));
  },
  timesLog: ({ f, times }, [a, b], [da, db]) => f("+", f("timesLog", da, b), times(f("perHead", a, b), db)),
  if: ({ f }, [test], [, db, dc]) => (db === dc ? db : f("if", test, db, dc)),
  min: extreme("<"),
  max: extreme(">"),
  abs: ({ f, n }, [a], [da]) => f("if", f("<", a, n(0)), f("negate", da), da),
  mod: ({ f, times }, [a, b], [da, db]) => f("-", da, times(f("floor", f("/", a, b)), db)),
  exp: chain((_, __, value) => value),
  expm1: chain(({ f }, a) => f("exp", a)),
  ln: logarithm(1),
  log: logarithm(1),
  log2: logarithm(Math.LN2),
  log10: logarithm(Math.LN10),
  log1p: over(({ f, n }, a) => f("+", n(1), a)),
  sqrt: chain(({ f, n }, _, value) => f("/", n(0.5), value)),
  sin: chain(({ f }, a) => f("cos", a)),
  cos: chain(({ f }, a) => f("negate", f("sin", a))),
  tan: chain(({ f, n }, _, value) => f("+", n(1), f("*", value, value))),
  asin: arcSine,
  acos: (algebra, ...rest) => algebra.f("negate", arcSine(algebra, ...rest)),
  atan: over(({ f, n }, a) => f("+", n(1), f("*", a, a))),
  sinh: chain(({ f }, a) => f("cosh", a)),
  cosh: chain(({ f }, a) => f("sinh", a)),
  tanh: chain(({ f, n }, _, value) => f("-", n(1), f("*", value, value))),
};

/** Operations that are finite wherever their parts are. So is a division by a constant, in a model that can be solved. */
const BOUNDED = new Set([
  MIX,
  "+",
  "-",
  "negate",
  "*",
  "if",
  "min",
  "max",
  "abs",
  "sin",
  "cos",
  "exp",
  ...lookups.keys(),
]);

function algebraOf(graph: Graph): Algebra {
  const { nodes } = graph;
  const bounded: boolean[] = [];
  const isBounded = (id: Id): boolean => {
    for (let next = bounded.length; next <= id; next++) {
      const { op, parts, level } = nodes[next];
      const safe = parts.length === 0 || BOUNDED.has(op) || (op === "/" && nodes[parts[1]].level === CONSTANT);
      const fixed = level === CONSTANT && (op === "/" || op === "copy");
      bounded.push(STEPPED.includes(op) || ((safe || fixed) && parts.every((part) => bounded[part])));
    }
    return bounded[id];
  };
  const isPlain = (a: Id, b: Id): boolean =>
    nodes[a].op === "number" || nodes[b].op === "number" || (isBounded(a) && isBounded(b));
  const zero = graph.number(0);
  return {
    n: (value) => graph.number(value),
    f: (op, ...parts) => graph.apply(op, ...parts),
    times: (a, b) => (a === zero || b === zero ? zero : graph.apply(isPlain(a, b) ? "*" : "zeroingProduct", a, b)),
  };
}

/** The change in a lookup, through its position, its knots and its values. The jumps of `steps` are left out. */
function lookupChange(graph: Graph, { f, times }: Algebra, id: Id, changeOf: (id: Id) => Id): Id {
  const { op, parts, value: count } = graph.nodes[id];
  const zero = graph.number(0);
  const table = graph.tableOf(id);
  const [position, knots, values] = [parts[0], table.slice(0, count), table.slice(count)];
  const through = (entries: Id[]): Id => {
    const changes = entries.map(changeOf);
    return changes.every((change) => change === zero) ? zero : graph.lookup(op, position, [...knots, ...changes]);
  };
  const shift = op === "steps" ? zero : f("-", changeOf(position), through(knots));
  if (shift === zero) return through(values);
  const rise = (entries: Id[], index: number): Id => f("-", entries[index + 1], entries[index]);
  const slopes = knots.slice(1).map((_, index) => f("/", rise(values, index), rise(knots, index)));
  // The first knot comes twice, to give the flat stretch before it a value of its own.
  const slope = graph.lookup("steps", position, [knots[0], ...knots, zero, ...slopes, zero]);
  return f("+", through(values), times(slope, shift));
}

/**
 * Gives the rate at which any formula changes when each leaf changes at the rate that `seeds` gives for it. Other
 * leaves stay. At a corner it is the slope on one side, and jumps count for nothing.
 */
export function derivativeAlong(graph: Graph, seeds: ReadonlyMap<Id, Id>): (formula: Id) => Id {
  const algebra = algebraOf(graph);
  const zero = graph.number(0);
  const known = new Map(seeds);
  const mixed = new Map<Id[], Id[]>();
  const changeOf = (id: Id): Id => known.get(id) as Id;
  const derive = (id: Id): Id => {
    const { op, parts, weights } = graph.nodes[id];
    if (graph.argumentsOf(id).every((part) => changeOf(part) === zero)) return zero;
    if (weights) {
      if (!mixed.has(parts)) mixed.set(parts, parts.map(changeOf));
      return graph.mix(weights, mixed.get(parts) as Id[]);
    }
    if (lookups.has(op)) return lookupChange(graph, algebra, id, changeOf);
    return RULES[op](algebra, parts, parts.map(changeOf), id);
  };
  return (formula) => {
    // A long sum is too deep for recursion.
    const waiting = new Set(known.has(formula) ? [] : [formula]);
    for (const id of waiting) for (const part of graph.argumentsOf(id)) if (!known.has(part)) waiting.add(part);
    for (const id of [...waiting].sort((a, b) => a - b)) known.set(id, derive(id));
    return changeOf(formula);
  };
}

/**
 * The partial derivative of a formula with respect to a state, an input, a parameter or the time: `graph.number(0)`
 * where there is none. It adds nodes, so size the constants and compile them afterwards.
 */
export function derivativeOf(graph: Graph, formula: Id, leaf: Id): Id {
  return derivativeAlong(graph, new Map([[leaf, graph.number(1)]]))(formula);
}
