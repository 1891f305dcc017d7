import type { Culprit } from "../../model/culprit.ts";
import type { Expression } from "../../model/expression.ts";
import type { Graph, Id } from "../program/graph.ts";

/** Where in a model a law is used. */
export interface LawSite {
  /** Completes "the mean of gamma(…) in …". */
  where: string;
  culprit?: Culprit;
}

export const siteOfStay = (flow: string): LawSite => ({
  where: `the flow ${flow}`,
  culprit: { name: flow, key: "after" },
});

export const siteOfOrder = (name: string): LawSite => ({
  where: `the Caputo derivative of ${name}`,
  culprit: { name, key: "order" },
});

/** A law whose arguments are nodes. */
export interface LoweredLaw extends LawSite {
  name: string;
  values: Id[];
  /** Its arguments as written, for messages. */
  written?: string;
}

/** The function of age that a bank convolves its input with: a law's survival, times a profile. Either may be absent. */
export interface Kernel {
  survival?: LoweredLaw;
  profile?: LoweredLaw;
}

export interface Bank {
  kernel: Kernel;
  input: () => Id;
  hazard: () => Id;
  /** Whether it holds infected people by their age. */
  infected?: boolean;
  /** With a window on it: the slot of the hazard's integral, if there is a hazard. */
  exposure?: number;
  /** Each reads the kernel, or its decline, or its part beyond an age. */
  readouts: { slot: number; decline?: boolean; beyond?: Id }[];
}

/** An unknown read at an earlier time. Its value and its slope are written to inputs. */
export interface Tap {
  slot: number;
  value: Id;
  slope: Id;
}

/** The running sum of all who have entered a group, whose differences are the numbers in windows of age. */
export interface Ledger {
  slot: number;
  inflow: Id;
  /** The slot of the integral of the competing hazard, if there is one. */
  exposure?: number;
}

/** The formulas by which infection spreads. */
export interface Spread {
  /** The count of every compartment, and of those in two roles. */
  counts: Id[];
  infected: Id[];
  susceptible: Id[];
  /** Each `weighted` and `recent` of an infected compartment. */
  ageTerms: Id[];
  /** The rates of transmission, of the flows with rates out of the infected, and of others into the susceptible. */
  transmissions: Id[];
  removals: Id[];
  refills: Id[];
}

/** People who entered together will leave together, after one of a few exact stays. */
export interface Timetable {
  flow: string;
  stays: { duration: Id; probability: Id }[];
  /** The slot of the integral of the competing hazard, if there is one. */
  exposure?: number;
}

/** Where a sudden arrival goes: the initial count, or a group leaving a fixed stay. */
export interface Doorway {
  slots: number[];
  banks: Bank[];
  timetable?: Timetable;
}

/** How a slot's error is judged. */
export type Measure =
  /** Relative to its own size. */
  | "count"
  /** As a count, and followed however few are infected. */
  | "infected"
  /** A running sum whose differences are the numbers infected, so it is judged by those. */
  | "entered"
  /** Absolutely: it is an exponent. */
  | "exposure"
  /** Not at all: it acts only through other slots. */
  | "none";

/** The derivatives of the solution with respect to one parameter. */
export interface Tangent {
  /** For each unknown that matters to the readings, the slot of its derivative. */
  slots: Map<number, number>;
  /** The derivative of each reading, initial count, share and probability of a stay. */
  slopes: Map<Id, Id>;
}

/** A model as numbered unknowns and their derivatives. It depends on the model's structure, not on its values. */
export interface Equations {
  graph: Graph;
  /** One for each of the model's own unknowns. Those of the tangents come after them, and their error is not judged. */
  measures: Measure[];
  tangents: Tangent[];
  /** Adds to the graph a formula in the parameters' values before any course. */
  baseline(formula: Expression): Id;
  /** The derivatives; each bank's input and hazard; the number infected; and the size of rounding in that number. */
  outputs: Id[];
  banks: Bank[];
  ledgers: Ledger[];
  spread: Spread;
  /** The taps at each lag. */
  delays: Map<Id, Tap[]>;
  compartments: Map<string, { initial: Id; doorway: Doorway }>;
  /** Where each flow's people go, and where its running total is kept. */
  flows: Map<string, { shares: { compartment: string; share: Id }[]; total?: number }>;
  triggers: { name: string; latch: Id; on: Id; off: Id }[];
  /** Compartments, defined values, flows, triggers and parameters. */
  values: Map<string, Id>;
  totals: Map<string, Id>;
  /** What a peak is the peak of. */
  prevalence?: Id;
  /** The people made, or lost if negative, by Caputo derivatives of unequal order. */
  imbalance?: Id;
  laws: LoweredLaw[];
  tables: { first: Id; count: number; culprit?: Culprit }[];
}

/** Whether the equations themselves, and not only the solver's error, can take a count below zero. */
export const mayOvershoot = ({ laws }: Pick<Equations, "laws">): boolean =>
  laws.some(({ name }) => name === "pade" || name === "sigmoid");

/** The outputs, without the derivatives of tangents, which must not change the steps that are taken. */
export function ownOutputs({ outputs, measures, tangents }: Equations): Id[] {
  const added = tangents.reduce((count, { slots }) => count + slots.size, 0);
  return outputs.toSpliced(measures.length, added);
}
