// A group is treated as a whole population in small. Its counts are divided by its share of the people, the model's
// own formulas are applied to those, and a rate is multiplied by the share again. So no formula need be linear, and
// groups that are alike and mix at random add up to the model without groups.
import { nameMaker } from "../editing.ts";
import { call, constant, type Expression, mixOf, named, namesIn, partsOf, rewrite, sumOf } from "../expression.ts";
import { residentsOf } from "../head-count.ts";
import { ingredientsOf, usesOf } from "../measures/influence.ts";
import type { Model, ParameterRole } from "../model.ts";
import { roleOf } from "../parameter-roles.ts";
import type { Difference } from "./differences.ts";
import type { Division } from "./division.ts";
import type { Layout } from "./layout.ts";

const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const CONDITIONS = [...COMPARISONS, "and", "or", "not"];

/** Keeps a quotient defined where everyone has left a group. */
const LEAST_SHARE = 1e-100;

export const totalOf = (terms: Expression[]): Expression =>
  mixOf(
    terms.map(() => 1),
    terms,
  );

/** The seeds, and each of `among` that is made from them. */
function madeFrom(
  seeds: Iterable<string>,
  uses: ReadonlyMap<string, string[]>,
  among: readonly { name: string }[],
): Set<string> {
  const found = new Set(seeds);
  for (const seed of found) for (const { name } of among) if (uses.get(name)?.includes(seed)) found.add(name);
  return found;
}

/** A group's label as the end of a name: "85+" gives "85_plus". */
const suffixOf = (label: string): string =>
  label
    .replace(/\+/g, " plus")
    .replace(/</g, "under ")
    .match(/[\p{L}\p{N}]+/gu)
    ?.join("_") ?? "group";

/** Rewrites a model's formulas for one group, or for all of them together. */
export class GroupFormulas {
  readonly layout: Layout;
  /** For each group, its own name for each value that differs between groups. */
  readonly names: Record<string, string>[];
  /** The parameters that differ between groups, and the defined values made from them. */
  readonly differing: Set<string>;
  /** The defined values that `working` has made. */
  readonly workings: Model["definitions"] = [];
  /** The parameters that, given by group, count people and are not a property of each. */
  readonly seeds: ReadonlySet<string>;
  readonly fresh: (wanted: string) => string;
  private readonly moving: Set<string>;
  /** Parameters whose value in each group is written as a number, so that groups with the same value are alike. */
  private readonly settled: Map<string, Difference["values"]>;
  /** The dimensions that each parameter differs in. */
  private readonly axes = new Map<string, number[]>();
  /** Each group's share of the people as it is now, which migration changes, and one over that. */
  private readonly present: Record<"share" | "inverse", Expression>[];
  /** Formulas for everyone that many groups use. */
  private readonly common = new Map<Expression, Expression>();
  /** The power of the population that each value grows with. A number of people has 1. */
  private readonly degrees = new Map<string, number>();
  private readonly suffixes = new Map<string, string>();
  private readonly definitions: Map<string, Expression>;

  constructor(model: Model, layout: Layout, differences: ReadonlyMap<string, Difference>, division: Division) {
    const uses = usesOf(model, Object.fromEntries(division.given.map((name) => [name, 0])));
    const counts = [...model.compartments, ...model.flows].map(({ name }) => name);
    this.layout = layout;
    this.fresh = nameMaker(model);
    this.definitions = new Map(model.definitions.map(({ name, value }) => [name, value]));
    this.differing = madeFrom(differences.keys(), uses, [...model.parameters, ...model.definitions]);
    this.moving = madeFrom(counts, uses, model.definitions);
    const withRole = (role: ParameterRole): string[] =>
      model.parameters.flatMap(({ name }) => (roleOf(model, name) === role ? name : []));
    this.seeds = new Set(withRole("seed"));
    for (const name of [...counts, ...withRole("population"), ...this.seeds]) this.degrees.set(name, 1);
    this.settled = new Map(
      Object.keys(division.reach?.members ?? {}).map((name) => [name, differences.get(name)?.values ?? []]),
    );
    for (const { name } of model.parameters) {
      const behind = [...ingredientsOf(uses, [name])].filter((used) => this.differing.has(used));
      const isWhole = this.seeds.has(name) || behind.some((used) => this.definitions.has(used));
      const differs = (axis: number): boolean => behind.some((used) => differences.get(used)?.axes.includes(axis));
      if (!isWhole) this.axes.set(name, layout.axes.filter(differs));
    }
    const split = [...new Set([...this.moving, ...this.differing])];
    this.names = [];
    for (const group of layout.groups) {
      const names: Record<string, string> = {};
      const label = layout.label(group);
      for (const name of split) {
        const axes = this.axes.get(name);
        const first = axes ? layout.firstLike(group, axes) : group;
        names[name] =
          first < group ? this.names[first][name] : this.nameFor(name, axes ? layout.label(group, axes) : label);
      }
      this.names.push(names);
    }
    this.present = layout.dimensions.some(({ migration }) => migration)
      ? this.changingShares(residentsOf(model))
      : layout.shares.map((share) => ({ share: constant(share), inverse: constant(1 / share) }));
  }

