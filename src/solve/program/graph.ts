import { InputError } from "../../errors/input-error.ts";
import { lookups, type Operation, operations } from "../../model/operations.ts";

/** A node's number in its graph. It is also where the node's value is kept, if it is a constant or an input. */
export type Id = number;

/** What a node's value changes with. */
export const CONSTANT = 0;
export const TIMED = 1;
export const MOVING = 2;

/** A weighted sum. In a model with groups, it is the only way by which one group acts on another. */
export const MIX = "mix";

const LONGEST_CHAIN = 32;

export interface GraphNode {
  /** An operation, a lookup, `MIX`, or a leaf: "number", "parameter", "time", "state" or "input". */
  op: string;
  parts: Id[];
  /** A number's value, a parameter's or a state's index, or the length of a lookup's table. */
  value: number;
  level: number;
  weights?: readonly number[];
}

/** Operations that models cannot write. */
const INTERNAL: ReadonlyMap<string, Operation> = new Map(
  Object.entries<Operation>({
    copy: { arity: 1, apply: (a) => a, code: "$0" },
    // A count can dip a rounding error below zero, where its fractional power is still 0.
    countPower: {
      arity: 2,
      apply: (a, b) => (b === 1 ? a : Math.pow(a < 0 && b % 1 !== 0 ? 0 : a, b)),
      code: "$1 === 1 ? $0 : Math.pow($0 < 0 && $1 % 1 !== 0 ? 0 : $0, $1)",
    },
    perHead: { arity: 2, apply: (a, b) => (b > 0 ? a / b : 0), code: "$1 > 0 ? $0 / $1 : 0" },
    // The rest serve derivatives, in which nothing times an infinite slope is nothing.
    zeroingProduct: {
      arity: 2,
      apply: (a, b) => (a === 0 || b === 0 ? 0 : a * b),
      code: "$0 === 0 || $1 === 0 ? 0 : $0 * $1",
    },
    timesLog: { arity: 2, apply: (a, b) => (b > 0 ? a * Math.log(b) : 0), code: "$1 > 0 ? $0 * Math.log($1) : 0" },
    // The slope of a^b in a. It is handed the power, since a division is far quicker than another power.
    powerSlope: {
      arity: 3,
      apply: (a, b, power) =>
        b === 1 ? 1 : a > 0 ? (b * power) / a : b === 0 || (a < 0 && b % 1 !== 0) ? 0 : b * Math.pow(a, b - 1),
      code: "$1 === 1 ? 1 : $0 > 0 ? $1 * $2 / $0 : $1 === 0 || ($0 < 0 && $1 % 1 !== 0) ? 0 : $1 * Math.pow($0, $1 - 1)",
    },
  }),
);

export function operationOf(op: string): Operation | undefined {
  return operations.get(op) ?? INTERNAL.get(op);
}

/**
 * Formulas over numbered slots, with no names left in them. A repeated formula is one node, and a node always comes
 * after its parts.
 */
export class Graph {
  readonly nodes: GraphNode[] = [];
  private readonly known = new Map<string, Map<number | string, Id>>();
  /** For each node, the latest walk that reached it. */
  private visits = new Int32Array(0);
  private lastVisit = 0;

  private fresh(op: string, parts: Id[], value: number, level: number): Id {
    const highest = parts.reduce((most, part) => Math.max(most, this.nodes[part].level), level);
    return this.nodes.push({ op, parts, value: Number(value), level: highest }) - 1;
  }

  private shared(op: string, parts: Id[], value: number, level: number): Id {
    let known = this.known.get(op);
    if (!known) this.known.set(op, (known = new Map()));
    // A leaf is told by its value, and most other nodes by two parts, which fit in one number.
    const key = parts.length === 0 ? value : parts.length > 2 ? parts.join() : parts[0] * 2 ** 26 + (parts[1] ?? 0);
    let id = known.get(key);
    if (id === undefined) known.set(key, (id = this.fresh(op, parts, value, level)));
    return id;
  }

  number(value: number): Id {
    return this.shared("number", [], value, CONSTANT);
  }

  parameter(index: number): Id {
    return this.shared("parameter", [], index, CONSTANT);
  }

  time(): Id {
    return this.shared("time", [], 0, TIMED);
  }

  state(slot: number): Id {
    return this.shared("state", [], slot, MOVING);
  }

  /** A value that the caller writes among the constants before each evaluation. */
  input(): Id {
    return this.fresh("input", [], 0, MOVING);
  }

  isNumber(id: Id, value: number): boolean {
    return this.nodes[id].op === "number" && this.nodes[id].value === value;
  }

