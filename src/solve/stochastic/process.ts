import { InputError } from "../../errors/input-error.ts";
import { formatNumber } from "../../errors/wording.ts";
import { blame } from "../../model/culprit.ts";
import { lawNamed } from "../../model/laws/law-table.ts";
import type { Model } from "../../model/model.ts";
import type { Values } from "../../model/parameters.ts";
import { rolesOf } from "../../model/roles.ts";
import type { Random } from "../../numerics/random.ts";
import { type Profile, profileOf, type Stay, stayOf, type ValuedLaw } from "../age-functions.ts";
import { checkInitialCount, checkValues } from "../check-values.ts";
import type { LawSite, LoweredLaw } from "../equations/equations.ts";
import { openChecks, type OpenModel, openModel } from "../open-model.ts";
import { compile, compileConstants, type Program } from "../program/compile.ts";
import { CONSTANT, type Id } from "../program/graph.ts";
import { Pulses } from "../pulses.ts";
import { SolveError } from "../solve-error.ts";
import { Switches } from "../switches.ts";
import { driftingNodes, jumpArguments, usersOf } from "../program/dependence.ts";
import { derivativeAlong } from "../program/derivatives.ts";

const MOST_SEARCHES = 20_000;
const REMEMBERED = 1024;

/** A flow. Each `…At` is a place in the process's `out`. */
export interface Route {
  name: string;
  from: number;
  to: { compartment: number; shareAt: number }[];
  /** Absent where departures are drawn from a law. */
  rateAt?: number;
  /** The counts of its events whose reports are still on their way. */
  awaited: Recent[];
}

/** A variable that counts people from some event until a time drawn from a law has passed. */
export interface Recent {
  variable: number;
  stay: Stay;
}

/** A `weighted` variable, and what multiplies it in each flow's rate. */
export interface Weighting {
  variable: number;
  profile: Profile;
  terms: { route: number; coefficientAt: number }[];
}

/** What a compartment must know of its members' ages. */
export interface Ward {
  stay?: Stay & { route: number };
  weightings: Weighting[];
  recents: Recent[];
}

/** A profile that keeps its latest integrals. Copies of a run share most of their people, and so ask for the same ages. */
function remembering(profile: Profile): Profile {
  const kept = new Float64Array(2 * REMEMBERED).fill(NaN);
  const cumulative = (age: number): number => {
    const at = 2 * ((age * 1_000_003) & (REMEMBERED - 1));
    if (kept[at] !== age) {
      kept[at] = age;
      kept[at + 1] = profile.cumulative(age);
    }
    return kept[at + 1];
  };
  return { ...profile, cumulative };
}

function refuseApproximateLaw({ name, values, where, culprit }: ValuedLaw & LawSite): never {
  const nearest =
    name === "sigmoid"
      ? "erlang(…) or gamma(…), as in sir-erlang"
      : `fixed(${formatNumber(values[0])}), which it approximates, as in sir-delay and spir-delay`;
  const refusal = new InputError(
    `${name}(…) in ${where} is not the law of any random stay, as its outflow can be negative. For a random run use ${nearest}.`,
  );
  throw blame(refusal, culprit);
}

/** A model as a random process on whole people: its events, their rates, and the laws of its stays. */
export class Process {
  readonly open: OpenModel;
  readonly routes: Route[];
  wards: Ward[] = [];
  /** The counts, the model's other variables, then the reports awaited in each delayed series. */
  readonly state: Float64Array;
  readonly out: Float64Array;
  readonly constants: Float64Array;
  readonly prevalenceAt: number;
  /** The compartments, and the defined values and triggers that depend on counts alone. */
  readonly reported: string[];
  readonly switches?: Switches;
  readonly pulses?: Pulses;
  /** Whether rates change between events and switches. */
  readonly drifts: boolean;
  /** Why the exact method cannot run this model, if it cannot. */
  readonly inexact?: string;
  readonly infected: number[];
  readonly triggers: { latch: Id; onAt: number; offAt: number }[];
  /** The formulas whose values are in `out`. */
  readonly outputs: readonly Id[];
  private readonly parameters: string[];
  private readonly fillConstants: ReturnType<typeof compileConstants>;
  private readonly checks: ReturnType<typeof openChecks>["constant"];
  private readonly termsOf: (variable: number) => Weighting["terms"];
  /** The order in which the initial counts are rounded. */
  private readonly rounding: number[];
  /** The searches for a switch that were made at these values, by the time at which each began. */
  private readonly searches = new Map<number, { until: number; span: number; found: number }>();
  private readonly program: Program;
  private readonly report: Program;

