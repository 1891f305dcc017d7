import { option } from "../../errors/option.ts";
import type { NamedLayout } from "../layout/named-layouts.ts";
import * as words from "../layout/vocabulary.ts";
import { indexOfName, quote } from "../names.ts";
import { ChoiceError } from "../reading.ts";
import type { DataKind } from "../series.ts";
import { fallsOften, mayBeTotal, measureMovement, type Movement, risesLikeTotal, standsStill } from "./movement.ts";
import { logOddsOfTotal } from "./total-odds.ts";

export interface KindEvidence {
  /** What is counted, in the file's words. */
  name: string;
  /** The name to show, which may hold a region as well. */
  label: string;
  /** The names of the other counts in the file. */
  others: string[];
  /** The file's name and titles. */
  titles: string[];
  dated: boolean;
  /** Whether the times are named or written as weeks or months, and not as the days on which a total was taken. */
  byPeriod: boolean;
  /** Whether each value is said to cover more days than lie between values. */
  overlaps: boolean;
  named?: NamedLayout;
}

export interface KindDecision {
  kind: DataKind;
  reason: string;
  /** Given where the decision is a guess. */
  doubt?: string;
}

/** As log odds: what a time such as "week ending" says against a running total, and what a guess either way needs. */
const [BY_PERIOD, TELLING] = [3, 3];
const FEWEST_RISES = 5;
const REMEDY = `If that is wrong, set ${option("kind")}.`;

function refuseKind(problem: string, first: DataKind, second: DataKind): never {
  throw new ChoiceError("kind", `${problem} Say which with ${option("kind", first)} or ${option("kind", second)}.`);
}

/** What a name or a layout says. Only a firm claim stands against the numbers. */
interface Claim extends KindDecision {
  isFirm: boolean;
}

function claimOf({ name, others, named, overlaps }: KindEvidence): Claim | undefined {
  const inLayout = { reason: `as the ${named?.name} layout has it`, isFirm: true };
  const listed = Object.entries(named?.kinds ?? {}).find(([, names]) => indexOfName(names, name) >= 0);
  if (listed) return { kind: listed[0] as DataKind, ...inLayout };
  if (words.saysWindow(name) && !words.saysAverage(name))
    return {
      kind: overlaps ? "prevalence" : "incidence",
      reason: "as each value covers several days up to its date",
      isFirm: true,
    };
  const stated = words.claimedKind(name);
  if (stated) return { ...stated, reason: "as its name says" };
  if (named?.kind) return { kind: named.kind, ...inLayout };
  // Patients are new or present. A table that has a column for those admitted, or for beds, counts the rest as beds.
  const isHospitalTable = others.some((other) => words.saysAdmissions(other) || words.saysBeds(other));
  if (isHospitalTable && words.namesPatients(name))
    return { kind: "prevalence", reason: "as it stands beside admissions or beds", isFirm: false };
  const isCompartment = words.isCompartment(name) || /^(infected|recovered|removed|exposed)$/i.test(name);
  if (isCompartment && others.some((other) => words.saysSusceptible(other) || /^[seir]$/i.test(other)))
    return { kind: "prevalence", reason: "as it stands beside other compartments", isFirm: true };
  return undefined;
}

/** Whether the numbers move more smoothly than counts of events could, as those of people present do. */
const isSmooth = ({ rises, falls, ties, roughness, hasFractions }: Movement): boolean =>
  !hasFractions && rises + falls + ties >= 10 && falls > 1 && roughness < 0.25;

/** Checks a name's claim against the numbers. A plain contradiction is refused, and a doubt is passed on. */
function checkClaim({ kind, reason, isFirm }: Claim, { name, label }: KindEvidence, movement: Movement): KindDecision {
  const { rises, falls, retreat, jolts, collapses } = movement;
  const doubting = (problem: string): KindDecision => ({ kind, reason, doubt: `${quote(label)} ${problem} ${REMEDY}` });
  if (kind === "cumulative" && falls > 2 && fallsOften(movement) && retreat > 0.4)
    refuseKind(
      `${quote(label)} is named as a running total, but it falls ${falls} times, as new counts would.`,
      "incidence",
      "cumulative",
    );
  if (kind === "incidence" && risesLikeTotal(movement) && !movement.hasFractions && falls <= 0.05 * rises) {
    const isPlain = rises >= 20 && jolts >= 6 && (movement.levelsOff || movement.chanceFalls >= 5);
    if (isPlain || (!isFirm && words.saysTotal(name)))
      refuseKind(
        `${quote(label)} is named as new counts, but it hardly ever falls, like a running total.`,
        "incidence",
        "cumulative",
      );
    return doubting("was taken as new counts, as its name says, but it hardly ever falls, like a running total.");
  }
  if (kind === "prevalence" && collapses >= 3 && collapses >= 0.1 * (rises + falls) && movement.turns >= 2 * collapses)
    return doubting("was taken as the number present, as its name says, but it jumps about like new counts.");
  return { kind, reason };
}

/** EpiEstim calls new cases I, and a compartmental model the number infectious. */
function loneCompartment({ name, label, dated }: KindEvidence, movement: Movement): KindDecision {
  const { rises, falls, turns, hasFractions } = movement;
  const areNew =
    /^i$/i.test(name) && !hasFractions && !isSmooth(movement) && (dated || turns >= 0.4 * Math.max(5, rises + falls));
  const [taken, other] = areNew ? ["new counts", "the number present"] : ["the number present", "new counts"];
  return {
    kind: areNew ? "incidence" : "prevalence",
    reason: areNew ? "as in EpiEstim's tables" : "as it is named like a compartment",
    doubt: `${quote(label)} was taken as ${taken}, but it may be ${other}. ${REMEDY}`,
  };
}

