// Totals over the time that is counted: of a flow, of the arrivals in a compartment that nobody leaves, or of a level.
import { call, constant, type Expression, named, namesIn, writtenOut } from "../../model/expression.ts";
import { flowsIn } from "../../model/flow-sums.ts";
import type { Model } from "../../model/model.ts";
import { evaluateConstant, type Values } from "../../model/parameters.ts";
import { gaussLegendre } from "../../numerics/quadrature.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Integrator } from "../../solve/integrator.ts";
import type { Probe } from "../../solve/probe.ts";
import type { Id } from "../../solve/program/graph.ts";
import { Sampler } from "../../solve/sampler.ts";
import type { Observer, Step } from "../../solve/step.ts";

export interface Summed {
  name: string;
  kind: "events" | "arrivals" | "time";
}

/** A flow, or a plain sum of flows, times a constant. */
interface Term {
  flow: string;
  factor: Expression;
}

/** A value as a sum of such terms, if it is one. Only a flow's own total counts a group that moves at once. */
function termsOf(model: Model, formula: Expression, factor = constant(1)): Term[] | undefined {
  if (formula.type === "name") {
    if (flowsIn(model, formula.name)) return [{ flow: formula.name, factor }];
    const defined = model.definitions.find(({ name }) => name === formula.name);
    return defined && termsOf(model, defined.value, factor);
  }
  if (formula.type !== "call") return undefined;
  if (formula.weights) return termsOf(model, writtenOut(formula), factor);
  const [left, right] = formula.arguments;
  if (formula.callee === "+") {
    const parts = formula.arguments.map((part) => termsOf(model, part, factor));
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  if (formula.callee !== "*") return undefined;
  const isSteady = (part: Expression): boolean =>
    namesIn(part).every((used) => {
      const parameter = model.parameters.find(({ name }) => name === used);
      return parameter !== undefined && !parameter.course && isSteady(parameter.value);
    });
  if (isSteady(left)) return termsOf(model, right, call("*", factor, left));
  return isSteady(right) ? termsOf(model, left, call("*", factor, right)) : undefined;
}

/** Exact for the solver's own interpolant. */
const RULE = gaussLegendre(3, 0, 1);

class Area implements Observer {
  total = 0;
  private readonly probe: Probe;
  private readonly from: number;

  constructor(probe: Probe, from: number) {
    this.probe = probe;
    this.from = from;
  }

  restart(): void {
    this.total = 0;
  }

  observe({ from, to }: Step): void {
    const start = Math.max(from, this.from);
    for (let node = 0; to > start && node < RULE.nodes.length; node++) {
      this.probe.at(start + RULE.nodes[node] * (to - start));
      this.total += RULE.weights[node] * (to - start) * this.probe.out[0];
    }
  }
}

/** One total of one model, prepared once for all its runs. */
export interface Tally {
  /** The flows whose running totals the solver must keep. */
  flows: string[];
  follow(integrator: Integrator, values: Values, span: [number, number]): { observer: Observer; read(): number };
}

export function tallyOf(model: Model, { name, kind }: Summed): Tally {
  const terms = kind === "events" ? termsOf(model, named(name)) : undefined;
  return {
    flows: terms?.map(({ flow }) => flow) ?? [],
    follow(integrator, values, span) {
      const { equations } = integrator.system;
      const ids = (terms?.map(({ flow }) => equations.totals.get(flow)) ?? [equations.values.get(name)]) as Id[];
      if (!terms && kind !== "arrivals") {
        const area = new Area(integrator.probe(ids), span[0]);
        return { observer: area, read: () => area.total };
      }
      const ends = new Sampler(
        integrator.probe(ids),
        span,
        ids.map(() => [0, 0]),
      );
      const factor = (term: number): number => (terms ? evaluateConstant(terms[term].factor, values) : 1);
      return {
        observer: ends,
        read: () => sum(ends.columns.map(([first, last], term) => factor(term) * (last - first))),
      };
    },
  };
}
