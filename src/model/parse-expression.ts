import { nearestName, suggestName } from "../errors/nearest-name.ts";
import { countOf } from "../errors/wording.ts";
import { call, constant, type Expression, type LawCall, named } from "./expression.ts";
import { laws } from "./laws/law-table.ts";
import { lookups, operations } from "./operations.ts";
import { FormulaError, type Token, tokenize } from "./tokens.ts";

/** Says why a name may not be used here, or nothing if it may. */
export type NameCheck = (name: string, use: "value" | "compartment") => string | undefined;

const DEEPEST = 100;
const MOST_TABLE_ROWS = 400;

/** How tightly each operator binds. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  [["or"], ["and"], ["not"], ["<", "<=", ">", ">=", "==", "!="], ["+", "-"], ["*", "/"], ["negate"], ["^"]].flatMap(
    (signs, level) => signs.map((sign) => [sign, level + 1] as const),
  ),
);
const levelOf = (sign: string): number => PRECEDENCE.get(sign) ?? 0;
const isFunction = (name: string): boolean => operations.has(name) && !PRECEDENCE.has(name);

/** A precedence-climbing parser (Pratt 1973). */
class Parser {
  private readonly tokens: Token[];
  private readonly checkName?: NameCheck;
  private position = 0;
  private depth = 0;

