import { InputError } from "../../errors/input-error.ts";
import { blame } from "../../model/culprit.ts";
import type { Expression } from "../../model/expression.ts";
import { flowsIn } from "../../model/flow-sums.ts";
import { lawNamed } from "../../model/laws/law-table.ts";
import type { Compartment, Flow, Model } from "../../model/model.ts";
import { evaluateConstant, type Values } from "../../model/parameters.ts";
import { rolesOf } from "../../model/roles.ts";
import { type AgeTerm, Formulas, type TimedFlow } from "../program/formulas.ts";
import type { Id } from "../program/graph.ts";
import { Assembly, type Supply } from "./assembly.ts";
import { type Block, dwellBlock, poolBlock } from "./blocks.ts";
import { easedNearEmpty } from "./easing.ts";
import { siteOfOrder, siteOfStay, type Equations, type LoweredLaw, type Spread } from "./equations.ts";
import { type Spreaders, spreadersOf } from "./spread.ts";
import { weightedCount } from "./weighted.ts";
import { exposureSlot, survivalSteps } from "./window.ts";

function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

interface Place {
  supply: Supply;
  block(): Block;
  stay?: () => LoweredLaw;
  /** The order of a Caputo derivative, as the kernel of its integral. Absent at order 1. */
  order?: LoweredLaw;
  power: number;
}

/** The flows out of each compartment, and those into it with their shares. */
interface Routes {
  exits: Map<string, Flow[]>;
  entries: Map<string, { flow: Flow; share: Expression }[]>;
}

function routesOf({ compartments, flows }: Model): Routes {
  const routes: Routes = {
    exits: new Map(compartments.map(({ name }) => [name, []])),
    entries: new Map(compartments.map(({ name }) => [name, []])),
  };
  for (const flow of flows) {
    routes.exits.get(flow.from ?? "")?.push(flow);
    for (const { compartment, share } of flow.to) routes.entries.get(compartment)?.push({ flow, share });
  }
  return routes;
}

/** Turns a model into equations. This is the one place where what a model contains decides how it is solved. */
class Lowering {
  private readonly model: Model;
  private readonly assembly: Assembly;
  private readonly formulas: Formulas;
  private readonly places = new Map<string, Place>();
  private readonly spreaders: Spreaders;
  private readonly infected: Set<string>;
  private readonly routes: Routes;
  /** The flows of migration. */
  private readonly moves: Set<string>;
  private readonly infectedAgeTerms: Id[] = [];

  constructor(model: Model, values: Values, given: ReadonlySet<string>) {
    this.model = model;
    this.spreaders = spreadersOf(model);
    this.infected = new Set(this.spreaders.infected);
    this.routes = routesOf(model);
    this.moves = new Set(model.strata?.moves);
    const unknowns = {
      count: (name: string) => this.place(name).block().count,
      outflow: (flow: TimedFlow) => this.place(flow.from).block().outflow(),
      ageTerm: (term: AgeTerm) => {
        const id = this.ageTerm(term);
        if (this.infected.has(term.compartment)) this.infectedAgeTerms.push(id);
        return id;
      },
      trigger: () => this.formulas.graph.input(),
      rate: (flow: Flow, written: Id) => easedNearEmpty(this.formulas, model, flow, written),
    };
    this.formulas = new Formulas(model, unknowns, given);
    this.assembly = new Assembly(this.formulas, values);
    for (const compartment of model.compartments)
      this.places.set(compartment.name, this.makePlace(compartment, values));
  }

  private place(name: string): Place {
    return this.places.get(name) as Place;
  }

  private timedExit(name: string): TimedFlow | undefined {
    return this.routes.exits.get(name)?.find((flow): flow is TimedFlow => flow.after !== undefined);
  }

  /** The rate at which the flows that `count` bring people into a compartment. */
  private arrivals(name: string, count: (flow: Flow) => boolean = () => true): Id {
    const { formulas } = this;
    const { graph } = formulas;
    const ways = (this.routes.entries.get(name) ?? []).filter(({ flow }) => count(flow));
    const [own, migrants] = [false, true].map((moves) =>
      ways.filter(({ flow }) => this.moves.has(flow.name) === moves),
    );
    const arriving = graph.mix(
      migrants.map(({ share }) => evaluateConstant(share, {})),
      migrants.map(({ flow }) => formulas.named(flow.name)),
    );
    const terms = own.map(({ flow, share }) => graph.product(formulas.lower(share), formulas.named(flow.name)));
    return graph.sum([...terms, arriving]);
  }