  /** `delayed` is the number of series whose reports come late. */
  constructor(model: Model, values: Values, given: ReadonlySet<string>, delayed = 0) {
    const open = (this.open = openModel(model, given));
    const { graph, formulas, variables, compartments } = open;
    const outputs: Id[] = (this.outputs = []);
    const at = (id: Id): number => outputs.push(id) - 1;
    const leavesOf = (type: string): Id[] =>
      variables.flatMap((variable, index) => (variable.type === type ? graph.state(index) : []));
    const [weights, outflows] = [leavesOf("weighted"), leavesOf("outflow")];
    const named = [...model.compartments, ...model.definitions, ...model.triggers].map(({ name }) => ({
      name,
      id: formulas.named(name),
    }));
    const workings = new Set(model.strata?.workings);
    const unseen = usersOf(graph, [...weights, ...outflows]);
    const reported = named.filter(({ id, name }) => !unseen[id] && !workings.has(name));
    this.reported = reported.map(({ name }) => name);
    this.infected = rolesOf(model).infected.map((name) =>
      compartments.findIndex((compartment) => compartment.name === name),
    );
    const observed = reported.find(({ name }) => name === model.observe.prevalence);
    this.prevalenceAt = at(observed?.id ?? graph.sum(this.infected.map((index) => graph.state(index))));
    this.triggers = model.triggers.map(({ name, on, off }) => ({
      latch: formulas.named(name),
      onAt: at(formulas.lower(on)),
      offAt: at(off ? formulas.lower(off) : graph.number(0)),
    }));
    const destinations = open.flows.map(({ to }) =>
      to.map(({ compartment, share }) => ({ compartment, shareAt: to.length > 1 ? at(share) : -1 })),
    );
    const others = [...outputs];
    this.routes = open.flows.map(({ name, from, rate, timed }, route) => ({
      name,
      from,
      to: destinations[route],
      rateAt: timed && outflows.includes(rate) ? undefined : at(rate),
      awaited: [],
    }));
    const usesOutflow = usersOf(graph, outflows);
    if (outputs.some((id) => usesOutflow[id])) {
      throw new InputError(
        'A formula uses the rate of an "after" flow. In a random run only an exponential one has a rate: use a count, or shares.',
      );
    }
    const coefficients = weights.map((leaf) => {
      const slopeOf = derivativeAlong(graph, new Map([[leaf, graph.number(1)]]));
      return open.flows.map(({ rate }, route) =>
        this.routes[route].rateAt === undefined ? graph.number(0) : slopeOf(rate),
      );
    });
    const weighs = usersOf(graph, weights);
    const jumps = graph.needed(outputs).flatMap((id) => jumpArguments(graph, id));
    if ([...others, ...coefficients.flat(), ...jumps].some((id) => weighs[id])) {
      this.inexact = "weighted(…) is used other than as a plain factor of a rate";
    }
    const terms = coefficients.map((row) =>
      row.flatMap((id, route) => (graph.isNumber(id, 0) ? [] : { route, coefficientAt: at(id) })),
    );
    const drifting = driftingNodes(graph);
    this.drifts = outputs.some((id) => drifting[id]);
    this.switches = Switches.in(graph);
    this.pulses = Pulses.in(graph, outputs);
    this.program = compile(graph, outputs);
    this.report = compile(
      graph,
      reported.map(({ id }) => id),
    );
    this.state = new Float64Array(variables.length + delayed);
    [this.out, this.constants] = [outputs, graph.nodes].map(({ length }) => new Float64Array(length));
    this.parameters = model.parameters.map(({ name }) => name);
    this.fillConstants = compileConstants(graph);
    this.checks = openChecks(open).constant;
    this.termsOf = (variable) => terms[weights.indexOf(graph.state(variable))];
    this.rounding = [...new Set([...this.infected, ...compartments.keys()])];
    this.setValues(values);
  }

  /** Gives every parameter a value, with nothing compiled again. `delays` has the flows and the law of each delayed series. */
  setValues(values: Values, delays: readonly { routes: number[]; law: ValuedLaw }[] = []): void {
    this.fillConstants(
      this.parameters.map((name) => values[name]),
      this.constants,
    );
    checkValues(this.checks, (id) => this.constants[id]);
    this.wards = this.open.compartments.map((_, index) => this.wardOf(index));
    for (const route of this.routes) route.awaited = [];
    delays.forEach(({ routes, law }, series) => {
      const awaited = { variable: this.open.variables.length + series, stay: stayOf(law) };
      for (const route of routes) this.routes[route].awaited.push(awaited);
    });
    this.searches.clear();
    this.state.fill(0);
    for (const { latch } of this.triggers) this.constants[latch] = 0;
  }

