// The posterior of a fit with drift. Its latent vector holds the logarithm of each flow of infection in each step, then
// each path, and then what else acts on logarithms: the levels of transmission, the first cases, the weekdays, lulls,
// chance in the patients present, and the shares reported so far.
import { amongHosts } from "../../model/hosts.ts";
import { resolveParameters } from "../../model/parameters.ts";
import { Smoother } from "../../numerics/gaussian/smoother.ts";
import { type Entry, KNOWN, Tape } from "../../numerics/gaussian/tape.ts";
import { sum } from "../../numerics/statistics.ts";
import { LULL_MEMORY, Lulls } from "../../observe/lulls.ts";
import { WeeklyPattern } from "../../observe/weekly-pattern.ts";
import { type Delay, delayAt } from "../../observe/delay.ts";
import type { Stream } from "../../observe/observations.ts";
import { delayWeights, type Share, sharesOf, SteppedReports } from "../../observe/stepped-reports.ts";
import { scoreSurvey } from "../../observe/surveys.ts";
import { SharesReported } from "../../observe/unfinished.ts";
import { structureOf } from "../../solve/equations/structure.ts";
import { spreadingFlows } from "../../solve/stepped/driven-model.ts";
import { type StepEquations, stepEquations } from "../../solve/stepped/step-equations.ts";
import { SteppedRun } from "../../solve/stepped/stepped-run.ts";
import type { LatentTarget, Linearization } from "../methods/nested-laplace.ts";
import { isUnsolvable } from "../target/problem.ts";
import { toValue } from "../target/scale.ts";
import { reportingName, spreadName } from "../target/unknowns.ts";
import { totalOfRole } from "../../model/parameter-roles.ts";
import { PathWriter } from "./path.ts";
import type { DriftPlan } from "./plan.ts";
import { CLUSTERING, lullsName } from "./priors.ts";
import { valueOfWalk, type Walk, WalkWriter } from "./walks.ts";

/** The sd of the priors of the logarithms of a level, the first cases and a weekday's factor. All are wide. */
const [LEVEL_SD, SEED_SD, WEEKDAY_SD] = [1.5, 3, 0.7];
/** Fewer infections than this in a step vary no more, in the logarithm, than this many do. */
const FEW = 0.05;
/** Infections from outside in every step, so that the logarithm of a rate is always defined. */
const TRICKLE = 1e-6;
const FAINT_WEEKDAY_SD = 0.12;
const NUDGE = 1e-6;
const LONGEST_MOVE = 1.5;
const NEARLY_ALL = 0.95;
/** In the logarithm of the posterior: a closer search would move no path by a tenth of its interval. */
const LOOSE = 0.3;
export const PROBE = 1e-5;

/** A number in each step, with the reading of its change. */
export interface Traced {
  values: Float64Array;
  readings: Int32Array;
}

/** What a run shows beyond the likelihood. All are logarithms, but for the shifts. */
export interface Detail {
  infections: Traced;
  /** Up to the end of each step. */
  infected: Traced;
  /** The factor by which immunity cuts infections, and that times the first path's, with the change in the level. */
  immunity: Traced;
  effective: Traced;
  paths: Traced[];
  levels: Entry[];
}

export interface Run extends Linearization {
  values: Record<string, number>;
  reports: SteppedReports[];
  weekdays: (WeeklyPattern | undefined)[];
  /** The surveys' part of `value`. */
  surveyed: number;
  detail?: Detail;
}

export interface RunOptions {
  detail?: boolean;
  /** Takes the levels, the first cases and a plain pattern of weekdays as known. */
  held?: boolean;
  /** Is filled with a reading of a small sudden change in each step, whose variance is `PROBE`. */
  probes?: Int32Array;
}

