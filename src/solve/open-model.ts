import type { LawCall } from "../model/expression.ts";
import type { Model } from "../model/model.ts";
import { checksOf } from "./check-values.ts";
import { siteOfOrder, siteOfStay, type LawSite, type LoweredLaw } from "./equations/equations.ts";
import { Formulas } from "./program/formulas.ts";
import type { Graph, Id } from "./program/graph.ts";

/** Something that a rate may depend on, and that follows from a compartment's past. */
export type Variable = { compartment: number } & (
  { type: "count" | "outflow" } | { type: "weighted" | "recent"; law: LoweredLaw }
);

export interface OpenFlow {
  name: string;
  /** A compartment's index, or −1 for a source. */
  from: number;
  to: { compartment: number; share: Id }[];
  /** For an `after` flow whose law is not exponential, this is a variable of its own. */
  rate: Id;
  timed: boolean;
}

/**
 * A model's rates as formulas in free variables, with nothing said of how those change. It serves analyses that need
 * no trajectory. The first variables are the compartments' counts, in order.
 */
export interface OpenModel {
  graph: Graph;
  formulas: Formulas;
  variables: Variable[];
  compartments: { name: string; initial: Id; order?: Id; stay?: LoweredLaw }[];
  flows: OpenFlow[];
}

/** Without `given`, the parameters keep their baseline values and triggers stay off. With it, each trigger is an input. */
export function openModel(model: Model, given?: ReadonlySet<string>): OpenModel {
  const indexOf = new Map(model.compartments.map(({ name }, index) => [name, index]));
  const place = (name?: string): number => indexOf.get(name ?? "") ?? -1;
  const variables: Variable[] = model.compartments.map((_, compartment) => ({ type: "count", compartment }));
  const free = (variable: Variable): Id => graph.state(variables.push(variable) - 1);
  const lowerLaw = ({ name, arguments: parts }: LawCall, site: LawSite): LoweredLaw => ({
    name,
    values: parts.map((part) => formulas.lower(part)),
    ...site,
  });
  const formulas: Formulas = new Formulas(
    model,
    {
      count: (name) => graph.state(place(name)),
      outflow: ({ from, after }) =>
        after.name === "exponential"
          ? graph.apply("/", graph.state(place(from)), formulas.lower(after.arguments[0]))
          : free({ type: "outflow", compartment: place(from) }),
      ageTerm: ({ type, compartment, law }) =>
        free({
          type,
          compartment: place(compartment),
          law: lowerLaw(law, { where: `${type}(${compartment}, …)`, culprit: formulas.culprit }),
        }),
      trigger: () => (given ? graph.input() : graph.number(0)),
    },
    given,
  );
  const { graph } = formulas;
  const flows = model.flows.map(({ name, from, to, after }) => ({
    name,
    from: place(from),
    to: to.map(({ compartment, share }) => ({ compartment: place(compartment), share: formulas.lower(share) })),
    rate: formulas.named(name),
    timed: after !== undefined,
  }));
  const timedExits = new Map(model.flows.flatMap((flow) => (flow.after ? [[flow.from, flow]] : [])));
  const compartments = model.compartments.map(({ name, initial, order }) => {
    const flow = timedExits.get(name);
    const stay = flow?.after && lowerLaw(flow.after, siteOfStay(flow.name));
    return { name, initial: formulas.baseline(initial), order: order && formulas.baseline(order), stay };
  });
  return { graph, formulas, variables, compartments, flows };
}

/** What must hold of an open model's values. */
export function openChecks({
  graph,
  formulas,
  compartments,
  variables,
  flows,
}: OpenModel): ReturnType<typeof checksOf> {
  const orders = compartments.flatMap(({ name, order }) =>
    order === undefined ? [] : { name: "powerLaw", values: [order], ...siteOfOrder(name) },
  );
  const laws = [
    ...compartments.flatMap(({ stay }) => stay ?? []),
    ...variables.flatMap((variable) => ("law" in variable ? variable.law : [])),
  ];
  return checksOf({
    graph,
    laws: [...laws, ...orders],
    tables: formulas.tables,
    flows: flows.map(({ name, to }) => [name, { shares: to }]),
  });
}