  /** The first time after `from`, up to `until`, at which a formula of time jumps or bends. Infinity if there is none. */
  nextSwitch(from: number, until: number, span: number): number {
    if (!this.switches) return Infinity;
    const known = this.searches.get(from);
    if (known?.until === until && known.span === span) return known.found;
    const found = this.switches.next(from, until, span, this.constants);
    if (this.searches.size < MOST_SEARCHES) this.searches.set(from, { until, span, found });
    return found;
  }

  private valued(law: LoweredLaw): ValuedLaw {
    if (law.values.some((id) => this.open.graph.nodes[id].level > CONSTANT)) {
      const refusal = new InputError(
        `An argument of ${law.name}(…) in ${law.where} changes with time. In a random run, only the mean of an exponential stay can.`,
      );
      throw blame(refusal, law.culprit);
    }
    const valued = { ...law, values: law.values.map((id) => this.constants[id]) };
    return ["pade", "sigmoid"].includes(lawNamed(law.name).form) ? refuseApproximateLaw(valued) : valued;
  }

  private wardOf(index: number): Ward {
    const { name, initial, order, stay } = this.open.compartments[index];
    checkInitialCount(name, this.constants[initial]);
    if (order !== undefined && this.constants[order] !== 1) {
      const refusal = new InputError(
        `${name} has a Caputo derivative, which no random process on people gives. For a random run use a mittagLeffler(…) stay, as in sir-fractional-recovery.`,
      );
      throw blame(refusal, { name, key: "order" });
    }
    const route = this.routes.findIndex(({ from, rateAt }) => from === index && rateAt === undefined);
    const ward: Ward = {
      stay: stay && route >= 0 ? { ...stayOf(this.valued(stay)), route } : undefined,
      weightings: [],
      recents: [],
    };
    this.open.variables.forEach((term, variable) => {
      if (term.compartment !== index || !("law" in term)) return;
      if (term.type === "recent") ward.recents.push({ variable, stay: stayOf(this.valued(term.law)) });
      else
        ward.weightings.push({
          variable,
          profile: remembering(profileOf(this.valued(term.law))),
          terms: this.termsOf(variable),
        });
    });
    return ward;
  }

  get initialCounts(): number[] {
    return this.open.compartments.map(({ initial }) => this.constants[initial]);
  }

  get infectedCount(): number {
    return this.infected.reduce((sum, index) => sum + this.state[index], 0);
  }

  /** Empties the state, and returns whole initial counts. Rounding is unbiased, and keeps a whole number infected whole. */
  begin(random: Random): number[] {
    this.state.fill(0);
    for (const { latch } of this.triggers) this.constants[latch] = 0;
    const counts = this.initialCounts;
    let carried = Math.min(1 - 1e-6, Math.max(1e-6, random()));
    for (const index of this.rounding) {
      carried += counts[index];
      carried -= counts[index] = Math.floor(carried);
    }
    return counts;
  }

  /** Writes the rates at a time to `out`. */
  evaluate(time: number): void {
    this.program(time, this.state, this.constants, this.out);
  }

  /** Like `evaluate`, after turning on and off whatever triggers are due. */
  update(time: number): void {
    const { triggers, constants, out } = this;
    this.evaluate(time);
    for (let index = 0, flips = 0; index < triggers.length; index++) {
      const { latch, onAt, offAt } = triggers[index];
      if (!(constants[latch] === 0 ? out[onAt] : out[offAt] && !out[onAt])) continue;
      if (++flips > 100 * triggers.length)
        throw new SolveError(`Triggers turn each other on and off without end at time ${formatNumber(time)}.`);
      constants[latch] = 1 - constants[latch];
      this.evaluate(time);
      index = -1;
    }
  }

  /** A flow's rate, or a part of it, from `out`. Nobody leaves an empty compartment. */
  rateOf({ name, from }: Route, at: number, time: number): number {
    if (from >= 0 && this.state[from] === 0) return 0;
    const rate = this.out[at];
    if (rate >= 0 && rate < Infinity) return rate;
    const refusal = new SolveError(
      `The rate of ${name} is ${formatNumber(rate)} at time ${formatNumber(time)}. In a random run a rate must be finite and not negative.`,
    );
    throw blame(refusal, { name });
  }

  /** Writes the `reported` values. */
  read(time: number, out: Float64Array): void {
    this.report(time, this.state, this.constants, out);
  }
}