export class DriftTarget implements LatentTarget {
  readonly plan: DriftPlan;
  readonly lower: number[];
  readonly upper: number[];
  readonly tolerance?: number;
  readonly offset: number[];
  readonly smoother: Smoother;
  readonly flows: number;
  /** Where the paths and the single numbers begin in a latent vector, and the centre of each such number's prior. */
  readonly pathsAt: number;
  readonly singlesAt: number;
  readonly centres: number[];
  /** The variance of a sudden change in transmission in each step. */
  readonly jumps: Float64Array;
  lastFailure?: string;
  private readonly tape = new Tape();
  private readonly shares: Share[][];
  private readonly systems = new Map<string, StepEquations>();
  private readonly delays: { key: string; weights: number[] }[] = [];
  private readonly structure: ReturnType<typeof structureOf>;
  /** What counts as one person. It is less where the data are shares of a population. */
  private readonly person: number;
  private readonly scaling: number;
  /** The flows whose infections are cases, and not of vectors. */
  private readonly hosts: number[];

  constructor(plan: DriftPlan) {
    const { searched, grid, model, data, paths, levels, seed, rough, lag } = plan;
    this.plan = plan;
    this.lower = searched.map(({ prior }) => prior.lower);
    this.upper = searched.map(({ prior }) => prior.upper);
    this.tolerance = plan.pathOnly ? LOOSE : undefined;
    // A share undoes nearly all that a longer wait, stay or delay does to a count.
    const isCarried =
      !plan.care?.gated.includes(true) ||
      plan.care.shares.includes(plan.scale) ||
      plan.walks.some(({ parameter }) => plan.scaled.includes(parameter.name));
    this.offset = searched.flatMap(({ name }, i) =>
      plan.care && (name === plan.scale ? !isCarried : plan.influential.has(name)) ? i : [],
    );
    this.smoother = new Smoother(this.tape);
    this.flows = spreadingFlows(model).length;
    this.hosts = amongHosts(model, spreadingFlows(model)).map((flow) => spreadingFlows(model).indexOf(flow));
    this.pathsAt = this.flows * grid.steps;
    this.singlesAt = this.pathsAt + paths.length * grid.steps;
    this.jumps = new Float64Array(grid.steps);
    this.shares = data.streams.map((stream) => sharesOf(stream, grid.start - grid.earliest, grid.step));
    this.structure = structureOf(model);
    this.person = (plan.population ?? Infinity) > 1.5 && sum(data.streams[0].observed) > 1 ? 1 : 1e-7;
    this.scaling = searched.findIndex(({ name }) => name === plan.scale);
    this.centres = [
      ...levels.map(({ typical }) => Math.log(typical)),
      ...(seed === undefined ? [] : [rough.at(grid.start - grid.earliest + lag)]),
      ...data.streams.flatMap(({ weekdays }) => (weekdays ? Array<number>(7 * plan.seasons).fill(0) : [])),
      ...Array<number>((plan.lulled.length + plan.occupied.length) * grid.steps).fill(0),
      ...data.streams.flatMap(({ unfinished }) => unfinished?.shares.map(() => 0) ?? []),
    ];
  }

  logPrior(point: readonly number[]): number {
    return sum(this.plan.searched.map(({ prior }, i) => prior.logDensity(point[i])));
  }

