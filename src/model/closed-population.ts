import type { Model } from "./model.ts";
import { downstreamOf, rolesOf, zeroTest } from "./roles.ts";

/** What a model's structure says of how many people there can be, and of how often each can be counted. */
export interface Turnover {
  /** Whether nobody is born or arrives, so that no level can exceed the population. */
  isClosed: boolean;
  /** Whether, besides, nobody is infected twice, so that neither can the infections. */
  infectsOnce: boolean;
  /** The flows that only the infected take, and at most once for each infection. */
  perInfection: string[];
}

/** `fixed` holds the parameters whose values are certain: a flow that they switch off, such as births at rate 0, is none. */
export function turnoverOf(model: Model, fixed: Readonly<Record<string, number>>): Turnover {
  if (model.strata) return turnoverOf(model.strata.plain, fixed);
  const isZero = zeroTest(model, fixed);
  const flows = model.flows.filter((flow) => !isZero(flow, () => true));
  const { infections } = rolesOf(model);
  const after = (some: Model["flows"], along = flows): Set<string> =>
    downstreamOf(
      { ...model, flows: along },
      some.flatMap(({ to }) => to.map(({ compartment }) => compartment)),
      [],
    );
  const others = flows.filter((flow) => !infections.includes(flow));
  const sources = infections.map(({ from }) => from);
  const infected = after(infections, others);
  const isClosed = flows.every(({ from }) => from !== undefined);
  const followUps = others.filter(
    (flow) =>
      flow.from !== undefined &&
      infected.has(flow.from) &&
      !sources.includes(flow.from) &&
      !after([flow], others).has(flow.from),
  );
  return {
    isClosed,
    infectsOnce: isClosed && sources.length > 0 && !sources.some((from) => infected.has(from ?? "")),
    perInfection: [...infections, ...followUps].map(({ name }) => name),
  };
}
