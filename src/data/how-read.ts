// What the reader's decisions say of a series. A series has no other record of it, since a new key would
// change the fingerprint by which a saved run knows its inputs.
import { option } from "../errors/option.ts";
import type { Series } from "./series.ts";

/** The words of the decisions that are looked for, which the reader writes from here. */
export const DECIDED = {
  window: "Kept the rows ",
  differences: "New counts are the differences of the running total",
  lineList: "Each row is one case.",
  unusedImports: "was not used. To tell imported cases from local ones",
};

const CUT_AT_END = new RegExp(`^${DECIDED.window}(from \\S+ )?to `);

const hasDecided = ({ decisions = [] }: Series, opening: string): boolean =>
  decisions.some((decision) => decision.startsWith(opening));

/** Whether the rows after a date were left out. Their counts are then unknown, and not 0. */
export const isCutShort = ({ decisions = [] }: Series): boolean => decisions.some((own) => CUT_AT_END.test(own));

/** Whether its counts are the rises of a running total, which is seldom revised back to the dates of events. */
export const isDifferenced = (series: Series): boolean => hasDecided(series, DECIDED.differences);

/** Whether it counts a list of cases. That ends at its last case, and so has no 0 at its end. */
export const isLineList = (series: Series): boolean => hasDecided(series, DECIDED.lineList);

/** A warning, if a column of imported cases was passed over. */
export const unusedImports = ({ decisions = [] }: Series): string[] =>
  decisions
    .filter((decision) => decision.includes(DECIDED.unusedImports))
    .map(
      (decision) =>
        `${decision} In a table of counts, add ${option("casesAre", "total")} if the cases include them, or ${option("casesAre", "local")} if not. Until then, imported cases can pass for local spread.`,
    );
