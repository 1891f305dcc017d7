import type { Arrivals } from "../arrivals.ts";
import type { Probe } from "../probe.ts";
import type { Id } from "../program/graph.ts";
import type { Step } from "../step.ts";
import type { System } from "../system.ts";
import { Anchor, anchorBank } from "./anchors.ts";
import { type Carriers, carriersOf } from "./carriers.ts";
import { Lift } from "./lift.ts";
import { Regrowth } from "./regrowth.ts";

/** What a solve met between its waves. */
export interface TroughReport {
  /** Whether it followed a trough with special care. */
  deep: boolean;
  /** Whether it changed unknowns in a way that their tangents would not follow. */
  reworked: boolean;
  /** When the infected fell too low to be followed, if they did. */
  lostAt?: number;
  /** Whether a wave came back from less than one person. */
  regrew?: boolean;
}

/** A trough begins where a driver of transmission is this share of its highest. */
export const TROUGH = 1e-3;
/** One plain count keeps its digits without help, down to this share of the first cases. */
const PLAIN_TROUGH = 1e-30;
/** Without delays or memory a trough does no harm at first, so it is looked for only once in so many steps. */
const STRIDE = 8;
const UNDERFLOW = 1e-285;
/** A comeback reaches one person, and this share of the highest wave. */
const COMEBACK = 1e-3;
/** A readout that starts from zero is judged against this share of what its bank holds. */
const BANK_SHARE = 1e-2;

/**
 * Keeps the digits of the infected between waves. A later wave's time depends on the logarithm of the trough, so any
 * error that is small only beside the wave before will lose it. The care is costly, so it is taken only where a trough
 * has begun and the epidemic could rise again.
 */
export class Troughs {
  readonly lift: Lift;
  report: TroughReport = { deep: false, reworked: false };
  private readonly system: System;
  private readonly state: Float64Array;
  private readonly arrivals: Arrivals;
  private readonly carriers: Carriers;
  private readonly regrowth: Regrowth;
  private readonly anchors: Anchor[];
  private readonly drivers: Probe;
  private readonly transmission: Probe;
  /** The input and the hazard of each carrying bank. */
  private readonly bankFeeds: Probe;
  /** Where the infected are all who ever were, as in a renewal equation, prevalence counts the people instead. */
  private readonly prevalence?: Probe;
  private readonly isOrdinary: boolean;
  private readonly highest: number[];
  private readonly latest: Float64Array;
  private until = 0;
  private span = 0;
  private watching = false;
  private startedEmpty = false;
  private excused = false;
  private skipped = 0;
  private people = { most: 0, fell: false };

  /** Nothing for a model in which an epidemic that has fallen cannot rise again. */
  static in(...parts: [System, Float64Array, Arrivals, (outputs: readonly Id[]) => Probe]): Troughs | undefined {
    const { equations } = parts[0];
    const regrowth = new Regrowth(equations);
    const carriers = regrowth.isConceivable ? carriersOf(equations) : undefined;
    return carriers?.slots.length ? new Troughs(...parts, carriers, regrowth) : undefined;
  }

  private constructor(
    system: System,
    state: Float64Array,
    arrivals: Arrivals,
    probe: (outputs: readonly Id[]) => Probe,
    carriers: Carriers,
    regrowth: Regrowth,
  ) {
    const { ledgers, outputs, measures, spread, prevalence } = system.equations;
    [this.system, this.state, this.arrivals] = [system, state, arrivals];
    [this.carriers, this.regrowth] = [carriers, regrowth];
    this.lift = new Lift(system, state, arrivals, carriers);
    this.anchors = ledgers
      .filter(({ slot }) => measures[slot] === "entered")
      .map((ledger) => new Anchor(system, state, ledger, probe));
    this.drivers = probe(carriers.drivers);
    this.transmission = probe(spread.transmissions);
    this.bankFeeds = probe(
      carriers.banks.flatMap((bank) => [0, 1].map((feed) => outputs[measures.length + 2 * bank + feed])),
    );
    const isCounted = spread.infected.some((id) => carriers.drivers.includes(id));
    this.prevalence = isCounted || prevalence === undefined ? undefined : probe([prevalence]);
    this.isOrdinary = this.anchors.length + carriers.banks.length === 0;
    this.highest = carriers.drivers.map(() => 0);
    this.latest = new Float64Array(carriers.drivers.length);
  }

  get slots(): readonly number[] {
    return this.carriers.slots;
  }

  /** The banks whose old input must be kept. That can only be done from the start, so a trough calls for a new one. */
  get banks(): readonly number[] {
    return this.carriers.banks;
  }

  /** Begins a solve, with care from the start if it is known to be `deep`. Returns whether there is anything to do. */
  begin(until: number, deep: boolean): boolean {
    const { system, regrowth } = this;
    if (!regrowth.isForced && !regrowth.isBuiltIn(system.constants)) return false;
    this.report = { deep, reworked: false };
    this.lift.depth = this.skipped = 0;
    [this.until, this.watching, this.people] = [until, !deep, { most: 0, fell: false }];
    this.span = until - system.earliest;
    this.highest.fill(0);
    this.latest.fill(0);
    for (const anchor of this.anchors) anchor.reset();
    // With nobody infected the run starts in a trough, and the first cases may be the faint edge of a pulse.
    this.startedEmpty = this.lift.size === 0;
    if (this.startedEmpty || this.excused) this.resetAllowance();
    return true;
  }

