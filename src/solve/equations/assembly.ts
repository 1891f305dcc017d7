import { InputError } from "../../errors/input-error.ts";
import { blame } from "../../model/culprit.ts";
import type { LawCall } from "../../model/expression.ts";
import { lawNamed } from "../../model/laws/law-table.ts";
import { evaluateConstant, type Values } from "../../model/parameters.ts";
import { printLaw } from "../../model/print-expression.ts";
import { checkLaw } from "../check-values.ts";
import type { Formulas } from "../program/formulas.ts";
import { CONSTANT, type Graph, type Id } from "../program/graph.ts";
import type { Bank, Doorway, Kernel, LawSite, LoweredLaw, Measure, Tap } from "./equations.ts";
import { sizeArgument } from "./structure.ts";

/** What enters and leaves a group of people, other than by its dwell law. Each part is built when first needed. */
export interface Supply {
  inflow(): Id;
  /** The people who leave by competing flows in a unit of time. Absent if there are no such flows. */
  exits?: () => Id;
  /** The same for each head. */
  hazard(): Id;
  doorway: Doorway;
  measure: Measure;
  /** The slots of a window on this group, once one has been made. */
  ledger?: { entered?: number; exposure?: number };
}

/** The equations of a model while they are being put together. */
export class Assembly {
  readonly formulas: Formulas;
  readonly graph: Graph;
  readonly slots: { measure: Measure; derivative?: () => Id }[] = [];
  readonly banks: Bank[] = [];
  readonly delays = new Map<Id, Tap[]>();
  /** The groups that have a running sum for their windows. */
  readonly ledgered: Supply[] = [];
  readonly laws: LoweredLaw[] = [];
  private readonly values: Values;

  constructor(formulas: Formulas, values: Values) {
    this.formulas = formulas;
    this.graph = formulas.graph;
    this.values = values;
  }

  /** Adds an unknown. Its derivative is built later, when every count exists. A bank's readout has none. */
  slot(measure: Measure, derivative?: (own: Id) => Id): number {
    const slot = this.slots.length;
    this.slots.push({ measure, derivative: derivative && (() => derivative(this.graph.state(slot))) });
    return slot;
  }

  private bank(kernel: Kernel, input: () => Id, hazard = (): Id => this.graph.number(0)): Bank {
    const bank = { kernel, input, hazard, readouts: [] };
    this.banks.push(bank);
    return bank;
  }

  /** A bank that holds a group's members by their age. */
  bankOf(supply: Supply, kernel: Kernel): Bank {
    const bank = this.bank(kernel, supply.inflow, supply.hazard);
    bank.infected = supply.measure === "infected";
    supply.doorway.banks.push(bank);
    return bank;
  }

  readout(bank: Bank, measure: Measure, reading: { decline?: boolean; beyond?: Id } = {}): number {
    const slot = this.slot(measure);
    bank.readouts.push({ slot, ...reading });
    return slot;
  }

  /** The integral of a rate, of a fractional order if one is given. Returns its slot. */
  integral(rate: () => Id, measure: Measure, order?: LoweredLaw): number {
    return order ? this.readout(this.bank({ profile: order }, rate), measure) : this.slot(measure, rate);
  }

  /** An unknown's value and slope, a constant time ago. */
  delayed(slot: number, lag: Id): Tap {
    const taps = this.delays.get(lag) ?? [];
    this.delays.set(lag, taps);
    if (!taps.some((tap) => tap.slot === slot))
      taps.push({ slot, value: this.graph.input(), slope: this.graph.input() });
    return taps.find((tap) => tap.slot === slot) as Tap;
  }

  /** Lowers a law's arguments. Only a law that is a set of ordinary equations may change with time. */
  law(call: LawCall, site: LawSite, mayChange: boolean): LoweredLaw {
    const values = call.arguments.map((part) => this.formulas.lower(part));
    const ordinary = mayChange && ["stages", "pade", "sigmoid"].includes(lawNamed(call.name).form);
    const frozen = ordinary ? values.slice(1, sizeArgument(call) ? 2 : 1) : values;
    if (frozen.some((id) => this.graph.nodes[id].level > CONSTANT)) {
      const refusal = new InputError(
        `An argument of ${call.name}(…) in ${site.where} changes with time, which leaves open what happens to those partway through their stay. ` +
          "Keep it constant: change transmission, or add a competing flow such as isolation, or use erlang(…), whose mean may change.",
      );
      throw blame(refusal, site.culprit);
    }
    const law = { name: call.name, values, ...site, written: printLaw(call) };
    this.laws.push(law);
    return law;
  }

  /** The number of stages of a law, or its order. */
  sizeOf(call: LawCall, site: LawSite): number {
    const argument = sizeArgument(call);
    const size = argument ? evaluateConstant(argument, this.values) : 1;
    if (argument) checkLaw({ name: call.name, ...site }, [1, size]);
    return size;
  }
}