  private changingShares(people: readonly string[]): GroupFormulas["present"] {
    const heads = this.names.map((names) => this.working(sumOf(people.map((name) => named(names[name])))));
    const everyone = this.working(totalOf(heads));
    return heads.map((own) => {
      const share = this.working(call("max", call("/", own, everyone), constant(LEAST_SHARE)));
      return { share, inverse: this.working(call("/", constant(1), share)) };
    });
  }

  /** A new name for a value in the group with this label. */
  nameFor(name: string, label: string): string {
    if (!this.suffixes.has(label)) this.suffixes.set(label, suffixOf(label));
    return this.fresh(`${name}_${this.suffixes.get(label)}`);
  }

  /** The groups that each have a copy of their own of a parameter. The others share those. */
  holdersOf(name: string): number[] {
    const { layout } = this;
    return layout.groups.filter((group) => layout.firstLike(group, this.axes.get(name) ?? layout.axes) === group);
  }

  /** A name for a formula that several others use, so that it is written only once. */
  working(value: Expression): Expression {
    if (value.type !== "call") return value;
    const name = this.fresh(`_mixing${this.workings.length + 1}`);
    this.workings.push({ name, value });
    return named(name);
  }

  private degreeOf(expression: Expression): number {
    if (expression.type === "number") return 0;
    if (expression.type === "name") {
      const formula = this.definitions.get(expression.name);
      if (formula && !this.degrees.has(expression.name)) this.degrees.set(expression.name, this.degreeOf(formula));
      return this.degrees.get(expression.name) ?? 0;
    }
    if (expression.type !== "call") return 1;
    const { callee } = expression;
    const degrees = expression.arguments.map((part) => this.degreeOf(part));
    if (callee === "*" || callee === "/") return degrees[0] + (callee === "*" ? degrees[1] : -degrees[1]);
    if (callee === "if") return Math.max(degrees[1], degrees[2]);
    if (["+", "-", "negate", "abs", "min", "max"].includes(callee)) return Math.max(...degrees);
    return CONDITIONS.includes(callee) || degrees.every((degree) => degree === 0) ? 0 : NaN;
  }

  isSplit(name: string): boolean {
    return Object.hasOwn(this.names[0], name);
  }

  /** Whether a value is a number of people, or of people per unit of time, so that groups add up. */
  isCount(name: string): boolean {
    return this.degreeOf(named(name)) === 1;
  }

  /** A comparison of counts with a level, as in `I > beds`, concerns everyone. A guard such as `S > 0` does not. */
  isThreshold(expression: Expression): boolean {
    return (
      expression.type === "call" &&
      COMPARISONS.includes(expression.callee) &&
      !expression.arguments.some((side) => side.type === "number" && side.value === 0) &&
      namesIn(expression).some((name) => this.moving.has(name))
    );
  }

  /** A group's own count or rate, from the value that it would have in a whole population like the group. */
  shrunk(expression: Expression, group: number): Expression {
    return call("*", this.present[group].share, expression);
  }

  private ageTerm(term: Extract<Expression, { compartment: string }>, group: number): Expression {
    const law = { ...term.law, arguments: term.law.arguments.map((part) => this.within(part, group)) };
    return { ...term, compartment: this.names[group][term.compartment], law };
  }

  private inGroup(expression: Expression, group: number, enlargement: Expression): Expression {
    return rewrite(expression, (part) => {
      if ("law" in part) return call("*", enlargement, this.ageTerm(part, group));
      if (part.type !== "name") return this.isThreshold(part) ? this.forAll(part) : undefined;
      if (!this.isSplit(part.name)) return part;
      const value = this.settled.get(part.name)?.[group] ?? null;
      if (value !== null) return constant(value);
      const own = named(this.names[group][part.name]);
      return this.isCount(part.name) ? call("*", enlargement, own) : own;
    });
  }

  /** A formula's value in a whole population that is like one group. */
  within(expression: Expression, group: number): Expression {
    return this.inGroup(expression, group, this.present[group].inverse);
  }

  /** The same for a formula of parameters alone, before anyone has migrated. */
  atStart(expression: Expression, group: number): Expression {
    return this.inGroup(expression, group, constant(1 / this.layout.shares[group]));
  }

  /** A formula's value for everyone: from the totals, or as the mean over people where its parameters differ. */
  overall(expression: Expression): Expression {
    const { groups } = this.layout;
    return rewrite(expression, (part) => {
      if (part.type === "call" && CONDITIONS.includes(part.callee)) return undefined;
      if (namesIn(part).some((name) => this.differing.has(name)))
        return totalOf(groups.map((group) => this.shrunk(this.within(part, group), group)));
      return "law" in part ? totalOf(groups.map((group) => this.ageTerm(part, group))) : undefined;
    });
  }

  /** `overall`, for use in every group's formulas. */
  private forAll(expression: Expression): Expression {
    let formula = this.common.get(expression);
    if (!formula) {
      formula = this.overall(expression);
      if (partsOf(formula).length > partsOf(expression).length) formula = this.working(formula);
      this.common.set(expression, formula);
    }
    return formula;
  }

  /** A course is a response to the whole epidemic: it sees the totals, with the group's own parameters. */
  course(expression: Expression, group: number): Expression {
    return rewrite(expression, (part) => {
      if ("law" in part) return this.forAll(part);
      return part.type === "name" && !this.moving.has(part.name) ? this.within(part, group) : undefined;
    });
  }
}
