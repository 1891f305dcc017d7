// A model's formulas for those who never fall severely ill.
import { constant, type Expression, namesIn, rewrite } from "../expression.ts";
import type { Flow, Model } from "../model.ts";
import type { Values } from "../parameters.ts";
import { downstreamOf, rolesOf, zeroTest } from "../roles.ts";
import { ingredientsOf, usesOf } from "./influence.ts";

const formulasOf = ({ rate, after, to }: Flow): Expression[] => [
  ...(after ? after.arguments : [rate]),
  ...to.map(({ share }) => share),
];

export class Severity {
  private readonly model: Model;
  private readonly names: readonly string[];
  private readonly given: Values;
  private readonly uses: Map<string, string[]>;

  /** `names` are the parameters for the share or rate of severe disease. */
  constructor(model: Model, names: readonly string[], given: Values) {
    this.model = model;
    this.names = names;
    this.given = given;
    this.uses = usesOf({ ...model, flows: [], triggers: [] }, given);
  }

  /** Whether a formula uses a severity, also through other formulas. */
  isIn(formula: Expression): boolean {
    const behind = ingredientsOf(this.uses, namesIn(formula));
    return this.names.some((name) => behind.has(name));
  }

  /** A formula with the defined values that use a severity written out. */
  expanded(formula: Expression): Expression {
    return rewrite(formula, (part) => {
      const defined = part.type === "name" && this.model.definitions.find(({ name }) => name === part.name);
      return defined && this.isIn(part) ? this.expanded(defined.value) : undefined;
    });
  }

  /** A formula with every severity at 0. */
  spared(formula: Expression): Expression {
    return rewrite(this.expanded(formula), (part) => {
      if (part.type !== "name" || !this.isIn(part)) return undefined;
      if (this.names.includes(part.name)) return constant(0);
      const follower = this.model.parameters.find(({ name }) => name === part.name);
      if (!follower || Object.hasOwn(this.given, part.name)) return part;
      const own = (inner: Expression): Expression | undefined =>
        inner.type === "name" && inner.name === part.name ? follower.value : undefined;
      return this.spared(follower.course ? rewrite(follower.course, own) : follower.value);
    });
  }

  /** The flows as the mild take them, less the ways that they never go. */
  mildFlows(): Flow[] {
    const isNever = (rate: Expression): boolean => {
      const probe: Flow = { name: "", to: [], rate };
      return zeroTest({ ...this.model, flows: [...this.model.flows, probe] })(probe, () => true);
    };
    return this.model.flows.flatMap((flow): Flow[] => {
      const to = flow.to
        .map((way) => ({ ...way, share: this.spared(way.share) }))
        .filter(({ share }) => !isNever(share));
      if (!flow.after) return isNever(this.spared(flow.rate)) ? [] : [{ ...flow, to, rate: this.spared(flow.rate) }];
      return [
        { ...flow, to, after: { ...flow.after, arguments: flow.after.arguments.map((part) => this.spared(part)) } },
      ];
    });
  }

  /** The compartments that the mild of `source` pass through once infected, up to the last on which a severity acts. */
  mildCourse(source: string): string[] {
    const { flows, definitions } = this.model;
    const { susceptible, infections } = rolesOf(this.model);
    const formulas = [...flows.flatMap(formulasOf), ...definitions.map(({ value }) => value)];
    const actedOn = ingredientsOf(this.uses, formulas.filter((formula) => this.isIn(formula)).flatMap(namesIn));
    for (const flow of flows)
      if (flow.from && (actedOn.has(flow.name) || formulasOf(flow).some((formula) => this.isIn(formula))))
        actedOn.add(flow.from);
    const theirs = { ...this.model, flows: this.mildFlows() };
    const entries = theirs.flows
      .filter(({ name, from }) => from === source && infections.some((flow) => flow.name === name))
      .flatMap(({ to }) => to.map(({ compartment }) => compartment));
    return [...downstreamOf(theirs, entries, susceptible)].filter((compartment) =>
      [...downstreamOf(theirs, [compartment], susceptible)].some((ahead) => actedOn.has(ahead)),
    );
  }
}