  apply(op: string, ...parts: Id[]): Id {
    const operation = operationOf(op);
    if (operation?.arity !== parts.length)
      throw new InputError(`"${op}" with ${parts.length} arguments is no operation.`);
    const [a, b] = parts;
    if (parts.every((part) => this.nodes[part].op === "number")) {
      const [x, y, z] = parts.map((part) => this.nodes[part].value);
      return this.number(operation.apply(x, y, z));
    }
    if ((op === "+" || op === "-") && this.isNumber(b, 0)) return a;
    if ((op === "*" || op === "/") && this.isNumber(b, 1)) return a;
    if ((op === "+" && this.isNumber(a, 0)) || (op === "*" && this.isNumber(a, 1))) return b;
    if (op === "*" && (this.isNumber(a, 0) || this.isNumber(b, 0))) return this.number(0);
    if (this.nodes[a].level === MOVING) {
      if (op === "^" || op === "pow") return this.apply("countPower", a, b);
      if (op === "sqrt") return this.apply("countPower", a, this.number(0.5));
      const divided = op === "/" && this.nodes[b].level === CONSTANT ? this.dividedEarly(a, b) : undefined;
      if (divided !== undefined) return divided;
    }
    return this.shared(op, parts, 0, CONSTANT);
  }

  /** A product with its leading constant divided, so that the slow division is made once and not in every step. */
  private dividedEarly(product: Id, divisor: Id): Id | undefined {
    const { op, parts, level } = this.nodes[product];
    if (level === CONSTANT) return this.apply("/", product, divisor);
    const first = op === "*" ? this.dividedEarly(parts[0], divisor) : undefined;
    return first === undefined ? undefined : this.apply("*", first, parts[1]);
  }

  sum(terms: readonly Id[]): Id {
    return terms.reduce((total, term) => this.apply("+", total, term), this.number(0));
  }

  /** The same, where the terms may be one for each of many groups. A chain of additions would be as many loops. */
  total(terms: Id[]): Id {
    return terms.length > LONGEST_CHAIN ? this.mix(new Array(terms.length).fill(1), terms) : this.sum(terms);
  }

  /** The parts times their weights, none of which is negative. The list of parts is kept, so that sums can share it. */
  mix(weights: readonly number[], parts: Id[]): Id {
    if (!parts.some((part) => this.nodes[part].level === MOVING))
      return this.sum(parts.map((part, index) => this.product(this.number(weights[index]), part)));
    return this.nodes.push({ op: MIX, parts, value: 0, level: MOVING, weights }) - 1;
  }

  product(...factors: Id[]): Id {
    return factors.reduce((total, factor) => this.apply("*", total, factor));
  }

  /** Reads a table of constants, knots and then values. They are copied to lie side by side, from the second part on. */
  lookup(op: string, position: Id, table: readonly Id[]): Id {
    const [first] = table.map((entry) => this.fresh("copy", [entry], 0, CONSTANT));
    return this.fresh(op, [position, first], table.length / 2, CONSTANT);
  }

  /** A lookup's knots and values. Only the first of them is among its parts. */
  tableOf(lookup: Id): Id[] {
    const { parts, value } = this.nodes[lookup];
    return Array.from({ length: 2 * value }, (_, index) => this.nodes[parts[1] + index].parts[0]);
  }

  /** Everything that a node is computed from. */
  argumentsOf(id: Id): Id[] {
    const { op, parts } = this.nodes[id];
    return lookups.has(op) ? [parts[0], ...this.tableOf(id)] : parts;
  }

  /** `total / count`, cancelled where `count` is a factor, so that it keeps its value when the count is zero. */
  perHead(total: Id, count: Id): Id {
    const cancelled = new Map<Id, Id | undefined>();
    const cancel = (id: Id): Id | undefined => {
      if (id === count) return this.number(1);
      if (this.isNumber(id, 0)) return id;
      if (id < count) return undefined;
      if (!cancelled.has(id)) cancelled.set(id, cancelParts(this.nodes[id]));
      return cancelled.get(id);
    };
    const cancelParts = ({ op, parts }: GraphNode): Id | undefined => {
      const ways =
        op === "*"
          ? [[1], [0]]
          : op === "/"
            ? [[0]]
            : op === "+" || op === "-"
              ? [[0, 1]]
              : op === "if"
                ? [[1, 2]]
                : [];
      const tried = ways.map((way) => parts.map((part, index) => (way.includes(index) ? cancel(part) : part)));
      const done = tried.find((changed) => changed.every((part) => part !== undefined));
      return done && this.apply(op, ...done);
    };
    return cancel(total) ?? this.apply("perHead", total, count);
  }

  /** The nodes that vary and that the outputs need, in an order in which they can be evaluated. */
  needed(outputs: readonly Id[]): Id[] {
    const { nodes } = this;
    if (this.visits.length < nodes.length) this.visits = new Int32Array(2 * nodes.length);
    const [visits, visit, found, mixed] = [this.visits, ++this.lastVisit, [] as Id[], new Set<Id[]>()];
    const add = (ids: readonly Id[]): void => {
      for (const id of ids) {
        if (visits[id] !== visit && nodes[id].level > CONSTANT) found.push(id);
        visits[id] = visit;
      }
    };
    add(outputs);
    for (const id of found) {
      const { op, parts } = nodes[id];
      if (op !== MIX || mixed.size < mixed.add(parts).size) add(parts);
    }
    return Array.from(Int32Array.from(found).sort());
  }
}