  /** Asks no relative accuracy of the next step. */
  excuse(): void {
    this.system.allowance.loosen(this.carriers.slots);
    this.excused = true;
  }

  private resetAllowance(): void {
    const { allowance } = this.system;
    allowance.reset();
    if (this.startedEmpty) allowance.deepen(this.carriers.slots);
    this.excused = false;
  }

  private notePeople(count: number): void {
    const { people } = this;
    if (count > people.most) people.most = count;
    if (count < 1 && people.most >= 1) people.fell = true;
    else if (people.fell && count >= Math.max(1, COMEBACK * people.most)) this.report.regrew = true;
  }

  private hasFallen({ to }: Step, infected: number): boolean {
    const { drivers, highest, isOrdinary } = this;
    if (isOrdinary && highest.length === 1 && !this.prevalence)
      return infected > 0 && infected < PLAIN_TROUGH * this.system.allowance.seed;
    drivers.at(to);
    // A profile that starts from zero first wavers by the error of its spectrum, which is no wave.
    const least = isOrdinary ? 0 : (0.1 * Math.min(infected, this.system.allowance.seed)) / Math.max(1, this.span);
    let fallen = false;
    for (let driver = 0; driver < highest.length; driver++) {
      if (drivers.out[driver] > highest[driver]) highest[driver] = drivers.out[driver];
      else if (highest[driver] > least && drivers.out[driver] < TROUGH * highest[driver]) fallen = true;
    }
    return fallen;
  }

  /** Whether the latest step must be read. */
  isDue({ afterJump }: Step): boolean {
    return ++this.skipped % STRIDE === 0 || !this.isOrdinary || afterJump || this.excused || this.report.deep;
  }

  /** Reads a step that has been accepted. `infected` is their number at its start. */
  read(step: Step, infected: number, nextSwitch: number): void {
    const { prevalence, report, anchors, system } = this;
    prevalence?.at(step.from);
    this.notePeople(prevalence ? prevalence.out[0] : infected);
    if (this.excused) this.resetAllowance();
    if (!this.watching && !report.deep) return;
    for (let i = 0; i < anchors.length; i++) anchors[i].read(step);
    if (this.watching && this.hasFallen(step, infected)) {
      this.watching = false;
      const from = Math.max(step.from, system.earliest);
      report.deep = this.regrowth.isPossible(from, this.until, system.constants, nextSwitch === Infinity);
    }
    if (!report.deep) return;
    this.drivers.at(step.to);
    this.transmission.at(step.to);
    // The banks of a divided model ask at the same times, and one reading mixes the groups for all of them.
    const readings = new Map<number, Float64Array>();
    const feedsAt = (time: number): Float64Array => {
      if (!readings.has(time)) readings.set(time, (this.bankFeeds.at(time), this.bankFeeds.out.slice()));
      return readings.get(time) as Float64Array;
    };
    this.carriers.banks.forEach((bank, index) =>
      this.arrivals.banks[bank].past?.extend(step.to, (time) => [
        feedsAt(time)[2 * index],
        feedsAt(time)[2 * index + 1],
      ]),
    );
  }

  /** A lift takes all carriers together, so one strain or patch can underflow while another spreads. */
  private hasUnderflowed(): boolean {
    const { drivers, latest } = this;
    const faint = latest.some((was, driver) => was >= UNDERFLOW && was < 1e-250 && drivers.out[driver] < UNDERFLOW);
    latest.set(drivers.out);
    return faint && (this.lift.size < UNDERFLOW || this.transmission.out.some((rate) => rate > 1e-90));
  }

  /** Judges each carrier by its own size, or by the least that drives transmission. */
  private tighten(): void {
    const { allowance, equations } = this.system;
    const least = this.drivers.out.reduce((low, count) => (count > 0 && count < low ? count : low), Infinity);
    allowance.deepen(this.carriers.slots, least);
    for (const { slot, content } of this.anchors) if (content > 0) allowance.ceilings[slot] = content;
    for (const bank of this.carriers.banks) {
      const { past, readouts } = this.arrivals.banks[bank];
      if (!past) continue;
      const held = past.youngMass + (least < Infinity ? allowance.fewest / 10 : 0);
      readouts.forEach(({ slot }, readout) => {
        if (equations.measures[slot] !== "infected")
          allowance.floors[slot] += BANK_SHARE * held * past.exact.heights[readout];
      });
    }
  }

  /** Once a step in a trough is committed: takes out what the last wave left behind. Returns whether the state changed. */
  tend(time: number): boolean {
    const { system, state, arrivals, carriers, report, anchors, lift } = this;
    let changed = carriers.banks.length > 0;
    for (const anchor of anchors) changed = anchor.move(time, arrivals.latest) || changed;
    let fading = 0;
    for (const bank of carriers.banks) {
      const modes = arrivals.banks[bank];
      modes.retire();
      anchorBank(system, state, system.equations.banks[bank], modes);
      modes.past?.refresh();
      modes.publish(state);
      fading += modes.past?.fading ?? 0;
    }
    const faded = fading > 0 && fading > 1e-3 * lift.size;
    if (this.hasUnderflowed() || faded) report.lostAt ??= time;
    if (faded) lift.extinguish();
    this.tighten();
    changed = lift.adjust(time) || changed;
    report.reworked ||= changed;
    return changed;
  }
}