  constructor(text: string, checkName?: NameCheck) {
    this.tokens = tokenize(text);
    this.checkName = checkName;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private fail(message: string, token = this.next): never {
    throw new FormulaError(message, token.offset);
  }

  private expected(what: string): never {
    this.fail(`Expected ${what}, but ${this.next.kind === "end" ? "the formula ends" : `found "${this.next.text}"`}.`);
  }

  private accept(sign: string): boolean {
    const found = this.next.kind === "sign" && this.next.text === sign;
    if (found) this.position++;
    return found;
  }

  private require(sign: string): void {
    if (!this.accept(sign)) this.expected(`"${sign}"`);
  }

  private name(what: string): Token {
    if (this.next.kind !== "name") this.expected(what);
    return this.tokens[this.position++];
  }

  private checked(token: Token, use: "value" | "compartment"): string {
    const fault = this.checkName?.(token.text, use);
    return fault === undefined ? token.text : this.fail(fault, token);
  }

  finish<Result>(result: Result): Result {
    if (this.next.text === ",")
      this.fail('A "," stands outside any function. Write decimals with a point, and no thousands marks.');
    if (this.next.kind !== "end") this.expected('an operator such as "*"');
    return result;
  }

  expression(weakest = 1): Expression {
    if (++this.depth > DEEPEST) this.fail(`The formula nests more than ${DEEPEST} deep. Move parts of it to "define".`);
    let left = this.operand();
    for (let compared = false; ;) {
      const { kind, text } = this.next;
      const level = kind === "sign" && text !== "not" ? levelOf(text) : 0;
      if (level < weakest) break;
      if (level === levelOf("<") && compared) this.fail('Comparisons cannot be chained. Write "a < b and b < c".');
      compared = level === levelOf("<");
      this.position++;
      left = call(text, left, this.expression(text === "^" ? level : level + 1));
    }
    this.depth--;
    return left;
  }

  private operand(): Expression {
    if (this.accept("-")) {
      const operand = this.expression(levelOf("negate"));
      return operand.type === "number" ? constant(-operand.value) : call("negate", operand);
    }
    if (this.accept("+")) return this.expression(levelOf("negate"));
    if (this.accept("not")) return call("not", this.expression(levelOf("not")));
    if (this.accept("(")) {
      const inner = this.expression();
      this.require(")");
      return inner;
    }
    if (this.next.kind === "number") {
      if (!Number.isFinite(Number(this.next.text))) this.fail(`${this.next.text} is too large a number.`);
      return constant(Number(this.tokens[this.position++].text));
    }
    const token = this.name('a number, a name or "("');
    if (this.accept("(")) return this.functionCall(token);
    return token.text === "pi" ? constant(Math.PI) : named(this.checked(token, "value"));
  }

  /** Expressions with commas between, up to the closing sign. */
  private list(close: string): Expression[] {
    const items = [this.expression()];
    while (this.accept(",")) items.push(this.expression());
    this.require(close);
    return items;
  }

  /** `[…], […])`: two lists of one length, joined. */
  private columns(token: Token): Expression[] {
    this.require("[");
    const first = this.list("]");
    this.require(",");
    this.require("[");
    const second = this.list("]");
    this.require(")");
    if (first.length === second.length) return [...first, ...second];
    this.fail(
      `The lists of ${token.text}(…) have ${first.length} and ${second.length} entries. Make them equally long.`,
      token,
    );
  }

  private functionCall(token: Token): Expression {
    const callee = token.text;
    if (callee === "weighted" || callee === "recent") {
      const compartment = this.checked(this.name("a compartment"), "compartment");
      this.require(",");
      const law = this.law(callee === "weighted");
      this.require(")");
      return { type: callee, compartment, law };
    }
    if (lookups.has(callee)) {
      const position = this.expression();
      this.require(",");
      return { type: "call", callee, arguments: [position, ...this.columns(token)] };
    }
    if (laws.has(callee))
      this.fail(`${callee}(…) is a law. It belongs after "after:", or in weighted(…) or recent(…).`, token);
    if (!isFunction(callee)) {
      const known = [...operations.keys()].filter(isFunction).concat(...lookups.keys(), "weighted", "recent");
      const nearest = nearestName(callee, known);
      this.fail(
        `Unknown function "${callee}". ${nearest ? `Did you mean "${nearest}"?` : 'To multiply, write "*".'}`,
        token,
      );
    }
    const parts = this.list(")");
    if (parts.length > 2 && (callee === "min" || callee === "max")) return parts.reduce((a, b) => call(callee, a, b));
    const arity = operations.get(callee)?.arity ?? 0;
    if (parts.length !== arity)
      this.fail(`${callee}(…) takes ${countOf(arity, "argument")}, not ${parts.length}.`, token);
    return { type: "call", callee, arguments: parts };
  }

  /** Any name with arguments in brackets. */
  anyCall(): LawCall {
    const { text } = this.name("a name");
    this.require("(");
    return { name: text, arguments: this.list(")") };
  }

  law(isProfile: boolean): LawCall {
    const token = this.name("a law such as exponential(5)");
    const suits = (name: string): boolean =>
      isProfile ? !["pade", "sigmoid", "fixed"].includes(name) : laws.get(name)?.form !== "profile";
    const choices = [...laws.keys()].filter(suits);
    const law = laws.get(token.text);
    if (!law) this.fail(`Unknown law "${token.text}". ${suggestName(token.text, choices)}`, token);
    if (!suits(token.text)) {
      const why = isProfile ? "has no density to weight by. Use recent(…), or" : "is a profile for weighted(…). Here,";
      this.fail(`${token.text}(…) ${why} choose from: ${choices.join(", ")}.`, token);
    }
    this.require("(");
    if (law.arguments.length === 0) return this.table(token);
    const parts = this.list(")");
    if (parts.length === law.arguments.length) return { name: token.text, arguments: parts };
    this.fail(
      `Write ${token.text}(${law.arguments.map(([name]) => name).join(", ")}): found ${countOf(parts.length, "argument")}.`,
      token,
    );
  }

  /** `table([durations], [probabilities])`, or the probabilities of 1, 2, 3… alone. */
  private table(token: Token): LawCall {
    const paired = this.next.text === "[";
    const parts = paired ? this.columns(token) : this.list(")");
    const all = paired ? parts : [...parts.map((_, row) => constant(row + 1)), ...parts];
    if (all.length > 2 * MOST_TABLE_ROWS) this.fail(`A table has at most ${MOST_TABLE_ROWS} rows. Merge some.`, token);
    return { name: token.text, arguments: all };
  }
}

/** Parses a formula by the product's own grammar. Throws a FormulaError. */
export function parseExpression(text: string, checkName?: NameCheck): Expression {
  const parser = new Parser(text, checkName);
  return parser.finish(parser.expression());
}

/** Parses a dwell law such as `gamma(3, 2.5)`. */
export function parseLaw(text: string, checkName?: NameCheck): LawCall {
  const parser = new Parser(text, checkName);
  return parser.finish(parser.law(false));
}

/** Parses `name(a, b, …)` for any name. */
export function parseCall(text: string, checkName?: NameCheck): LawCall {
  const parser = new Parser(text, checkName);
  return parser.finish(parser.anyCall());
}