  private makeSupply(name: string): Supply {
    const { formulas } = this;
    const { graph } = formulas;
    const competing = (this.routes.exits.get(name) ?? []).filter((flow) => flow.rate);
    const rates = (): Id[] => competing.map((flow) => formulas.named(flow.name));
    return {
      inflow: lazy(() => this.arrivals(name)),
      exits: competing.length > 0 ? () => graph.sum(rates()) : undefined,
      hazard: lazy(() => graph.sum(rates().map((rate) => graph.perHead(rate, formulas.named(name))))),
      doorway: { slots: [], banks: [] },
      measure: this.infected.has(name) ? "infected" : "count",
    };
  }

  private makePlace({ name, order: written }: Compartment, values: Values): Place {
    const { assembly } = this;
    const supply = this.makeSupply(name);
    const flow = this.timedExit(name);
    const stay = flow && lazy(() => assembly.law(flow.after, siteOfStay(flow.name), true));
    const power = written ? evaluateConstant(written, values) : 1;
    const order =
      written && power !== 1
        ? assembly.law({ name: "powerLaw", arguments: [written] }, siteOfOrder(name), false)
        : undefined;
    if (order && flow && flow.after.name !== "exponential") {
      const refusal = new InputError(
        `${name} has a Caputo derivative, so its members have no ages for ${flow.after.name}(…). Remove its order, or use exponential(…).`,
      );
      throw blame(refusal, { name, key: "order" });
    }
    const block = lazy(() => {
      if (!flow || !stay || order) return poolBlock(assembly, supply, stay, order);
      if (lawNamed(flow.after.name).form === "points") {
        const stays = survivalSteps(assembly, stay()).map(({ edge, height }) => ({
          duration: edge,
          probability: height,
        }));
        supply.doorway.timetable = { flow: flow.name, stays, exposure: exposureSlot(assembly, supply) };
      }
      return dwellBlock(assembly, supply, flow.after, siteOfStay(flow.name), stay);
    });
    return { supply, block, stay, order, power };
  }

  private ageTerm({ type, compartment, law }: AgeTerm): Id {
    const { assembly } = this;
    const { supply, stay, order } = this.place(compartment);
    const site = { where: `${type}(${compartment}, …)`, culprit: this.formulas.culprit };
    if (order)
      throw new InputError(
        `${site.where} needs ages, and a compartment with a Caputo derivative has none. Remove its order.`,
      );
    if (type === "weighted") {
      const own = this.timedExit(compartment)?.after;
      const fixedStay = own?.name === "erlang" ? assembly.law(own, site, false) : stay?.();
      return weightedCount(assembly, supply, assembly.law(law, site, false), fixedStay);
    }
    const unhindered = { ...supply, exits: undefined, hazard: () => assembly.graph.number(0), ledger: undefined };
    return dwellBlock(
      assembly,
      unhindered,
      law,
      site,
      lazy(() => assembly.law(law, site, true)),
    ).count;
  }

  /** Everyone present, less the first count and the net arrivals from outside. With equal orders it is 0. */
  private imbalance(): Id | undefined {
    const { assembly, formulas, model } = this;
    const { graph } = formulas;
    if (new Set([...this.places.values()].map(({ power }) => power)).size === 1) return undefined;
    const terms = model.compartments.map(({ name, initial }) => {
      const sinks = (this.routes.exits.get(name) ?? []).filter((flow) => flow.to.length === 0);
      const net = graph.apply(
        "-",
        this.arrivals(name, (flow) => flow.from === undefined),
        graph.sum(sinks.map((flow) => formulas.named(flow.name))),
      );
      const outside = graph.isNumber(net, 0)
        ? net
        : graph.state(assembly.integral(() => net, "count", this.place(name).order));
      return graph.apply("-", formulas.named(name), graph.apply("+", formulas.baseline(initial), outside));
    });
    return graph.sum(terms);
  }

  /** A flow's running total counts the people it delivers, so it has the order of where they go. */
  private totalSlot({ name, from, to }: Flow): number {
    const { order } = this.place(to[0]?.compartment ?? from);
    return this.assembly.integral(() => this.formulas.named(name), "count", order);
  }

