import { formatNumber } from "../errors/wording.ts";
import { blame } from "../model/culprit.ts";
import { pinnedVector } from "../numerics/pinned-vector.ts";
import { type Block, BlockSystem } from "../numerics/steppers/block-system.ts";
import { DenseSystem } from "../numerics/steppers/linear-system.ts";
import { Rosenbrock } from "../numerics/steppers/rosenbrock.ts";
import { RungeKutta } from "../numerics/steppers/runge-kutta.ts";
import { lengthFactor, type Stepper } from "../numerics/steppers/stepper.ts";
import { Agenda } from "./agenda.ts";
import { Arrivals } from "./arrivals.ts";
import { blocksOf, jacobianOf } from "./blocks.ts";
import { checkInitialCount, checkValues } from "./check-values.ts";
import { type Doorway, type Equations, ownOutputs } from "./equations/equations.ts";
import { failure } from "./failure.ts";
import { Probe } from "./probe.ts";
import type { Id } from "./program/graph.ts";
import { unrolledStages } from "./program/unrolled-stages.ts";
import { nextMark, NO_MARKS, Pulses } from "./pulses.ts";
import { SolveError } from "./solve-error.ts";
import { type Observer, Step } from "./step.ts";
import { Switches } from "./switches.ts";
import { System } from "./system.ts";
import { Triggers } from "./triggers.ts";
import { TROUGH, type TroughReport, Troughs } from "./troughs/troughs.ts";

export interface RunSettings {
  start: number;
  until: number;
  /** The relative error allowed in one step. */
  accuracy: number;
  /** The relative error allowed in a memory kernel. */
  kernelAccuracy: number;
  mostSteps: number;
}

/** What a finished solve was like. */
export interface RunReport {
  steps: number;
  implicit: boolean;
  kernelError: number;
  /** The people present at the start. */
  population: number;
  /** Each time that a trigger changed. */
  switched: { trigger: string; time: number; on: boolean }[];
  /** Absent where an epidemic that has fallen cannot rise again. */
  troughs?: TroughReport;
  /** Whether a formula of time had too many pulses for all to be found. */
  overwhelmed: boolean;
}

/** After this many delays a jump is in too high a derivative to matter to a stepper. */
const MOST_ECHOES = 6;
/** With more appointments than this, only first echoes are landed on, and step control takes care of later ones. */
const CROWDED = 300;
const MOST_INSTANT_SWITCHES = 100;
/** Errors in the rate of decay add up over a trough, so steps with memory are made this much more accurate. */
const TROUGH_ACCURACY = 0.1;
/** What jumps or curves up from nothing has no relative accuracy in any step. One below this share of the time needs none. */
const ONSET = 1e-11;

/** Drives a stepper through a model's equations: it lands on every jump, and turns implicit where they are stiff. */
export class Integrator {
  readonly system: System;
  private readonly state: Float64Array;
  private readonly compartments: { name: string; initial: Id; doorway: Doorway }[];
  private readonly step: Step;
  private readonly agenda = new Agenda();
  private readonly arrivals: Arrivals;
  private readonly switches?: Switches;
  private readonly triggers?: Triggers;
  private readonly pulses?: Pulses;
  private readonly troughs?: Troughs;
  private readonly explicit: RungeKutta;
  private readonly probes = new Map<string, Probe>();
  /** The groups of a large model, which an implicit step solves one by one. */
  private readonly blocks?: Block[];
  private implicit?: Rosenbrock;
  private lags: number[] = [];
  /** Times closer than this are one time. */
  private instant = 0;
  private nextSwitch = Infinity;
  /** Those of `Pulses`, up to the next switch. */
  private marks = NO_MARKS;

