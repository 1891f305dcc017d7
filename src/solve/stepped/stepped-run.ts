// A model solved in equal steps by the implicit midpoint rule, along a given path of infections. The path keeps errors
// from growing with the epidemic, and each step leaves its linearisation on a tape.
import { type Entry, KNOWN, type Tape } from "../../numerics/gaussian/tape.ts";
import { factorize, substitute } from "../../numerics/steppers/lu.ts";
import type { ValuedLaw } from "../age-functions.ts";
import { checkInitialCount, checkValues } from "../check-values.ts";
import type { LoweredLaw } from "../equations/equations.ts";
import type { Id } from "../program/graph.ts";
import { SolveError } from "../solve-error.ts";
import { kernelLags, type Lags, tapLags } from "./lags.ts";
import type { StepEquations, StepUnknown } from "./step-equations.ts";
import { Recall, Trail } from "./trail.ts";

export interface Grid {
  /** The model's time at the beginning of the first step. Before `earliest`, the model's own start, its clock stands still. */
  start: number;
  earliest: number;
  step: number;
  steps: number;
}

const MOST_ITERATIONS = 25;
const SETTLED = 1e-7;
/** How many times a window's content the running sum behind it may be. */
const MOST_OLDER = 1e4;
const MOST_KEPT = 64;
const keptLags = new Map<string, Lags>();

export class SteppedRun {
  /** To be filled before each step: the rate of each flow of infection, and each shift with its entry. */
  readonly rates: Float64Array;
  readonly shifts: Float64Array;
  readonly shiftEntries: Int32Array;
  /** Likewise: infections from outside, in each flow, and the entry of their logarithm. They must be above zero. */
  imports = 0;
  importEntry = KNOWN;
  /** After a step: the entries of the changes in those rates. */
  readonly rateEntries: Int32Array;
  private readonly system: StepEquations;
  private readonly tape: Tape;
  private readonly grid: Grid;
  private readonly size: number;
  private readonly solved: number;
  private readonly constants: Float64Array;
  private readonly state: Float64Array;
  private readonly out: Float64Array;
  /** For each unknown and shift: the state's slot that holds it, or minus one less the constant that does. */
  private readonly homes: Int32Array;
  private readonly means: Float64Array;
  /** The means of the step before the latest, where there are triggers. */
  private readonly earlier: Float64Array;
  private readonly bases: Float64Array;
  private readonly gains: Float64Array;
  /** An ordinary unknown's value as a step begins; for any other, what the first counts add to it. */
  private readonly firsts: Float64Array;
  private readonly firstEntries: Int32Array;
  private readonly initial: Float64Array;
  private readonly recalls: (Recall | undefined)[];
  private readonly trails: (Trail | undefined)[];
  /** The entries that a step's changes come from: one for each unknown, and then the shifts'. */
  private readonly sources: Int32Array;
  /** For each source, the change in every unknown and shift. */
  private readonly responses: Float64Array[];
  private readonly formulaEntries: Int32Array;
  private readonly terms: Float64Array;
  private readonly matrix: Float64Array;
  private readonly pivots: Int32Array;
  private readonly right: Float64Array;
  private readonly owners: number[][];
  /** The running sums behind fixed stays with no competing flow, each with its taps and their longest lag in steps. */
  private readonly sums: { sum: number; taps: Trail[]; reach: number }[];
  private time = 0;