  /** Builds the derivatives. Building one can add unknowns and banks, so this goes on until none is left. */
  private outputs(infected: Id[]): Id[] {
    const { graph, slots, banks } = this.assembly;
    const derivatives: Id[] = [];
    const feeds: Id[] = [];
    while (derivatives.length < slots.length || feeds.length < 2 * banks.length) {
      if (derivatives.length < slots.length)
        derivatives.push(slots[derivatives.length].derivative?.() ?? graph.number(0));
      else feeds.push(banks[feeds.length / 2].input(), banks[feeds.length / 2].hazard());
    }
    const entered = slots.flatMap(({ measure }, slot) => (measure === "entered" ? graph.state(slot) : []));
    return [
      ...derivatives,
      ...feeds,
      graph.total(infected.map((count) => graph.apply("abs", count))),
      graph.total(entered),
    ];
  }

  private spread(): Spread {
    const { flows, compartments } = this.model;
    const { transmissions, infected, susceptible } = this.spreaders;
    const open = new Set(susceptible);
    const idsOf = (named: readonly (string | { name: string })[]): Id[] =>
      named.map((member) => this.formulas.named(typeof member === "string" ? member : member.name));
    return {
      counts: idsOf(compartments),
      infected: idsOf(infected),
      susceptible: idsOf(susceptible),
      ageTerms: this.infectedAgeTerms,
      transmissions: idsOf(transmissions),
      removals: idsOf(flows.filter(({ from, rate }) => rate && this.infected.has(from ?? ""))),
      refills: idsOf(
        flows.filter(
          ({ from = "", to }) => !this.infected.has(from) && to.some(({ compartment }) => open.has(compartment)),
        ),
      ),
    };
  }

  equations(totalled: readonly string[]): Equations {
    const { model, formulas, assembly } = this;
    const { graph } = formulas;
    const members = [model.compartments, model.parameters, model.definitions, model.flows, model.triggers].flat();
    const values = new Map(members.map(({ name }) => [name, formulas.named(name)]));
    const summed = new Map(totalled.map((name) => [name, flowsIn(model, name) ?? []]));
    const followed = new Set([...summed.values()].flat());
    const totals = new Map(
      model.flows.filter(({ name }) => followed.has(name)).map((flow) => [flow.name, this.totalSlot(flow)]),
    );
    const totalOf = (flows: string[]): Id => graph.total(flows.map((flow) => graph.state(totals.get(flow) as number)));
    const infected = this.spreaders.infected.map((name) => formulas.named(name));
    const counted = rolesOf(model).infected.length > 0;
    const { prevalence } = model.observe;
    const parts = {
      compartments: new Map(
        model.compartments.map(({ name, initial }) => [
          name,
          { initial: formulas.baseline(initial), doorway: this.place(name).supply.doorway },
        ]),
      ),
      flows: new Map(
        model.flows.map(({ name, to }) => [
          name,
          {
            shares: to.map(({ compartment, share }) => ({ compartment, share: formulas.lower(share) })),
            total: totals.get(name),
          },
        ]),
      ),
      triggers: model.triggers.map(({ name, on, off }) => ({
        name,
        latch: formulas.named(name),
        on: formulas.lower(on),
        off: off ? formulas.lower(off) : graph.number(0),
      })),
      totals: new Map([...summed].flatMap(([name, flows]) => (flows.length > 0 ? [[name, totalOf(flows)]] : []))),
      prevalence: prevalence ? formulas.named(prevalence) : counted ? graph.total(infected) : undefined,
      imbalance: this.imbalance(),
      outputs: this.outputs(infected),
    };
    const { banks, delays, laws, slots } = assembly;
    return {
      ...parts,
      graph,
      values,
      banks,
      ledgers: assembly.ledgered.map(({ ledger, inflow }) => ({
        slot: ledger?.entered as number,
        inflow: inflow(),
        exposure: ledger?.exposure,
      })),
      spread: this.spread(),
      delays,
      laws,
      tables: formulas.tables,
      tangents: [],
      baseline: (formula) => formulas.baseline(formula),
      measures: slots.map(({ measure }) => measure),
    };
  }
}

/** `values` decide the numbers of stages and which orders are whole. `totalled` are the flows, or sums of flows, to keep totals of. */
export function lowerModel(
  model: Model,
  values: Values,
  given: ReadonlySet<string>,
  totalled: readonly string[],
): Equations {
  return new Lowering(model, values, given).equations(totalled);
}