  constructor(equations: Equations) {
    this.system = new System(equations);
    this.blocks = blocksOf(equations);
    this.state = pinnedVector(this.system.size);
    this.compartments = [...equations.compartments].map(([name, { initial, doorway }]) => ({ name, initial, doorway }));
    this.step = new Step(this.system.size);
    this.arrivals = new Arrivals(this.system, this.state, this.agenda);
    this.switches = Switches.in(equations.graph);
    this.triggers = equations.triggers.length > 0 ? new Triggers(this.system, this.step) : undefined;
    this.pulses = Pulses.in(equations.graph, [
      ...ownOutputs(equations),
      ...equations.triggers.flatMap(({ on, off }) => [on, off]),
      ...(equations.prevalence === undefined ? [] : [equations.prevalence]),
    ]);
    this.troughs = Troughs.in(
      this.system,
      this.state,
      this.arrivals,
      (outputs) => new Probe(this.system, this.step, outputs),
    );
    this.explicit = new RungeKutta(this.system, this.state, this.step.interpolant, (arrays) =>
      unrolledStages(this.system, arrays),
    );
  }

  /** What observers read these values with. */
  probe(outputs: readonly Id[]): Probe {
    const key = outputs.join();
    let probe = this.probes.get(key);
    if (!probe) this.probes.set(key, (probe = new Probe(this.system, this.step, outputs)));
    return probe;
  }

  /** Puts the initial counts in place. Returns their sum. In a `deep` solve, banks keep their old input. */
  private begin(parameters: ArrayLike<number>, settings: RunSettings, deep: boolean): number {
    const { start, until, kernelAccuracy } = settings;
    const accuracy = deep ? Math.max(1e-12, TROUGH_ACCURACY * settings.accuracy) : settings.accuracy;
    const { system, agenda, arrivals } = this;
    const { constants, equations } = system;
    system.setParameters(parameters);
    let [population, seed] = [0, Infinity];
    for (const { name, initial } of this.compartments) {
      checkInitialCount(name, constants[initial]);
      population += constants[initial];
      if (constants[initial] > 0) seed = Math.min(seed, constants[initial]);
    }
    if (population === 0) seed = 1;
    system.population = population || 1;
    system.allowance.set(accuracy, system.population, seed);
    system.earliest = system.latest = start;
    this.checkLaws(start, true);
    if (equations.delays.size > 0) {
      this.lags = [];
      for (const lag of equations.delays.keys())
        if (!this.lags.includes(constants[lag])) this.lags.push(constants[lag]);
      system.history.clear(Math.max(...this.lags));
    }
    this.instant = 4e-14 * Math.max(Math.abs(start), Math.abs(until), 1e-200);
    this.nextSwitch = start;
    agenda.clear(this.instant);
    agenda.book(start, 0);
    const resolution = { accuracy: kernelAccuracy, horizon: until - start || 1 };
    const keeping = deep ? { banks: this.troughs?.banks ?? [], start, accuracy } : undefined;
    arrivals.reset(until + this.instant, 1e-30 * seed, resolution, keeping);
    for (const { initial, doorway } of this.compartments) arrivals.seed(doorway, initial, start);
    return population;
  }

  /** Before there is a state, only what is constant can be checked. */
  private checkLaws(time: number, constant: boolean): void {
    const { system, state } = this;
    checkValues(constant ? system.checks.constant : system.checks.varying, (id) => system.valueOf(id, time, state));
  }

  private setTrigger(trigger: number, value: number, time: number, report: RunReport): void {
    const { name, latch } = this.system.equations.triggers[trigger];
    if (this.system.constants[latch] === value) return;
    this.system.constants[latch] = value;
    const { switched } = report;
    switched.push({ trigger: name, time, on: value === 1 });
    const earlier = switched[switched.length - MOST_INSTANT_SWITCHES];
    if (earlier && earlier.trigger === name && time - earlier.time < 1e7 * this.instant) {
      const refusal = new SolveError(
        `The trigger ${name} turns on and off without end at time ${formatNumber(time, 6)}. Leave a gap between its two levels.`,
      );
      throw blame(refusal, { name });
    }
  }