  /** `parameters` are in the model's order. */
  constructor(system: StepEquations, tape: Tape, grid: Grid, parameters: ArrayLike<number>) {
    const { equations, unknowns, shifts, formulas, slopes, own } = system;
    const { graph } = equations;
    [this.system, this.tape, this.grid] = [system, tape, grid];
    const size = (this.size = unknowns.length);
    const width = size + shifts.length;
    this.solved = unknowns.findIndex(({ type }) => type === "infection");
    this.constants = new Float64Array(graph.nodes.length);
    system.fillConstants(parameters, this.constants);
    checkValues(system.checks, (id) => this.constants[id]);
    this.state = new Float64Array(equations.measures.length);
    this.out = new Float64Array(Math.max(formulas.length + slopes.length, 2 * equations.triggers.length));
    this.homes = Int32Array.from([...unknowns.map(({ leaf }) => leaf), ...shifts], (leaf) =>
      graph.nodes[leaf].op === "state" ? graph.nodes[leaf].value : -1 - leaf,
    );
    this.means = new Float64Array(width);
    this.rates = this.means.subarray(this.solved, size);
    this.shifts = this.means.subarray(size);
    this.sources = new Int32Array(width);
    this.shiftEntries = this.sources.subarray(size);
    this.rateEntries = new Int32Array(size - this.solved);
    [this.bases, this.firsts, this.right, this.earlier] = [0, 0, 0, 0].map(() => new Float64Array(size));
    this.firstEntries = new Int32Array(size).fill(KNOWN);
    this.responses = Array.from(this.means, () => new Float64Array(width));
    this.formulaEntries = new Int32Array(formulas.length);
    this.terms = new Float64Array(width);
    [this.matrix, this.pivots] = [new Float64Array(size * size), new Int32Array(size)];
    this.owners = formulas.map((_, formula) => own.flatMap((mine, unknown) => (mine === formula ? unknown : [])));
    const lags = unknowns.map((unknown) => this.lagsOf(unknown));
    this.trails = lags.map((some) => some && new Trail(grid.steps));
    this.recalls = lags.map((some, index) => some && new Recall(this.trails[index] as Trail, some));
    this.gains = Float64Array.from(
      unknowns,
      ({ type }, index) => lags[index]?.weights[0] ?? (type === "ordinary" ? grid.step / 2 : 1),
    );
    this.sums = equations.ledgers.flatMap(({ slot, exposure }) => {
      const sum = unknowns.findIndex(({ leaf }) => leaf === graph.state(slot));
      const taps = unknowns.flatMap(({ type, formula }, tap) =>
        type === "tap" && formula === graph.state(slot) ? tap : [],
      );
      const reach = Math.max(...taps.map((tap) => (lags[tap] as Lags).weights.length));
      const isPlain = exposure === undefined && sum >= 0 && taps.length > 0;
      return isPlain ? { sum, taps: taps.map((tap) => this.trails[tap] as Trail), reach } : [];
    });
    this.enterFirstCounts();
    this.initial = this.firsts.slice();
    this.means.set(this.firsts);
  }

  private lagsOf(unknown: StepUnknown): Lags | undefined {
    const { constants } = this;
    const { step, steps } = this.grid;
    if (unknown.type === "tap") return tapLags(constants[unknown.lag], step, unknown.isSlope);
    if (unknown.type !== "memory") return undefined;
    const valued = (law?: LoweredLaw): ValuedLaw | undefined =>
      law && { name: law.name, values: law.values.map((id) => constants[id]) };
    const valueOf = (id?: Id): number => (id === undefined ? 0 : constants[id]);
    const { bank, readout, hazard } = unknown;
    const kernel = {
      survival: valued(bank.kernel.survival),
      profile: valued(bank.kernel.profile),
      hazard: valueOf(hazard),
      decline: !!readout.decline,
      beyond: valueOf(readout.beyond),
    };
    const key = JSON.stringify([kernel, step, steps]);
    if (keptLags.size >= MOST_KEPT) keptLags.clear();
    if (!keptLags.has(key)) keptLags.set(key, kernelLags(kernel, step, steps));
    return keptLags.get(key);
  }

  /** Those who start in a compartment with ages count as having entered in the step before. */
  private enterFirstCounts(): void {
    const { constants, homes } = this;
    const { unknowns, equations } = this.system;
    for (const [name, { initial, doorway }] of equations.compartments) {
      checkInitialCount(name, constants[initial]);
      unknowns.forEach((unknown, index) => {
        if (index < this.solved && doorway.slots.includes(homes[index])) this.firsts[index] = constants[initial];
        if (unknown.type === "memory" && doorway.banks.includes(unknown.bank))
          (this.trails[index] as Trail).values[0] = constants[initial] / this.grid.step;
      });
    }
  }

