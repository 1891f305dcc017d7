// Some values are true of one place, or of one column's counts. They must not follow the user to another.
import type { DataInspection } from "../../src/data/read-series.ts";
import { isSame } from "../link/same.ts";
import { fieldLabels } from "../parts/field-labels.ts";
import type { AnalysisSettings, DataSettings, ReadingSettings } from "./settings.ts";

type Parts = Pick<DataSettings, "reading" | "analysis">;

interface Owner {
  /** The choices that say which place, or which counts, are read. */
  chosenBy: (keyof ReadingSettings)[];
  reading: (keyof ReadingSettings & keyof typeof fieldLabels)[];
  analysis: (keyof AnalysisSettings & keyof typeof fieldLabels)[];
  /** In `set`, `prior` and `start`. */
  parameters?: RegExp;
}

const OWNERS: Owner[] = [
  {
    chosenBy: ["sheet", "region", "by", "where", "mainland", "sum"],
    reading: ["population"],
    analysis: ["surveys", "changeAt", "timeOrigin"],
    parameters: /^(population|initial[A-Z]\w*|reporting\d*|change[A-Z]\w*)$/,
  },
  {
    chosenBy: ["sheet", "column", "where"],
    reading: [],
    analysis: ["observe", "delay", "delayRange", "reportDelay"],
    parameters: /^(reporting|reportingDelay|reportingDelaySd|dispersion|sigma)$/,
  },
  { chosenBy: ["sheet", "column"], reading: ["kind", "imported", "casesAre"], analysis: [] },
  { chosenBy: ["sheet"], reading: [], analysis: ["further"] },
  { chosenBy: ["dateColumn"], reading: [], analysis: ["delay", "delayRange", "reportDelay"] },
];

const labels = new Map<string, string>(Object.entries(fieldLabels));

const isGiven = (value: unknown): boolean => !isSame(value, undefined) && !isSame(value, []);

/**
 * The settings after a change in what is read, and the names of the values that were left behind. `found` is what the
 * reader chose for itself before, if it gave a series: to name that is no change, and nor is a choice that it asked for.
 */
export function afterReading(
  before: Parts,
  wanted: ReadingSettings,
  found?: DataInspection["settings"],
): Parts & { left: string[] } {
  const [reading, analysis, left] = [{ ...wanted }, { ...before.analysis }, new Set<string>()];
  const isChanged = (name: keyof ReadingSettings): boolean => {
    const [was, is, settled] = [before.reading, wanted, found ?? {}].map((own: Record<string, unknown>) => own[name]);
    return (was !== undefined || found !== undefined) && !isSame(was, is) && !isSame(was ?? settled, is);
  };
  // A file without regions may have a column for each place.
  const isUnplaced = (before.reading.region ?? found?.region) === undefined;
  const moves = (name: keyof ReadingSettings): boolean =>
    isChanged(name) || (name === "region" && isUnplaced && isChanged("column"));
  for (const owner of OWNERS.filter(({ chosenBy }) => chosenBy.some(moves))) {
    for (const name of owner.reading.filter((each) => isGiven(reading[each]))) {
      left.add(name);
      reading[name] = undefined;
    }
    for (const name of owner.analysis.filter((each) => isGiven(analysis[each]))) {
      left.add(name);
      analysis[name] = undefined;
    }
    const kept = <Value>(values?: Record<string, Value>): Record<string, Value> | undefined => {
      const lost = Object.keys(values ?? {}).filter((name) => owner.parameters?.test(name));
      for (const name of lost) left.add(name);
      return values && Object.fromEntries(Object.entries(values).filter(([name]) => !lost.includes(name)));
    };
    Object.assign(analysis, { set: kept(analysis.set), prior: kept(analysis.prior), start: kept(analysis.start) });
  }
  return { reading, analysis, left: [...new Set([...left].map((name) => labels.get(name) ?? name))] };
}
