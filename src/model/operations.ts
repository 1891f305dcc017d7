/** An operator or function of the expression language. */
export interface Operation {
  /** The number of arguments. `min` and `max` take more, two at a time. */
  arity: number;
  apply(a: number, b: number, c: number): number;
  /** The same in JavaScript, with $0, $1 and $2 for the arguments. Without it, generated code calls `apply`. */
  code?: string;
  /** For an operation with jumps or corners: a number that is constant on each smooth piece, and monotone. */
  piece?(a: number, b: number): number;
}

const binary = (apply: Operation["apply"], code?: string): Operation => ({ arity: 2, apply, code });
const unary = (apply: (a: number) => number): Operation => ({ arity: 1, apply, code: `Math.${apply.name}($0)` });
const stepped = (apply: (a: number) => number): Operation => ({ ...unary(apply), piece: apply });
const ordering = (a: number, b: number): number => Math.sign(a - b);
const comparison = (sign: string, holds: (a: number, b: number) => boolean): Operation => {
  const apply = (a: number, b: number): number => (holds(a, b) ? 1 : 0);
  // An undefined operand must not turn into a confident "no".
  return {
    arity: 2,
    apply: (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : apply(a, b)),
    code: `$0 !== $0 || $1 !== $1 ? NaN : $0 ${sign} $1 ? 1 : 0`,
    piece: sign.length === 3 ? ordering : apply,
  };
};

export const operations: ReadonlyMap<string, Operation> = new Map(
  Object.entries<Operation>({
    "+": binary((a, b) => a + b, "$0 + $1"),
    "-": binary((a, b) => a - b, "$0 - $1"),
    "*": binary((a, b) => a * b, "$0 * $1"),
    "/": binary((a, b) => a / b, "$0 / $1"),
    "^": binary(Math.pow, "Math.pow($0, $1)"),
    negate: { arity: 1, apply: (a) => -a, code: "-$0" },
    "<": comparison("<", (a, b) => a < b),
    "<=": comparison("<=", (a, b) => a <= b),
    ">": comparison(">", (a, b) => a > b),
    ">=": comparison(">=", (a, b) => a >= b),
    "==": comparison("===", (a, b) => a === b),
    "!=": comparison("!==", (a, b) => a !== b),
    and: binary((a, b) => Math.sign(Math.abs(a)) && Math.sign(Math.abs(b))),
    or: binary((a, b) => (a === 0 ? Math.sign(Math.abs(b)) : Math.sign(Math.abs(a)))),
    not: { arity: 1, apply: (a) => 1 - Math.sign(Math.abs(a)) },
    if: { arity: 3, apply: (a, b, c) => (a === 0 ? c : a ? b : NaN), code: "$0 === 0 ? $2 : $0 ? $1 : NaN" },
    min: { ...binary((a, b) => Math.min(a, b), "Math.min($0, $1)"), piece: ordering },
    max: { ...binary((a, b) => Math.max(a, b), "Math.max($0, $1)"), piece: ordering },
    abs: { ...unary(Math.abs), piece: Math.sign },
    mod: { ...binary((a, b) => a - b * Math.floor(a / b)), piece: (a, b) => Math.floor(a / b) },
    pow: binary(Math.pow, "Math.pow($0, $1)"),
    floor: stepped(Math.floor),
    ceil: stepped(Math.ceil),
    round: stepped(Math.round),
    sign: stepped(Math.sign),
    ln: unary(Math.log),
    ...Object.fromEntries(
      (
        [
          "exp",
          "expm1",
          "log",
          "log1p",
          "log2",
          "log10",
          "sqrt",
          "sin",
          "cos",
          "tan",
          "asin",
          "acos",
          "atan",
          "sinh",
          "cosh",
          "tanh",
        ] as const
      ).map((name) => [name, unary(Math[name])]),
    ),
  }),
);

/** The number of knots at or before x, among `count` rising ones that start at `offset`. */
export function knotsPassed(x: number, table: ArrayLike<number>, offset: number, count: number): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (table[offset + middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Reads a table of `count` knots followed by as many values. Both kinds hold the end values beyond the ends. */
export type Lookup = (x: number, table: ArrayLike<number>, offset: number, count: number) => number;

export const lookups: ReadonlyMap<string, Lookup> = new Map(
  Object.entries<Lookup>({
    steps: (x, table, offset, count) =>
      Number.isNaN(x) ? x : table[offset + count + Math.max(0, knotsPassed(x, table, offset, count) - 1)],
    interpolate(x, table, offset, count) {
      const passed = knotsPassed(x, table, offset, count);
      const before = offset + Math.max(0, passed - 1);
      if (passed === 0 || passed === count) return Number.isNaN(x) ? x : table[before + count];
      const share = (x - table[before]) / (table[before + 1] - table[before]);
      return table[before + count] + share * (table[before + count + 1] - table[before + count]);
    },
  }),
);

/** Applies an operation or a lookup to its arguments. */
export function applyOperation(callee: string, values: readonly number[]): number {
  const operation = operations.get(callee);
  if (operation) return operation.apply(values[0], values[1], values[2]);
  return lookups.get(callee)?.(values[0], values, 1, values.length >> 1) ?? NaN;
}