  private evaluate(): void {
    const { homes, means, state, constants } = this;
    for (let i = 0; i < homes.length; i++) {
      if (homes[i] >= 0) state[homes[i]] = means[i];
      else constants[-1 - homes[i]] = means[i];
    }
    this.system.program(this.time, state, constants, this.out);
  }

  /** Factors the identity less gain × slopes. Only the first `rows` unknowns get their slopes. */
  private linearize(rows: number): void {
    const { matrix, size, gains, out, owners } = this;
    const { slopes, formulas } = this.system;
    matrix.fill(0);
    for (let i = 0; i < size; i++) matrix[i * size + i] = 1;
    for (let k = 0; k < slopes.length; k++) {
      const { formula, column } = slopes[k];
      const mine = owners[formula];
      for (let j = 0; column < size && j < mine.length; j++)
        if (mine[j] < rows) matrix[mine[j] * size + column] -= gains[mine[j]] * out[formulas.length + k];
    }
    factorize(matrix, this.pivots);
  }

  /** Newton's method for the means of all but the infections. */
  private solveMeans(): void {
    const { means, bases, gains, out, right, solved } = this;
    const { own } = this.system;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.evaluate();
      let settled = true;
      right.fill(0);
      for (let i = 0; i < solved; i++) {
        right[i] = bases[i] + gains[i] * out[own[i]] - means[i];
        settled &&= Math.abs(right[i]) <= SETTLED * Math.abs(means[i] - bases[i]) + 1e-14 * Math.abs(means[i]);
      }
      if (settled) return;
      this.linearize(solved);
      substitute(this.matrix, this.pivots, right);
      for (let i = 0; i < solved; i++) means[i] += right[i];
    }
    if (!means.every(Number.isFinite)) throw new SolveError("The model's equations have no finite solution in steps.");
  }

  /** How each unknown answers each source. An infection's equation is between logarithms, and scaled by its rate. */
  private findResponses(chance: (rate: number) => number): void {
    const { size, solved, means, gains, out, sources, responses, tape, owners } = this;
    const { own, slopes, formulas } = this.system;
    for (let i = solved; i < size; i++) {
      if (!(out[own[i]] >= 0 && out[own[i]] < Infinity))
        throw new SolveError("The model leaves nobody to infect, or nobody infectious, while there are still cases.");
      gains[i] = means[i] / (out[own[i]] + this.imports);
      tape.add(this.importEntry, gains[i] * this.imports);
      sources[i] = tape.variable(-means[i] * Math.log(gains[i]), means[i] ** 2 * chance(means[i]));
    }
    this.linearize(size);
    for (let source = 0; source < responses.length; source++) responses[source].fill(0)[source] = 1;
    for (let k = 0; k < slopes.length; k++) {
      const { formula, column } = slopes[k];
      if (column >= size) for (const i of owners[formula]) responses[column][i] += gains[i] * out[formulas.length + k];
    }
    for (let source = 0; source < responses.length; source++)
      if (sources[source] !== KNOWN) substitute(this.matrix, this.pivots, responses[source]);
  }

  /** Adds `factor` times the change in an unknown to the tape's open entry. */
  private addChange(unknown: number, factor: number): void {
    const { sources, responses, tape } = this;
    for (let source = 0; source < sources.length; source++)
      tape.add(sources[source], factor * responses[source][unknown]);
  }

  /** The entry of the change in a formula's mean over the latest step. */
  private entryOf(formula: number): Entry {
    const { formulaEntries, terms, responses, out, tape, sources } = this;
    const { slopes, formulas, unknowns } = this.system;
    for (let i = this.solved; i < this.size; i++)
      if (unknowns[i].leaf === formulas[formula]) return this.rateEntries[i - this.solved];
    if (formulaEntries[formula] >= KNOWN) return formulaEntries[formula];
    terms.fill(0);
    for (let k = 0; k < slopes.length; k++)
      for (let source = 0; slopes[k].formula === formula && source < terms.length; source++)
        terms[source] += out[formulas.length + k] * responses[source][slopes[k].column];
    for (let source = 0; source < terms.length; source++) tape.add(sources[source], terms[source]);
    return (formulaEntries[formula] = tape.variable());
  }

  /** Takes step number `step`. `chance` is the variance of the logarithm of a rate of infection about the model's. */
  advance(step: number, chance: (rate: number) => number): void {
    const { tape, solved, means, bases, firsts, firstEntries, sources, recalls, trails, out } = this;
    const { unknowns, own, equations } = this.system;
    this.time = Math.max(this.grid.earliest, this.grid.start + (step + 0.5) * this.grid.step);
    if (equations.triggers.length > 0) this.setTriggers(step);
    for (let i = 0; i < solved; i++) {
      const recall = recalls[i];
      bases[i] = firsts[i] + (recall ? recall.at(tape, step) : 0);
      sources[i] = recall ? tape.variable() : firstEntries[i];
    }
    this.solveMeans();
    this.findResponses(chance);
    this.formulaEntries.fill(KNOWN - 1);
    for (let i = solved; i < this.size; i++) {
      this.addChange(i, 1);
      this.rateEntries[i - solved] = tape.variable();
    }
    for (let i = 0; i < solved; i++) {
      const trail = trails[i];
      if (trail) {
        trail.values[step + 1] = out[own[i]];
        trail.entries[step + 1] = this.entryOf(own[i]);
      } else if (unknowns[i].type === "ordinary") {
        firsts[i] = 2 * means[i] - firsts[i];
        this.addChange(i, 2);
        tape.add(firstEntries[i], -1);
        firstEntries[i] = tape.variable();
      }
    }
    this.anchorSums(step);
  }

  /** A window is a sum less its own past. In a trough both lose their old part, which would round the difference away. */
  private anchorSums(step: number): void {
    const { sums, firsts } = this;
    for (const { sum, taps, reach } of sums) {
      const older = step > reach ? taps[0].values[step + 1 - reach] : 0;
      if (!(older > MOST_OLDER * (firsts[sum] - older))) continue;
      firsts[sum] -= older;
      for (const trail of taps) trail.lower(step, reach, older);
    }
  }

  /** A trigger changes between steps, by how things would stand in the middle of the next if they kept their trend. */
  private setTriggers(step: number): void {
    const { constants, out, means, earlier } = this;
    for (let i = 0; i < this.solved; i++)
      [means[i], earlier[i]] = [step > 1 ? 2 * means[i] - earlier[i] : means[i], means[i]];
    if (step === 0) return;
    this.evaluate();
    this.system.conditions(this.time, this.state, constants, out);
    this.system.equations.triggers.forEach(({ latch }, index) => {
      if (out[2 * index + constants[latch]]) constants[latch] = 1 - constants[latch];
    });
  }

  /** Records the latest step's mean of one of the values that were asked for. */
  read(asked: number, step: number, trail: Trail): void {
    const formula = this.system.asked[asked];
    trail.values[step + 1] = this.out[formula];
    trail.entries[step + 1] = this.entryOf(formula);
  }

  /**
   * The logarithm of the factor by which immunity cut infections in the latest step, against the first count of
   * susceptibles. Its terms are added to the tape's open entry.
   */
  immunity(): number {
    const { means, out, initial, solved } = this;
    const { susceptible, own, slopes, formulas } = this.system;
    const expected = (): number => own.slice(solved).reduce((sum, formula) => sum + out[formula], 0);
    const now = expected();
    if (!(now > 0)) return 0;
    slopes.forEach(({ formula, column }, k) => {
      if (susceptible.includes(column) && own.lastIndexOf(formula) >= solved)
        this.addChange(column, out[formulas.length + k] / now);
    });
    const kept = means.slice();
    for (const index of susceptible) means[index] = initial[index];
    this.evaluate();
    const unhindered = expected();
    means.set(kept);
    this.evaluate();
    return Math.log(now / unhindered);
  }
}
