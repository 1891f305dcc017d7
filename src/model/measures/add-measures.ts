// Measures as a transformation from model to model. Each acts through a parameter that is 0 but for its course, so R0
// and the initial counts stay those of the model without measures.
import { checkChoice, checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { formatNumber, listWords } from "../../errors/wording.ts";
import { Entry } from "../document-entry.ts";
import { nameMaker, productOf, withWarnings } from "../editing.ts";
import { call, constant, type Expression, named } from "../expression.ts";
import { populationOf } from "../head-count.ts";
import { vectorsIn } from "../hosts.ts";
import type { Model, Parameter } from "../model.ts";
import { roleOf } from "../parameter-roles.ts";
import { findParameter, type Values } from "../parameters.ts";
import { rolesOf } from "../roles.ts";
import { ANY, Scope } from "../scope.ts";
import type { Reach } from "../strata/division.ts";
import type { Layout } from "../strata/layout.ts";
import type { Clock } from "./clock.ts";
import { alterCourse } from "./course.ts";
import { checkActs, sideEffects } from "./influence.ts";
import { amountsOf, isIdle, type Measure } from "./measure.ts";
import { amountAt, levelOf, startOf } from "./schedule.ts";
import { type Campaign, sparesSome, vaccineOf, withCampaigns } from "./vaccination.ts";

/** A measure, and how to speak of it in an error. A search can weaken or delay those that are `dialled`. */
export interface PlacedMeasure {
  measure: Measure;
  place: string;
  dialled?: boolean;
}

export interface MeasureContext {
  /** The values that the run will set. */
  given: Values;
  clock: Clock;
  /** The groups that the model will be divided into. */
  layout?: Layout;
}

export interface Measured {
  model: Model;
  reach: Reach;
  /** For each measure, the defined value that is 0 while it does nothing. An idle measure has none. */
  effects: (string | undefined)[];
  /** The parameters that multiply the dialled measures' strength and put off their times. */
  dial: { strength: string; delay: string };
}

interface Alteration {
  parameter: string;
  /** Where it stands among those of its parameter. The last has the last word. */
  rank: number;
  alter(value: Expression): Expression;
}

const ONE = constant(1);
const fixedAt = (name: string, value: number): Parameter => ({ name, value: constant(value), fit: false });

class MeasureBuilder {
  model: Model;
  readonly reach: Reach = { members: {}, atRisk: [], travel: [] };
  readonly dial: Measured["dial"];
  private readonly plain: Model;
  private readonly context: MeasureContext;
  private readonly fresh: (wanted: string) => string;
  private readonly alterations: Alteration[] = [];
  private readonly campaigns: Campaign[] = [];

  constructor(model: Model, context: MeasureContext, dialled: boolean) {
    this.model = this.plain = model;
    this.context = context;
    this.fresh = nameMaker(model);
    this.dial = { strength: this.fresh("measureStrength"), delay: this.fresh("measureDelay") };
    if (dialled) this.append({ parameters: [fixedAt(this.dial.strength, 1), fixedAt(this.dial.delay, 0)] });
  }

  private append(
    parts: Partial<Pick<Model, "parameters" | "compartments" | "definitions" | "flows" | "triggers">>,
  ): void {
    const { model } = this;
    this.model = {
      ...model,
      parameters: [...model.parameters, ...(parts.parameters ?? [])],
      compartments: [...model.compartments, ...(parts.compartments ?? [])],
      definitions: [...model.definitions, ...(parts.definitions ?? [])],
      flows: [...model.flows, ...(parts.flows ?? [])],
      triggers: [...model.triggers, ...(parts.triggers ?? [])],
      contains: [],
    };
  }

  /** The groups that are among both `groups` and `patches`. Nothing if neither is given, which means everyone. */
  private membersOf({ groups, patches }: Pick<Measure, "groups" | "patches">): number[] | undefined {
    const { layout } = this.context;
    if (patches && !layout?.hasPatches)
      throw new InputError(`It names patches, but there are none. Give ${option("patches")}.`);
    if (groups && !layout)
      throw new InputError(`It names age groups, but there are none. Give ${option("ageGroups")}.`);
    const [listed, placed] = [groups && layout?.find(groups), patches && layout?.find(patches, [0])];
    const members = listed && placed ? listed.filter((group) => placed.includes(group)) : (listed ?? placed);
    if (members?.length === 0) throw new InputError('None of its "groups" is in its "patches". Remove one of the two.');
    return members;
  }

  /** A value that is 1 in the named groups and 0 in the others, and those groups' share of the people. */
  private membership(
    name: string,
    wanted: Pick<Measure, "groups" | "patches">,
    atRisk = false,
  ): { within: Expression; share: number } {
    const members = this.membersOf(wanted);
    if (!members) return { within: ONE, share: 1 };
    const parameter = this.fresh(`${name}_${atRisk ? "atRisk" : "reach"}`);
    this.append({ parameters: [fixedAt(parameter, 1)] });
    this.reach.members[parameter] = members;
    if (atRisk) this.reach.atRisk.push(parameter);
    return { within: named(parameter), share: this.context.layout?.shareOf(members) ?? 1 };
  }

  /** A trigger is deaf until the measure may start, so that nothing earlier can leave it on. */
  private triggerOf(name: string, { trigger, delay }: Measure, started: Expression): Expression {
    if (!trigger) return ONE;
    const scope = Scope.of(this.plain);
    const read = (text: string, key: string): Expression => scope.expression(new Entry(text, ["trigger", key]), ANY);
    const latch = this.fresh(`${name}_trigger`);
    this.append({
      triggers: [
        {
          name: latch,
          on: call("and", started, read(trigger.on, "on")),
          off: trigger.off ? read(trigger.off, "off") : undefined,
        },
      ],
    });
    return delay ? this.delayed(latch, delay) : named(latch);
  }

  /** A trigger as it was some time ago: the outflow of a line that it feeds. */
  private delayed(latch: string, delay: number): Expression {
    const [line, feed, outflow] = ["line", "feed", "delayed"].map((part) => this.fresh(`${latch}_${part}`));
    this.append({
      compartments: [{ name: line, initial: constant(0) }],
      flows: [
        { name: feed, to: [{ compartment: line, share: ONE }], rate: named(latch) },
        { name: outflow, from: line, to: [], after: { name: "fixed", arguments: [constant(delay)] } },
      ],
    });
    return named(outflow);
  }

  private defineEffect(name: string, factors: Expression[]): void {
    const parameter = this.fresh(`${name}_course`);
    this.append({
      parameters: [{ ...fixedAt(parameter, 0), course: productOf(factors) }],
      definitions: [{ name, value: named(parameter) }],
    });
  }

  private transmissions(): ReturnType<typeof rolesOf>["transmissions"] {
    const { transmissions } = rolesOf(this.plain);
    if (transmissions.length > 0) return transmissions;
    throw new InputError(
      `${this.plain.name} has no flow by which the infected infect others. Use "change" on one of its parameters.`,
    );
  }

  /** The compartment that a measure names, or the only candidate. */
  private compartmentFor({ compartment }: Measure, what: string, candidates: string[], allowed = candidates): string {
    if (allowed.length === 0) throw new InputError(`${this.plain.name} has no ${what}. Choose another model.`);
    if (compartment !== undefined) return checkChoice(what, compartment, allowed);
    if (new Set(candidates).size === 1) return candidates[0];
    throw new InputError(
      `${this.plain.name} has more than one ${what}. Name ${listWords(allowed, "or")} under "compartment".`,
    );
  }

  private reduce(name: string, { groups, patches, with: others }: Measure): void {
    const names = new Set(this.transmissions().map((flow) => flow.name));
    const oneWay = (atRisk: boolean): Expression =>
      call(
        "*",
        this.membership(name, { groups, patches }, atRisk).within,
        this.membership(name, { groups: others }, !atRisk).within,
      );
    const cut = (groups ?? patches) ? call("*", named(name), call("max", oneWay(true), oneWay(false))) : named(name);
    const left = call("-", ONE, cut);
    const flows = this.model.flows.map((flow) =>
      flow.rate && names.has(flow.name) ? { ...flow, rate: call("*", flow.rate, left) } : flow,
    );
    this.model = { ...this.model, flows };
  }

  private cutTravel(effect: string, { patches, with: others }: Measure): void {
    const { layout } = this.context;
    if (!layout?.hasPatches)
      throw new InputError(`It cuts travel, but there are no patches. Give ${option("patches")}.`);
    const places = (texts?: string[]): number[] | undefined =>
      texts?.flatMap((text) => layout.select(text, [0]).get(0) ?? []);
    this.reach.travel.push({ effect, patches: places(patches), others: places(others) });
  }

  private change(name: string, parameter: string, measure: Measure, amount: Expression, from: number): void {
    const { plain, context } = this;
    const rule = findParameter(plain, parameter);
    checkActs(plain, parameter, context.given);
    this.model = withWarnings(this.model, sideEffects(plain, parameter, context.given));
    const effect = call("*", named(name), this.membership(name, measure).within);
    if (measure.to === undefined) {
      this.alterations.push({
        parameter,
        rank: Number.MAX_VALUE,
        alter: (value) => call("*", value, call("+", ONE, effect)),
      });
      return;
    }
    for (const value of amountsOf(measure)) checkNumber(`The new value of ${parameter}`, value, rule);
    const alter = (value: Expression): Expression =>
      call("+", call("*", call("-", ONE, effect), value), call("*", effect, amount));
    this.alterations.push({ parameter, rank: from, alter });
  }

  /** A number for the whole population, as the number for a whole population like each group that it goes to. */
  private spread(name: string, measure: Measure): { rate: Expression; share: number } {
    const { within, share } = this.membership(name, measure);
    return { rate: productOf([named(name), within, constant(1 / share)]), share };
  }

  private warnOfOrder(compartment: string): void {
    if (!this.plain.compartments.some(({ name, order }) => name === compartment && order)) return;
    this.model = withWarnings(this.model, [
      `${compartment} has a Caputo derivative, so doses and imported cases act through it too, and add up to fewer than their rate times the time. sir-fractional-recovery has memory without this fault.`,
    ]);
  }

  private importCases(name: string, measure: Measure): void {
    const entries = this.transmissions().flatMap(({ to }) => to.map(({ compartment }) => compartment));
    const { infected } = rolesOf(this.plain);
    const compartment = this.compartmentFor(
      measure,
      "infected compartment",
      entries.filter((entry) => infected.includes(entry)),
      infected,
    );
    const { rate } = this.spread(name, measure);
    this.warnOfOrder(compartment);
    this.append({ flows: [{ name: this.fresh(`${name}_arrival`), to: [{ compartment, share: ONE }], rate }] });
  }

  /** The parameters that decide who falls severely ill. */
  private severities({ severity }: Measure): string[] {
    const { plain, context } = this;
    const names =
      severity === undefined
        ? plain.parameters.map(({ name }) => name).filter((name) => roleOf(plain, name) === "severity")
        : [findParameter(plain, severity).name];
    if (names.length === 0)
      throw new InputError(
        `${plain.name} does not say who falls severely ill. Under "severity", name the parameter for their share or rate; or remove "severeEfficacy" and "severeWaning"; or choose a model such as seir-hospital.`,
      );
    for (const name of names) checkActs(plain, name, context.given);
    return names;
  }

  /** Every susceptible compartment, if they are all of one population and the measure names none. */
  private vaccinated(measure: Measure): string[] {
    const { susceptible } = rolesOf(this.plain);
    const vectors = vectorsIn(this.plain);
    const hosts = susceptible.filter((name) => !vectors.has(name));
    const people = populationOf(this.plain, hosts[0]);
    if (measure.compartment === undefined && hosts.length > 0 && hosts.every((name) => people.has(name))) return hosts;
    return [this.compartmentFor(measure, "susceptible compartment", susceptible)];
  }

  private vaccinate(name: string, measure: Measure, finished: string): void {
    const sources = this.vaccinated(measure);
    const { rate: doses, share } = this.spread(name, measure);
    const [tally, dosing, protection] = ["doses", "dosing", "protection"].map((part) => this.fresh(`${name}_${part}`));
    const vaccine = vaccineOf(measure);
    for (const source of sources) this.warnOfOrder(source);
    if (vaccine.waning < 1)
      this.model = withWarnings(this.model, [
        `"waning" is the mean time that protection lasts, and not a rate, so ${vaccine.waning} is very short. A rate of ${vaccine.waning} would be a "waning" of ${formatNumber(1 / vaccine.waning)}.`,
      ]);
    this.campaigns.push({
      ...vaccine,
      sources,
      doses,
      goal: (measure.coverage ?? 1) * share,
      severities: sparesSome(vaccine) ? this.severities(measure) : [],
      names: { tally, dosing, protection, finished },
    });
  }

  /** Adds a measure, and returns the name of its effect. */
  add({ measure, dialled }: PlacedMeasure, number: number): string {
    const { clock } = this.context;
    const name = this.fresh(`measure${number}`);
    const time = dialled ? call("-", named("t"), named(this.dial.delay)) : named("t");
    const from = startOf(measure, this.plain.start, clock);
    // A dose changes nothing until it takes effect, so a delay to protection is the whole campaign put off.
    const effective = measure.delay ? call("-", time, constant(measure.delay)) : time;
    const amount = amountAt(measure, effective, clock);
    const factors = [
      levelOf(measure, effective, from, clock),
      this.triggerOf(name, measure, call(">=", time, constant(from))),
      dialled ? named(this.dial.strength) : ONE,
    ];
    if (measure.to === undefined) factors.push(measure.factor === undefined ? amount : call("-", amount, ONE));
    if (measure.change !== undefined) this.change(name, measure.change, measure, amount, from);
    else if (measure.reduce !== undefined) this.reduce(name, measure);
    else if (measure.cutTravel !== undefined) this.cutTravel(name, measure);
    else if (measure.import !== undefined) this.importCases(name, measure);
    else {
      const finished = this.fresh(`${name}_finished`);
      factors.push(call("-", ONE, named(finished)));
      this.vaccinate(name, measure, finished);
    }
    this.defineEffect(name, factors);
    return name;
  }

  /** Does what depends on all the measures together. */
  finish(): Model {
    this.model = withCampaigns(this.model, this.campaigns, this.context.given, this.fresh);
    const ranked = this.alterations.toSorted((a, b) => a.rank - b.rank);
    const parameters = this.model.parameters.map((parameter) => {
      const own = ranked.filter((alteration) => alteration.parameter === parameter.name);
      return own.length > 0
        ? alterCourse(parameter, (value) => own.reduce((altered, { alter }) => alter(altered), value))
        : parameter;
    });
    return { ...this.model, parameters };
  }
}

/** A model with checked measures. One that is idle is checked against the model and then left out altogether. */
export function addMeasures(model: Model, measures: readonly PlacedMeasure[], context: MeasureContext): Measured {
  const builder = new MeasureBuilder(
    model,
    context,
    measures.some(({ dialled }) => dialled),
  );
  const effects = measures.map((placed, index) => {
    try {
      if (!isIdle(placed.measure)) return builder.add(placed, index + 1);
      new MeasureBuilder(model, context, false).add(placed, index + 1);
      return undefined;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${placed.place}: ${error.text}`) : error;
    }
  });
  return { model: builder.finish(), reach: builder.reach, effects, dial: builder.dial };
}
