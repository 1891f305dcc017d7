import { suggestName } from "../errors/nearest-name.ts";
import { DEEPEST_CHAIN, depthOf } from "./dependency-order.ts";
import type { Entry } from "./document-entry.ts";
import type { Expression, LawCall } from "./expression.ts";
import type { Model } from "./model.ts";
import { type NameCheck, parseExpression, parseLaw } from "./parse-expression.ts";

export type NameKind = "time" | "parameter" | "compartment" | "defined value" | "flow" | "trigger";

export const CONSTANT: readonly NameKind[] = ["parameter"];
export const ANY: readonly NameKind[] = ["time", "parameter", "compartment", "defined value", "flow", "trigger"];

const MOST_NAMES = 5000;
const RESERVED = ["t", "time", "pi", "and", "or", "not", "__proto__"];

/** The names of one model. It reads formulas that may use only certain kinds of them. */
export class Scope {
  private readonly kinds = new Map<string, NameKind>([["t", "time"]]);

  static of({ parameters, compartments, definitions, flows, triggers }: Model): Scope {
    const scope = new Scope();
    [parameters, compartments, definitions, flows, triggers].forEach((members, index) => {
      for (const { name } of members) scope.kinds.set(name, ANY[index + 1]);
    });
    return scope;
  }

  declare(name: string, kind: NameKind, entry: Entry): void {
    if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) {
      entry.fail(`"${name}" cannot be a name. Use letters, digits and "_", and start with a letter.`, "key");
    }
    if (RESERVED.includes(name)) entry.fail(`"${name}" is a reserved word. Choose another name.`, "key");
    if (this.kinds.has(name)) entry.fail(`"${name}" is already a ${this.kinds.get(name)}. Choose another name.`, "key");
    if (this.kinds.size > MOST_NAMES) entry.fail(`A model has at most ${MOST_NAMES} names.`, "key");
    this.kinds.set(name, kind);
  }

  names(...kinds: readonly NameKind[]): string[] {
    return [...this.kinds].filter(([, kind]) => kinds.includes(kind)).map(([name]) => name);
  }

  private checker(allowed: readonly NameKind[]): NameCheck {
    return (name, use) => {
      const wanted = use === "value" ? allowed : allowed.filter((kind) => kind === "compartment");
      const kind = this.kinds.get(name);
      if (kind === undefined) return `Unknown name "${name}". ${suggestName(name, this.names(...wanted))}`;
      if (wanted.includes(kind)) return undefined;
      const what = kind === "time" ? "the time" : `a ${kind}`;
      if (use === "compartment" && wanted.length > 0) return `"${name}" is ${what}, but a compartment belongs here.`;
      const remedy = 'A value that changes belongs under "define", or in a parameter\'s "course".';
      return `"${name}" is ${what}, but only ${allowed.length ? "parameters and " : ""}numbers can be used here. ${remedy}`;
    };
  }

  private shallow(entry: Entry, expressions: Expression[]): void {
    if (expressions.some((expression) => depthOf(expression) > DEEPEST_CHAIN / 2)) {
      entry.fail(`The formula has more than ${DEEPEST_CHAIN / 2} operations in a row. Group them in brackets.`);
    }
  }

  expression(entry: Entry, allowed: readonly NameKind[]): Expression {
    const expression = entry.formula((text) => parseExpression(text, this.checker(allowed)));
    this.shallow(entry, [expression]);
    return expression;
  }

  law(entry: Entry): LawCall {
    const law = entry.formula((text) => parseLaw(text, this.checker(ANY)));
    this.shallow(entry, law.arguments);
    return law;
  }
}
