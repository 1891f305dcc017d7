// Tests each of the papers' assumptions on top of drift. A path can imitate any of them, and each can imitate a path, so
// a better fit is not enough: an assumption is supported only where it also makes the drift needless.
import { InputError } from "../../errors/input-error.ts";
import { movementOf } from "../../infer/drift/best-account.ts";
import { type DriftFit, evidenceOf, fitWithDrift, warmStartFrom } from "../../infer/drift/fit.ts";
import type { DriftOptions } from "../../infer/drift/plan.ts";
import { CLUSTERING, lullsName } from "../../infer/drift/priors.ts";
import { fitsBadly, intervalsOf } from "../../infer/drift/row.ts";
import { builtinModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import type { Values } from "../../model/parameters.ts";
import type { Observations } from "../../observe/observations.ts";
import { countsSevereCases } from "../../observe/severity.ts";
import { reproduction } from "../../solve/reproduction.ts";
import { PERIOD, VARIATION } from "../../infer/drift/generation.ts";
import { isRenewal, optionsFor } from "./account.ts";
import { type Assumption, SETTLED_BY } from "./assumptions.ts";
import { atGrowth, effectWords, unchecked } from "./implications.ts";
import { type Opening, type Rival, rivals } from "./rivals.ts";

/** In the logarithm of the evidence. docs/validation/drift.md has the simulations that these come from. */
export const [FOR, AGAINST] = [4.5, -3];
/** A path that moves less than this is as good as none. */
const STILL = 0.03;
/** An assumption explains the drift away if it leaves less than this share of the path's movement. */
const EXPLAINED = 0.3;
/** In a longer series the noise is known well enough to be taken from the account. */
const MOST_TO_REFIT_NOISE = 150;
/** Below this R0 an unchecked outbreak is too slow for its peak to mean much. */
const LEAST_R0 = 1.15;
/** For the unchecked outbreak, where the true population is not known. */
const NOMINAL_POPULATION = 1e6;

export interface Trial {
  /** The account's model as it is written, and its fit. */
  model: Model;
  account: DriftFit;
  data: Observations;
  options: DriftOptions;
  /** Whether the generation time is known well enough to quote an R0. */
  knowsGeneration: boolean;
  /** Whether the user gave it, and not a period. */
  isTimed: boolean;
}

/** A fit to compare with the account, or undefined if the model cannot follow the data. */
export function fitLike(
  { account, data, options }: Trial,
  model: Model,
  own: DriftOptions,
  freed: string[] = [],
): DriftFit | undefined {
  const { plan } = account.target;
  const noise = data.count > MOST_TO_REFIT_NOISE && own.drift ? ["dispersion", "sigma"] : [];
  const held = [...keptNames(account), ...noise, ...account.held.map((i) => plan.searched[i].name)];
  const start = warmStartFrom(
    account,
    held.filter((name) => !freed.includes(name)),
  );
  try {
    return fitWithDrift(model, data, { ...own, beliefs: options.beliefs, timescale: plan.timescale }, start);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** What every rival takes from the account. */
const keptNames = ({ target }: DriftFit): string[] => [
  CLUSTERING,
  ...target.plan.lulled.map(lullsName),
  ...(isRenewal(target.plan.model) ? [PERIOD, VARIATION] : []),
];

/** The logarithm of the ratio of two fits' evidence, each integrated over what both were free to move but `tested`. */
export function gainOf(rival: DriftFit, base: DriftFit, tested = ""): number {
  const heldIn = ({ target, held }: DriftFit): string[] => held.map((i) => target.plan.searched[i].name);
  const kept = [tested, ...keptNames(base), ...keptNames(rival), ...heldIn(rival), ...heldIn(base)];
  return evidenceOf(rival, kept) - evidenceOf(base, kept);
}

function openingOf({ target, peak }: DriftFit): Opening & { infected: number } {
  const { grid, firstInformed, timescale, model } = target.plan;
  const rate = Math.max(1 / timescale, Math.exp(peak.latent[firstInformed]));
  const infected = rate * timescale;
  return { time: grid.start + firstInformed * grid.step, pressure: isRenewal(model) ? rate : infected, infected };
}

/** A rival of the generation time has the account's mean one, or else the same settings. */
function kernelOptions({ account: { target, peak }, options, isTimed }: Trial, model: Model): DriftOptions {
  const own = optionsFor(model, options);
  const parameters = target.parametersAt(peak.point, peak.latent);
  if (!isRenewal(target.plan.model) && !("latentPeriod" in parameters) && !isTimed) return own;
  const without = <Value>(values: Record<string, Value> = {}): Record<string, Value> =>
    Object.fromEntries(Object.entries(values).filter(([name]) => name !== PERIOD));
  const generationTime = reproduction(target.plan.model, parameters).generationTime ?? undefined;
  return {
    ...own,
    set: without(own.set),
    prior: without(own.prior),
    free: own.free?.filter((name) => name !== PERIOD),
    generationTime,
  };
}

function implicationsOf(trial: Trial, rival: Rival, found: DriftFit): Assumption["implies"] {
  const { target, peak } = trial.account;
  const { model, population = NOMINAL_POPULATION } = target.plan;
  const opening = openingOf(trial.account);
  const initialInfected = Math.min(opening.infected, population / 100);
  const valuesOf = (parameters: Values): Values => ({ ...parameters, population, initialInfected });
  const usual = valuesOf(target.parametersAt(peak.point, peak.latent));
  const { R0, growthRate } = reproduction(model, usual);
  if (!trial.knowsGeneration || !growthRate || (R0 ?? 0) < LEAST_R0) return null;
  const fitted = found.target.parametersAt(found.peak.point, found.peak.latent);
  const pressure = (opening.pressure * initialInfected) / opening.infected;
  const own = rival.isKernel ? found.target.plan.model : rival.model(model, { time: model.start, pressure });
  const [level] = found.target.plan.levels;
  const values = !rival.isKernel
    ? { ...usual, [rival.departure.name]: fitted[rival.departure.name] }
    : level
      ? atGrowth(own, valuesOf(fitted), level.name, growthRate)
      : valuesOf(fitted);
  const outbreak = unchecked(own, values, growthRate);
  return {
    with: rival.isKernel ? outbreak : { ...outbreak, R0: null, herdImmunity: null },
    without: unchecked(model, usual, growthRate),
  };
}

interface Comparison {
  /** Against the assumption's own ordinary case, and against the best fit without it. */
  overOrdinary: number;
  overBest: number;
  /** Whether the path is much calmer with it, or whether there was none to calm. */
  explains: boolean;
  isStill: boolean;
}

function judge(
  rival: Rival,
  found: DriftFit,
  { overOrdinary, overBest, explains, isStill }: Comparison,
): Pick<Assumption, "verdict" | "reason"> {
  // Counts of those ill show how long they stay so, whatever transmission does. A stay in hospital is another matter.
  const isSeen =
    rival.isKernel &&
    found.target.plan.data.streams.some(({ series }) => series.kind === "prevalence" && !countsSevereCases(series));
  const cannotTell = (reason: string): Pick<Assumption, "verdict" | "reason"> => ({ verdict: "cannot-tell", reason });
  if (!found.peak.converged) return cannotTell("Its fit did not settle.");
  if (overBest > FOR) {
    if (!(explains || isSeen || (isStill && rival.isKernel)))
      return cannotTell(
        "It fits better, but transmission must still change as much, and people's response to the epidemic would look the same.",
      );
    if (fitsBadly(found)) return cannotTell("It fits better, but still badly.");
    const reason = explains
      ? "It fits clearly better, and leaves little change in transmission to explain."
      : "It fits clearly better.";
    return { verdict: "supported", reason };
  }
  if (rival.isKernel && !isSeen && !isStill)
    return cannotTell("Once transmission changes, new cases look the same with it or without.");
  if (overOrdinary < AGAINST)
    return { verdict: "ruled-out", reason: "Any amount of it that would matter fits clearly worse." };
  return cannotTell("The data fit about as well with it as without.");
}

const UNKNOWN_EFFECT = { true: "R0, herd immunity and the peak", false: "No fixed R0 or herd immunity; a lower peak" };

/** A rival's verdict, and whether it leaves no need for transmission to change. */
export type Tested = Assumption & { rival: Rival; explains: boolean };

export function testRivals(trial: Trial): Tested[] {
  const { model, account, options } = trial;
  const movement = movementOf(account.target, account.peak);
  const sir = builtinModel("sir");
  const textbook = model.name.startsWith("sir") ? account : (fitLike(trial, sir, kernelOptions(trial, sir)) ?? account);
  return rivals.map((rival) => {
    const { assumption, departure, isKernel } = rival;
    const own = rival.model(model, openingOf(account));
    const found = fitLike(trial, own, isKernel ? kernelOptions(trial, own) : options);
    const common = { rival, settledBy: SETTLED_BY[assumption], effect: UNKNOWN_EFFECT[`${isKernel}`] };
    if (!found) {
      const reason = "It could not be fitted to these data.";
      return {
        ...common,
        verdict: "cannot-tell",
        reason,
        evidence: null,
        parameter: null,
        implies: null,
        explains: false,
      };
    }
    const overOrdinary = gainOf(found, isKernel ? textbook : account, departure.name);
    // The account's own generation time may be less spread than the textbook's, which is what period-shape claims.
    const overBest =
      assumption === "period-shape" ? overOrdinary : Math.min(overOrdinary, gainOf(found, account, departure.name));
    const left = movementOf(found.target, found.peak);
    // A shorter generation time shrinks any path, so a rival of the generation time must leave none at all.
    const explains = movement > STILL && left < (isKernel ? STILL : EXPLAINED * movement);
    const judged = judge(rival, found, { overOrdinary, overBest, explains, isStill: movement <= STILL });
    const estimate = found.target.valuesAt(found.peak.point)[departure.name];
    const value =
      judged.verdict === "supported" ? intervalsOf(found)[departure.name] : { estimate, lower: null, upper: null };
    const implies = implicationsOf(trial, rival, found);
    const effect = implies ? effectWords(implies) : common.effect;
    return {
      ...common,
      ...judged,
      evidence: overOrdinary,
      parameter: { name: departure.name, value },
      implies,
      effect,
      explains,
    };
  });
}