  /** Where people can run out, each step's infections move as a share of those left, so that some always are. */
  move(latent: Float64Array, change: Float64Array): Float64Array {
    const { grid, susceptible } = this.plan;
    const limited = (step: number): number => Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, step));
    const moved = latent.map((x, i) => x + limited(change[i]));
    let [left, lost, nowLeft] = [susceptible, 0, susceptible];
    for (let step = 0; step < grid.steps && susceptible < Infinity; step++) {
      let [amount, gained, plain] = [0, 0, 0];
      for (let i = step; i < this.pathsAt; i += grid.steps) {
        const own = grid.step * Math.exp(latent[i]);
        [amount, gained, plain] = [amount + own, gained + own * change[i], plain + grid.step * Math.exp(moved[i])];
      }
      const share = Math.min(amount / left, NEARLY_ALL);
      const odds = (share / (1 - share)) * Math.exp(limited((gained / amount + lost / left) / (1 - share)));
      const wanted = nowLeft * Math.min(odds / (1 + odds), NEARLY_ALL);
      for (let i = step; i < this.pathsAt; i += grid.steps) moved[i] += Math.log(wanted / plain);
      [left, lost, nowLeft] = [left * (1 - share), lost + gained, nowLeft - wanted];
    }
    return moved;
  }

  /** Where a walk's value at the end of the data lies in a latent vector. */
  endOf({ path }: Walk): number {
    return this.pathsAt + (path + 1) * this.plan.grid.steps - 2;
  }

  /** A smaller share reported means as many more infections, of which a smaller share is severe. */
  carry(latent: Float64Array, from: readonly number[], to: readonly number[]): Float64Array {
    const shift = this.scaling < 0 ? 0 : from[this.scaling] - to[this.scaling];
    const seedAt = this.plan.seed === undefined ? -1 : this.singlesAt + this.plan.levels.length;
    if (shift === 0) return latent;
    const carried = latent.map((x, i) => (i < this.pathsAt || i === seedAt ? x + shift : x));
    const { walks, scaled, grid } = this.plan;
    for (const { parameter, path } of walks)
      for (let step = 0; scaled.includes(parameter.name) && step < grid.steps; step++)
        carried[this.pathsAt + path * grid.steps + step] -= shift;
    return carried;
  }

  /** Every number that is searched or given, by name. */
  valuesAt(point: readonly number[]): Record<string, number> {
    const { searched, streamValues } = this.plan;
    return {
      ...streamValues,
      ...Object.fromEntries(searched.map(({ name, scale }, i) => [name, toValue(scale, point[i])])),
    };
  }

  /** The model's parameters that are given, estimated or tied, each within its limits. */
  parametersAt(point: readonly number[], latent: Float64Array): Record<string, number> {
    const { model, given, levels, tie, influential } = this.plan;
    const values = this.valuesAt(point);
    levels.forEach(({ name }, i) => (values[name] = Math.exp(latent[this.singlesAt + i])));
    for (const walk of this.plan.walks) values[walk.parameter.name] = valueOfWalk(walk, latent[this.endOf(walk)]);
    const parameters = { ...given };
    for (const { name, min = -Infinity, max = Infinity } of model.parameters)
      if (Object.hasOwn(values, name) && influential.has(name) && !Object.hasOwn(this.plan.streamValues, name))
        parameters[name] = Math.min(max, Math.max(min, values[name]));
    return tie ? { ...parameters, [tie.name]: tie.valueFor(parameters) } : parameters;
  }

  linearize(point: readonly number[], latent: Float64Array, options: RunOptions = {}): Run | null {
    try {
      return this.run(point, latent, options);
    } catch (error) {
      if (!isUnsolvable(error)) throw error;
      this.lastFailure = error.text;
      return null;
    }
  }

  private systemFor(values: Record<string, number>, given: ReadonlySet<string>): StepEquations {
    const { model, paths, levels, known, observes } = this.plan;
    const key = this.structure(values, given);
    const system =
      this.systems.get(key) ??
      stepEquations(model, values, given, [...paths, ...[...levels, ...known].map(({ name }) => name)], observes);
    this.systems.set(key, system);
    return system;
  }

  /** A stream's delay in steps. The latest is kept, since few searches move it. */
  private weightsOf(index: number, delay?: Delay): number[] {
    const { step, steps } = this.plan.grid;
    const key = String(delay?.values);
    if (this.delays[index]?.key !== key) this.delays[index] = { key, weights: delayWeights(delay, step, steps) };
    return this.delays[index].weights;
  }

  /** Gives a stream's readings to its data, and returns their log-likelihood. */
  private score({ noise }: Stream, { expected, readings }: SteppedReports, spread: number): number {
    const [predictors, nudged] = [expected.slice(), expected.map((value) => value * (1 + NUDGE))];
    const [scores, weights] = [expected.slice(), expected.slice()];
    noise.link(predictors);
    noise.link(nudged);
    noise.differentiate(predictors, spread, scores, weights);
    for (let row = 0; row < readings.length; row++) {
      const slope = (nudged[row] - predictors[row]) / NUDGE;
      this.tape.observe(readings[row], scores[row] * slope, weights[row] * slope * slope);
    }
    return noise.logLikelihood(predictors, spread);
  }

  private run(point: readonly number[], latent: Float64Array, { detail: detailed, held, probes }: RunOptions): Run {
    const { tape, flows, pathsAt, singlesAt, person, plan } = this;
    const { model, grid, data, paths, walks, levels, known, seeding, firstInformed, surveys } = plan;
    const { step: length, steps } = grid;
    const values = this.valuesAt(point);
    const chosen = this.parametersAt(point, latent);
    const parameters = resolveParameters(model, chosen);
    tape.clear();
    const system = this.systemFor(parameters, new Set(Object.keys(chosen)));
    const process = new SteppedRun(
      system,
      tape,
      grid,
      model.parameters.map(({ name }) => parameters[name]),
    );

    const [entries, units] = [new Int32Array(latent.length).fill(KNOWN), new Float64Array(latent.length).fill(1)];
    let single = singlesAt;
    const nextSingle = (sd: number, isKnown = held): number => {
      if (!isKnown) entries[single] = tape.variable(this.centres[single - singlesAt] - latent[single], sd * sd);
      return single++;
    };
    levels.forEach(({ name }, i) => {
      const at = nextSingle(LEVEL_SD);
      // Beyond the parameter's limit, the rest is a shift.
      process.shifts[paths.length + i] = latent[at] - Math.log(parameters[name]);
      process.shiftEntries[paths.length + i] = entries[at];
    });
    process.shiftEntries.fill(KNOWN, paths.length + levels.length);
    const seedAt = seeding > 0 ? nextSingle(SEED_SD) : -1;
    const weekdays = data.streams.map((stream, index) => {
      if (!stream.weekdays) return undefined;
      const at = single;
      for (let day = 0; day < 7; day++) {
        if (plan.isFaint[index]) nextSingle(FAINT_WEEKDAY_SD, false);
        else nextSingle(WEEKDAY_SD);
      }
      single = at + 7 * plan.seasons;
      return new WeeklyPattern(tape, latent.subarray(at, single), entries.subarray(at, single));
    });
    const nextBlock = (size: number): [Float64Array, Int32Array] => {
      single += size;
      return [latent.subarray(single - size, single), entries.subarray(single - size, single)];
    };
    const lulls = new Map<Stream, Lulls>();
    for (const stream of plan.lulled) {
      const size = values[lullsName(stream)];
      lulls.set(stream, new Lulls(tape, ...nextBlock(steps), () => size, LULL_MEMORY / length));
    }
    for (const { stream, sizes, memory } of plan.occupied)
      lulls.set(stream, new Lulls(tape, ...nextBlock(steps), (step) => sizes[step], memory));
    const late = data.streams.map(
      ({ unfinished }) => unfinished && new SharesReported(tape, unfinished, ...nextBlock(unfinished.shares.length)),
    );
    const reports = data.streams.map(
      (stream, index) =>
        new SteppedReports(tape, this.shares[index], steps, {
          reporting: values[reportingName(stream)] ?? 1,
          delay: this.weightsOf(index, stream.delay && delayAt(stream.delay, parameters)),
          weekdays: weekdays[index],
          lulls: lulls.get(stream),
          late: late[index],
        }),
    );
    const writers = paths.slice(0, paths.length - walks.length).map((_, index) => {
      const suffix = index ? index + 1 : "";
      const sizes = { rough: values[`driftRough${suffix}`], smooth: values[`driftSmooth${suffix}`] };
      return new PathWriter(tape, sizes, length / plan.timescale);
    });
    const walkers = walks.map(
      ({ path }) => new WalkWriter(tape, (values[`driftRough${path + 1}`] ** 2 * length) / plan.timescale),
    );
    let believed = 0;
    // Clusters are sized by the reports, so that how lumpy those are says nothing of the share reported.
    const unseen = this.scaling < 0 ? 1 : Math.exp(plan.searched[this.scaling].start - point[this.scaling]);
    const lumpiness = 1 + unseen * values[CLUSTERING];
    const chance = (rate: number): number => Math.log1p(lumpiness / ((rate * length) / person + FEW));
    const detail = detailed ? this.emptyDetail(entries) : undefined;
    const counting = detailed ? steps : Math.max(0, ...surveys.map(({ step }) => step + 1));
    let [infected, infectedEntry, surveyed] = [totalOfRole(model, "seed", parameters) ?? 0, KNOWN, 0];

    for (let step = 0; step < steps; step++) {
      for (let path = 0; path < writers.length; path++) {
        const at = pathsAt + path * steps + step;
        const sudden =
          path === 0 && step > firstInformed ? tape.variable(0, this.jumps[step] + (probes ? PROBE : 0)) : KNOWN;
        if (probes && sudden !== KNOWN) probes[step] = (tape.add(sudden, 1), tape.reading());
        if (step > firstInformed) entries[at] = writers[path].next(latent[at], sudden);
        process.shifts[path] = latent[at];
        process.shiftEntries[path] = entries[at];
      }
      for (let i = 0; i < walks.length; i++) {
        const [{ path }, end] = [walks[i], this.endOf(walks[i])];
        const at = pathsAt + path * steps + step;
        process.shiftEntries[path] = entries[at] = walkers[i].next(latent[at]);
        process.shifts[path] = latent[at] - latent[end];
        if (at === end) believed += walkers[i].believe(walks[i]);
      }
      for (let i = 0; i < known.length; i++) process.shifts[paths.length + levels.length + i] = known[i].shifts[step];
      process.imports = step < seeding ? Math.exp(latent[seedAt]) / flows : (TRICKLE * person) / length;
      process.importEntry = step < seeding ? entries[seedAt] : KNOWN;
      for (let flow = 0; flow < flows; flow++) process.rates[flow] = Math.exp(latent[flow * steps + step]);
      process.advance(step, chance);
      for (let flow = 0; flow < flows; flow++) {
        entries[flow * steps + step] = process.rateEntries[flow];
        units[flow * steps + step] = 1 / process.rates[flow];
      }
      for (let index = 0; index < reports.length; index++) {
        weekdays[index]?.reach((step - plan.runUp) / (steps - plan.runUp));
        process.read(index, step, reports[index].counted);
        reports[index].after(step);
      }
      if (step >= counting) continue;
      infected += length * sum(this.hosts.map((flow) => process.rates[flow]));
      tape.add(infectedEntry, 1);
      for (const flow of this.hosts) tape.add(process.rateEntries[flow], length);
      infectedEntry = tape.variable();
      for (const survey of surveys) {
        if (survey.step !== step) continue;
        const { value, score, weight } = scoreSurvey(survey, infected / (plan.population ?? NaN));
        tape.add(infectedEntry, 1 / infected);
        tape.observe(tape.reading(), score, weight);
        surveyed += value;
      }
      if (detail) this.trace(detail, step, process, infected, infectedEntry);
    }
    const fitted = data.streams.map((stream, index) =>
      this.score(stream, reports[index], values[spreadName(stream) ?? ""]),
    );
    return { value: sum(fitted) + surveyed + believed, entries, units, values, reports, weekdays, surveyed, detail };
  }

  private emptyDetail(entries: Int32Array): Detail {
    const { grid, paths, levels } = this.plan;
    const traced = (): Traced => ({ values: new Float64Array(grid.steps), readings: new Int32Array(grid.steps) });
    return {
      infections: traced(),
      infected: traced(),
      immunity: traced(),
      effective: traced(),
      paths: paths.map(traced),
      levels: levels.map((_, i) => (this.tape.add(entries[this.singlesAt + i], 1), this.tape.reading())),
    };
  }

  private trace(detail: Detail, step: number, process: SteppedRun, infected: number, infectedEntry: Entry): void {
    const { tape } = this;
    const { paths, levels } = this.plan;
    const close = ({ values, readings }: Traced, value: number): void => {
      values[step] = value;
      readings[step] = tape.reading();
    };
    const rate = sum(this.hosts.map((flow) => process.rates[flow]));
    for (const flow of this.hosts) tape.add(process.rateEntries[flow], 1 / rate);
    close(detail.infections, Math.log(rate));
    tape.add(infectedEntry, 1 / infected);
    close(detail.infected, Math.log(infected));
    paths.forEach((moved, path) => {
      const level = levels.findIndex(({ name }) => name === moved);
      if (level >= 0) tape.add(process.shiftEntries[paths.length + level], 1);
      tape.add(process.shiftEntries[path], 1);
      close(detail.paths[path], process.shifts[path]);
    });
    close(detail.immunity, process.immunity());
    levels.forEach((_, i) => tape.add(process.shiftEntries[paths.length + i], 1 / levels.length));
    if (paths.length > 0) tape.add(process.shiftEntries[0], 1);
    close(detail.effective, (paths.length > 0 ? process.shifts[0] : 0) + process.immunity());
  }
}
