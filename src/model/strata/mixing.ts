// Infection between groups. A rate is split into terms, and each term into what belongs to the person at risk and
// what belongs to the infector. Group a then feels the sum over b of contacts[a][b] times group b's part.
import { InputError } from "../../errors/input-error.ts";
import { productOf } from "../editing.ts";
import { call, constant, type Expression, named, sumOf } from "../expression.ts";
import { headCountReader } from "../head-count.ts";
import type { Model } from "../model.ts";
import { evaluateConstant } from "../parameters.ts";
import { rolesOf } from "../roles.ts";
import type { ByGroupFormulas, Contacts } from "./contacts.ts";
import type { GroupFormulas } from "./group-formulas.ts";

// What a formula involves, as bits.
const SUSCEPTIBLE = 1;
const INFECTED = 2;
const AT_RISK_PARAMETER = 4;
const OTHER = 8;

const MOST_FACTORS = 500;
const MOST_PAIR_PARTS = 2_000_000;

/** Factors to be multiplied. */
type Term = Expression[];

/** Infectors who are alike in all that depends on the pair: one of them, and what each group feels of them all. */
interface Source {
  infector: number;
  felt: ByGroupFormulas;
}

export class Mixing {
  private readonly groups: GroupFormulas;
  private readonly contacts: Contacts;
  /** Flows with the same infectors, as into the vaccinated and the unvaccinated, share their sums. */
  private readonly sources = new Map<string, Source[]>();
  private readonly scale: Expression;
  private readonly formulas: Map<string, Expression>;
  private readonly known = new Map<string, number>();
  private readonly headCount: ReturnType<typeof headCountReader>;
  private pairParts = 0;

  /** `atRisk` are the parameters that belong to the person at risk. `scale` multiplies every contact. */
  constructor(model: Model, groups: GroupFormulas, contacts: Contacts, scale: string, atRisk: Iterable<string>) {
    const { susceptible, infected } = rolesOf(model);
    this.groups = groups;
    this.contacts = contacts;
    this.scale = named(scale);
    this.headCount = headCountReader(model);
    this.formulas = new Map(model.definitions.map(({ name, value }) => [name, value]));
    for (const name of susceptible) this.known.set(name, SUSCEPTIBLE);
    for (const name of infected) this.known.set(name, INFECTED);
    for (const name of atRisk) this.known.set(name, AT_RISK_PARAMETER);
  }

  private involves(expression: Expression): number {
    if (expression.type === "number" || this.groups.isThreshold(expression)) return 0;
    if (this.headCount(expression)) return OTHER;
    if (expression.type === "call") return expression.arguments.reduce((bits, part) => bits | this.involves(part), 0);
    const name = expression.type === "name" ? expression.name : expression.compartment;
    const formula = this.formulas.get(name);
    if (formula && !this.known.has(name)) this.known.set(name, this.involves(formula));
    return this.known.get(name) ?? (this.groups.isSplit(name) ? OTHER : 0);
  }

  private tooLong(): never {
    throw new InputError(
      "An infection's rate is too intricate to split between groups. Write it as the susceptibles times a force.",
    );
  }

  private termsOf(expression: Expression): Term[] {
    const terms = this.expand(expression);
    return terms.flat().length > MOST_FACTORS ? this.tooLong() : terms;
  }

  private expand(expression: Expression): Term[] {
    const bits = this.involves(expression);
    if (!(bits & (SUSCEPTIBLE | INFECTED | AT_RISK_PARAMETER))) return [[expression]];
    if (expression.type !== "call") {
      const formula = expression.type === "name" && this.formulas.get(expression.name);
      return formula ? this.termsOf(formula) : [[expression]];
    }
    const { callee } = expression;
    const [left, right] = expression.arguments;
    const negated = (terms: Term[]): Term[] => terms.map((term) => [constant(-1), ...term]);
    if (callee === "negate") return negated(this.termsOf(left));
    if (callee === "/") return this.termsOf(left).map((term) => [...term, call("/", constant(1), right)]);
    if (callee !== "*" && !((callee === "+" || callee === "-") && bits & INFECTED)) return [[expression]];
    const [first, second] = [this.termsOf(left), this.termsOf(right)];
    if (callee === "*") return first.flatMap((term) => second.map((other) => [...term, ...other]));
    const terms = [...first, ...(callee === "-" ? negated(second) : second)];
    const infectorsOnly =
      !(bits & (SUSCEPTIBLE | AT_RISK_PARAMETER)) && terms.every((term) => this.involves(productOf(term)) & INFECTED);
    return infectorsOnly ? [[expression]] : terms;
  }

