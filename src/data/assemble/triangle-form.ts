// Whether a date's later reports add to its earlier ones or replace them.
import { option } from "../../errors/option.ts";
import { quote, wordsOf } from "../names.ts";
import type { TriangleForm } from "../options.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import type { Harvest } from "./counts.ts";
import type { Part } from "./gather.ts";
import { histories, type Revising, type ValueOf } from "./revisions.ts";

const MOST_STEPS_JUDGED = 20_000;
const SMALL_COUNT = 3;

/** How counts move from one report to the next. */
interface Moves {
  /** Pairs of reports of which the first is above 0. */
  steps: number;
  /** Falls by over a fifth. */
  drops: number;
  ties: number;
  /** Ties of a small count across report dates without a row, as when single cases trickle in. */
  trickles: number;
  negatives: number;
  /** The most reports of one date. */
  longest: number;
}

function tally(parts: Part[], valueOf: ValueOf, { times }: Harvest): Moves {
  const moves = { steps: 0, drops: 0, ties: 0, trickles: 0, longest: 0, negatives: 0 };
  for (const part of parts) {
    if (moves.steps > MOST_STEPS_JUDGED) break;
    const place = new Map([...new Set(part.reports)].sort((a, b) => a - b).map((day, index) => [day, index]));
    for (const rows of histories(part, times.at)) {
      const known = rows.filter(
        (row, index) =>
          Number.isFinite(valueOf(part, row)) && !Object.is(part.reports[row], part.reports[rows[index - 1]]),
      );
      moves.longest = Math.max(moves.longest, known.length);
      for (let index = 1; index < known.length; index++) {
        const [before, after] = [valueOf(part, known[index - 1]), valueOf(part, known[index])];
        if (after < 0) moves.negatives++;
        if (!(before > 0)) continue;
        moves.steps++;
        if (after < 0.8 * before) moves.drops++;
        if (after !== before) continue;
        const [from, to] = [known[index - 1], known[index]].map((row) => place.get(part.reports[row]) ?? 0);
        moves[to - from > 1 && after <= SMALL_COUNT ? "trickles" : "ties"]++;
      }
    }
  }
  return moves;
}

/** Late reports dwindle, so increments often drop from one report to the next, while totals hardly do. */
function formOf(
  { steps, drops, ties, trickles, negatives, longest }: Moves,
  name: string,
  areCopies: boolean,
): TriangleForm | undefined {
  if (areCopies) return drops <= 0.35 * steps || steps < 3 ? "totals" : undefined;
  if (steps === 0 || (drops >= 0.05 * steps && drops + trickles >= 0.15 * steps)) return "increments";
  // Two reports alone may well be a few early cases and then more.
  const isTelling = longest > 2 || ties > 0.3 * steps || /\b(cum|total)/.test(wordsOf(name));
  return drops + trickles <= 0.05 * steps && negatives === 0 && isTelling ? "totals" : undefined;
}

export function settleRevising(
  name: string,
  parts: Part[],
  valueOf: ValueOf,
  harvest: Harvest,
  reading: Reading,
): Revising | undefined {
  const { layout, reports } = harvest;
  if (!reports) return undefined;
  const { areCopies } = reports;
  const moves = tally(parts, valueOf, harvest);
  const form =
    reading.options.triangle ?? (areCopies ? undefined : layout.named?.triangle) ?? formOf(moves, name, areCopies);
  if (form === undefined)
    throw new ChoiceError(
      "triangle",
      `Dates are repeated, and told apart by ${quote(reports.name)}. Each row of ${quote(name)} could add to the date's earlier rows, or replace them. ` +
        `Say which with ${option("triangle", "increments")} or ${option("triangle", "totals")}.`,
    );
  const isRevised = moves.longest > 1;
  if (isRevised) {
    reading.settings.triangle = form;
    reading.decisions.push(
      form === "totals"
        ? `Each report of a date replaces those before it, so the latest is used. If they add up, give ${option("triangle", "increments")}.`
        : `The reports of each date were added up. If each replaces those before it, give ${option("triangle", "totals")}.`,
    );
  }
  const repeated = moves.ties + moves.trickles;
  return {
    form,
    isRevised,
    repeatsAll: form === "totals" && areCopies && repeated > 0 && repeated >= 0.2 * moves.steps,
  };
}