/** Whether weaker wording says that a column is a running total ("cumulative") or that another is ("incidence"). */
function hintOf({ name, others, titles }: KindEvidence, movement: Movement): DataKind | undefined {
  const measured = words.measureOf(name);
  const besides = others.filter(
    (other) =>
      measured && words.measureOf(other) === measured && !words.saysRate(other) && !words.saysDifference(other),
  );
  const kindsBeside = besides.map(
    (other) => words.statedKind(other) ?? (words.saysTotal(other) ? "cumulative" : undefined),
  );
  // "Total cases" is a running total by custom, while a total of admissions or of tests is as often one over groups.
  const isCustomary = measured !== undefined && measured !== "other";
  const isTotal =
    (words.saysTotal(name) && (isCustomary || !mayBeTotal(movement) || risesLikeTotal(movement))) ||
    (/^confirmed/i.test(name) && others.some(saysRecovered) && movement.falls === 0) ||
    kindsBeside.includes("incidence") ||
    (!kindsBeside.includes("cumulative") && titles.some((title) => words.statedKind(title) === "cumulative"));
  return isTotal ? "cumulative" : kindsBeside.includes("cumulative") ? "incidence" : undefined;
}

const saysRecovered = (name: string): boolean => words.measureOf(name) === "recovered";

function fromNumbers(evidence: KindEvidence, movement: Movement, runs: number[][]): KindDecision {
  const { name, label, others, byPeriod } = evidence;
  const { rises, falls, retreat, declines } = movement;
  const hint = hintOf(evidence, movement);
  const fallsSeldom = falls <= 0.25 * (rises + falls) && (rises > 0 || words.saysTotal(name));
  const odds = (): number => logOddsOfTotal(runs) - (byPeriod ? BY_PERIOD : 0);
  const refuseEither = (): never =>
    refuseKind(
      `${quote(label)} ${falls > 0 ? "hardly ever" : "never"} falls, so it could be new cases${rises > 1 ? " in a growing outbreak" : ""} or a running total.`,
      "incidence",
      "cumulative",
    );
  if (hint === "cumulative" && fallsSeldom && !declines) {
    if (byPeriod && rises >= FEWEST_RISES && !standsStill(movement) && odds() < -TELLING) refuseEither();
    if (retreat <= 0.1 || falls <= 0.05 * rises || risesLikeTotal(movement))
      return { kind: "cumulative", reason: "as the file's wording suggests and its numbers bear out" };
    refuseKind(
      `${quote(label)} may be a running total that was corrected, or a total over groups that has begun to fall.`,
      "incidence",
      "cumulative",
    );
  }
  if (hint === "incidence") return { kind: "incidence", reason: "as another column holds the running total" };
  const isTotalLike = risesLikeTotal(movement);
  if (isTotalLike && (standsStill(movement) || odds() >= TELLING))
    return {
      kind: "cumulative",
      reason: "as its numbers hardly ever fall",
      doubt: `${quote(label)} was taken as a running total, since it hardly ever falls. ${REMEDY}`,
    };
  // A running total that stands still at a large number would hold no outbreak to look at.
  const isSteady = rises === 0 && movement.surprise > 2.4 * movement.ties;
  if (isTotalLike || (mayBeTotal(movement) && !isSteady)) {
    if (!byPeriod || rises < FEWEST_RISES || odds() > -TELLING) refuseEither();
    return {
      kind: "incidence",
      reason: "as each row is a period, and its numbers scatter as new counts do",
      doubt: `${quote(label)} was taken as new cases in a growing outbreak, but it ${falls > 0 ? "hardly ever" : "never"} falls. If it is a running total, give ${option("kind", "cumulative")}.`,
    };
  }
  const doubt =
    (rises > 1 || movement.chanceFalls >= 2 || isSteady) && falls <= 0.1 * (rises + falls)
      ? `${quote(label)} was taken as new counts, but it falls so seldom that it may be a running total. ${REMEDY}`
      : words.measureOf(name) === "other" || (/^infected/i.test(name) && others.some(saysRecovered))
        ? `${quote(label)} was taken as new counts, but it may be the number present. ${REMEDY}`
        : undefined;
  return { kind: "incidence", reason: falls > 0 ? "as its numbers rise and fall" : "as nothing says otherwise", doubt };
}

/** What a column counts: from the layout or its name if the numbers allow, or else from how they move in all regions. */
export function decideKind(evidence: KindEvidence, runsOf: (withPeers: boolean) => number[][]): KindDecision {
  const claim = claimOf(evidence);
  if (claim && evidence.named) return claim;
  const runs = runsOf(claim === undefined);
  const movement = measureMovement(runs);
  const decision = claim
    ? checkClaim(claim, evidence, movement)
    : words.isCompartment(evidence.name)
      ? loneCompartment(evidence, movement)
      : fromNumbers(evidence, movement, runs);
  const { name, label } = evidence;
  const mayBePresent = decision.kind === "incidence" && !claim?.isFirm && words.saysHeld(name);
  if (!mayBePresent) return decision;
  if (isSmooth(movement))
    refuseKind(
      `${quote(label)} may be new counts, but it moves as smoothly as the number present would.`,
      "incidence",
      "prevalence",
    );
  return { ...decision, doubt: `${quote(label)} was taken as new counts, but it may be the number present. ${REMEDY}` };
}