  /** Whose values a formula takes, or neither's alone. */
  private sideOf(expression: Expression): "atRisk" | "infector" | "both" {
    const bits = this.involves(expression);
    if (!(bits & (SUSCEPTIBLE | AT_RISK_PARAMETER))) return "infector";
    if (!(bits & (INFECTED | OTHER))) return "atRisk";
    const isProduct = expression.type === "call" && ["*", "/"].includes(expression.callee);
    return bits & SUSCEPTIBLE && !(bits & INFECTED) && !isProduct ? "atRisk" : "both";
  }

  private forPair(expression: Expression, atRisk: number, infector: number): Expression {
    if (++this.pairParts > MOST_PAIR_PARTS) this.tooLong();
    const side = this.sideOf(expression);
    if (side !== "both") return this.groups.within(expression, side === "atRisk" ? atRisk : infector);
    if (expression.type === "name")
      return this.forPair(this.formulas.get(expression.name) as Expression, atRisk, infector);
    if (expression.type !== "call") return expression;
    const parts = expression.arguments.map((part) => this.forPair(part, atRisk, infector));
    const applied = { ...expression, arguments: parts };
    return parts.every(({ type }) => type === "number") ? constant(evaluateConstant(applied, {})) : applied;
  }

  /** The parts of a formula for a pair that take the infector's values. */
  private infectorParts(expression: Expression): Expression[] {
    const side = this.sideOf(expression);
    if (side !== "both") return side === "infector" ? [expression] : [];
    if (expression.type === "name") return this.infectorParts(this.formulas.get(expression.name) as Expression);
    return expression.type === "call" ? expression.arguments.flatMap((part) => this.infectorParts(part)) : [];
  }

  private sourcesOf(force: Expression, shared: Term): Source[] {
    const { groups } = this;
    const parts = shared.flatMap((factor) => this.infectorParts(factor));
    const key = JSON.stringify([force, parts]);
    let sources = this.sources.get(key);
    if (sources) return sources;
    const all = groups.layout.groups;
    const firsts = new Map<string, number>();
    const kinds = all.map((group) => {
      const mark = JSON.stringify(parts.map((part) => groups.within(part, group)));
      return firsts.get(mark) ?? (firsts.set(mark, group), group);
    });
    if (firsts.size * all.length > MOST_PAIR_PARTS / 10) this.tooLong();
    sources = [...firsts.values()].map((infector) => ({
      infector,
      felt: this.contacts.felt(
        all.map((group) => (kinds[group] === infector ? groups.within(force, group) : undefined)),
      ),
    }));
    this.sources.set(key, sources);
    return sources;
  }

  /** One term's value for each group at risk. A term with no infector, as for cases from outside, needs no contact. */
  private mixed(term: Term, flow: string): Expression[] {
    const { groups } = this;
    const bits = this.involves(productOf(term));
    if (!(bits & INFECTED)) return groups.layout.groups.map((group) => groups.within(productOf(term), group));
    if (!(bits & SUSCEPTIBLE)) {
      throw new InputError(
        `The rate of the flow ${flow} does not name the susceptibles, so it cannot be told which group is at risk. Write it in terms of the compartment that it leaves.`,
      );
    }
    const on = (side: string): Term => term.filter((factor) => this.sideOf(factor) === side);
    const [own, shared] = [on("atRisk"), on("both")];
    const sources = this.sourcesOf(productOf(on("infector")), shared);
    return groups.layout.groups.map((group) => {
      const felt = sources.flatMap(({ infector, felt: { [group]: force } }) =>
        force ? productOf([...shared.map((factor) => this.forPair(factor, group, infector)), force]) : [],
      );
      return productOf([this.scale, groups.within(productOf(own), group), sumOf(felt)]);
    });
  }

  /** An infection's rate in each group. */
  rates(flow: string, rate: Expression): Expression[] {
    const terms = this.termsOf(rate).map((term) => this.mixed(term, flow));
    return this.groups.layout.groups.map((group) => this.groups.shrunk(sumOf(terms.map((term) => term[group])), group));
  }
}