  /** Does all that is due now, and returns the time of the next jump. */
  private keepAppointments(time: number, { start, until }: RunSettings, report: RunReport): number {
    const { system, agenda, instant, switches, triggers, pulses, state } = this;
    system.earliest = system.latest = time + 3 * instant;
    let echoes = Infinity;
    if (this.nextSwitch <= time + instant) {
      this.nextSwitch =
        switches?.next(system.earliest, Math.max(until, system.earliest), until - start, system.constants) ?? Infinity;
      echoes = 0;
      if (pulses) {
        this.marks = pulses.marks(system.earliest, Math.min(until, this.nextSwitch - 3 * instant), system.constants);
        report.overwhelmed ||= pulses.overwhelmed;
      }
    }
    for (let due = agenda.take(time); due; due = agenda.take(time)) {
      echoes = Math.min(echoes, due.echoes);
      for (const departure of due.departures) this.arrivals.depart(departure, time);
      for (const [trigger, value] of due.latches) this.setTrigger(trigger, value, time, report);
    }
    for (let due = triggers?.dueAt(time, state) ?? -1; due >= 0; due = triggers?.dueAt(time, state) ?? -1) {
      this.setTrigger(due, 1 - system.constants[system.equations.triggers[due].latch], time, report);
      echoes = 0;
    }
    if (echoes === 0) this.checkLaws(time, false);
    if (echoes === 0 || (echoes < MOST_ECHOES + this.lags.length && agenda.length < CROWDED)) {
      for (const lag of this.lags) if (time + lag <= until + instant) agenda.book(time + lag, echoes + 1);
    }
    return this.aimAt(until);
  }

  /** The time of the next jump, or the end. The equations are read only up to just before it. */
  private aimAt(until: number): number {
    const jump = Math.min(this.agenda.nextTime, this.nextSwitch);
    this.system.latest = Math.max(this.system.earliest, jump - 3 * this.instant);
    return jump < until - this.instant ? jump : until;
  }

  private show(observers: readonly Observer[], troughs?: Troughs): void {
    if (troughs && troughs.lift.depth > 0) troughs.lift.show(this.step, observers);
    else for (let i = 0; i < observers.length; i++) observers[i].observe(this.step);
  }

  private implicitStepper(troughs?: Troughs): Rosenbrock {
    const { system, state, blocks } = this;
    this.implicit ??= new Rosenbrock(
      system,
      state,
      this.step.interpolant,
      blocks
        ? new BlockSystem(system, state, blocks, jacobianOf(system))
        : new DenseSystem(system, state, system.coupled),
    );
    this.implicit.banks = this.arrivals.banks;
    this.implicit.faint = troughs?.slots ?? [];
    return this.implicit;
  }

  /** A step over which the numbers infected change by a few percent. */
  private firstLength({ rates }: Stepper, population: number, span: number): number {
    const { state, system } = this;
    const infected = rates[system.width - 2] || population || 1;
    let fastest = 0;
    for (let i = 0; i < system.equations.measures.length; i++)
      fastest = Math.max(fastest, Math.abs(rates[i]) / Math.max(Math.abs(state[i]), infected));
    return Math.min(span / 10, 0.1 / fastest || span) * (this.arrivals.banks.length > 0 ? 1e-3 : 1);
  }

  /**
   * Solves from the start to the end, and shows each step to the observers. `parameters` are in the model's order. A
   * model with memory that meets a trough is solved `again`, since its banks must have kept their input from the start.
   */
  run(parameters: ArrayLike<number>, settings: RunSettings, observers: readonly Observer[], again = false): RunReport {
    const { system, step, explicit, triggers, state } = this;
    const { start, until, mostSteps } = settings;
    const population = this.begin(parameters, settings, again);
    const troughs = this.troughs?.begin(until, again) ? this.troughs : undefined;
    if (again) for (const observer of observers) observer.restart();
    const report: RunReport = {
      steps: 0,
      implicit: false,
      kernelError: this.arrivals.kernelError,
      population,
      switched: [],
      troughs: troughs?.report,
      overwhelmed: false,
    };
    const shortestLag = Math.min(...this.lags);
    // Tangents are taken only along a solution that is known not to be stiff.
    const mayStiffen = system.equations.tangents.length === 0;
    // Far below its peak a readout is its kernel's error, which wavers about zero at other times in every group.
    // Following all that takes ten times the steps, and is of no use unless the epidemic can rise again.
    const fading = (this.blocks ? system.equations.banks : []).flatMap(({ readouts }) =>
      readouts.map(({ slot }) => slot),
    );
    let mostInfected = 0;
    const solvedTogether = this.blocks ? 10 + system.size / this.blocks.length : system.size;
    let stepper: Stepper = this.arrivals.banks.length > 0 ? this.implicitStepper(troughs) : explicit;
    let time = start;
    let target = this.keepAppointments(time, settings, report);
    stepper.restart(time);
    step.afterJump = true;
    let [wanted, stiffness, watching] = [this.firstLength(stepper, population, until - start), 0, true];
    while (time < until) {
      if (++report.steps > mostSteps) throw failure(system, state, time, mostSteps);
      // A step may pass one mark, so that only one that is too long is cut.
      const longest =
        this.marks.length > 0
          ? Math.min(shortestLag, nextMark(this.marks, time + this.instant, 1) - time)
          : shortestLag;
      const lands = time + Math.min(1.05 * wanted, longest) >= target - this.instant;
      const end = lands ? target : time + Math.min(wanted, longest);
      const length = end - time;
      const ratio = stepper.attempt(time, length);
      const factor = lengthFactor(ratio, stepper.order);
      if (!(ratio <= 1)) {
        wanted = length * factor;
        if (troughs && wanted < ONSET * Math.max(Math.abs(time), 1e-3 * (until - start))) troughs.excuse();
        if (!(wanted > 1e-15 * Math.abs(time) + 1e-200)) throw failure(system, state, time);
        continue;
      }
      if (troughs?.lift.yieldsAt(end)) {
        stepper.restart(time);
        continue;
      }
      step.from = time;
      step.to = end;
      const change = watching ? triggers?.firstIn(step) : undefined;
      if (change) {
        const value = 1 - system.constants[system.equations.triggers[change.trigger].latch];
        this.agenda.book(Math.min(end, change.time + 4 * this.instant), 0).latches.push([change.trigger, value]);
        [target, watching] = [this.aimAt(until), false];
        continue;
      }
      if (shortestLag < Infinity) system.history.record(time, length, step.interpolant);
      if (troughs?.isDue(step)) {
        troughs.read(step, stepper.rates[system.width - 2], this.nextSwitch);
        if (troughs.report.deep && !again && troughs.banks.length > 0)
          return this.run(parameters, settings, observers, true);
      }
      this.show(observers, troughs);
      if (stepper === explicit && report.steps > 50 && mayStiffen)
        stiffness = explicit.atStabilityLimit(length) ? stiffness + 1 : 0.9 * stiffness;
      stepper.commit();
      if (fading.length > 0 && !troughs?.report.deep) {
        const infected = stepper.rates[system.width - 2];
        system.allowance.remember(fading, state, TROUGH, infected < mostInfected);
        mostInfected = Math.max(mostInfected, infected);
      }
      time = end;
      wanted = lands ? Math.max(wanted, length * factor) : length * factor;
      // An implicit step costs more the more unknowns there are, so it must have enough explicit ones to save.
      const stiff = stepper === explicit && stiffness > 5 && until - time > length * (100 + solvedTogether ** 2 / 2);
      if (stiff) stepper = this.implicitStepper(troughs);
      const tended = troughs?.report.deep === true && troughs.tend(time);
      step.afterJump = lands || tended;
      if (lands) [target, watching] = [this.keepAppointments(time, settings, report), true];
      if (lands || stiff || tended) stepper.restart(time);
    }
    step.hold(until, state);
    this.show(observers, troughs);
    report.implicit = stepper !== explicit;
    return report;
  }
}
