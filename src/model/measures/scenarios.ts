import { isIsoDate } from "../../data/time-axis.ts";
import type { Entry } from "../document-entry.ts";
import type { PlacedMeasure } from "./add-measures.ts";
import { type Measure, readMeasures, type TableSource } from "./measure.ts";

export const SCENARIO_FORMAT = 1;
export const SCENARIO_KEYS = ["$schema", "format", "description", "timeOrigin", "baseline", "scenarios"] as const;
export const MOST_SCENARIOS = 50;
export const BASELINE = "baseline";

/** The contents of a scenario file. */
export interface Scenarios {
  format?: number;
  description?: string;
  /** The date of time 0, which lets times be dates. A fit brings its own. */
  timeOrigin?: string;
  /** Measures that hold in the baseline, and in every scenario too. */
  baseline?: Measure[];
  /** Each scenario's further measures, by its name. */
  scenarios: Record<string, Measure[]>;
}

/** Checks the contents of a scenario file. */
export function checkScenarios(root: Entry, source?: TableSource): Scenarios {
  if (!root.isMapping) root.expected('"scenarios", each a name with a list of measures');
  if (["compartments", "flows"].some((key) => Object.hasOwn(root.value as object, key)))
    root.fail('This is a model file. A scenario file has "scenarios", each a name with a list of measures.');
  // First, since a newer format may have keys that are unknown here.
  const format = new Map(root.members()).get("format")?.format(SCENARIO_FORMAT) ?? 1;
  const fields = root.fields(SCENARIO_KEYS);
  if (Array.isArray(fields.scenarios.value) || fields.scenarios.members().length === 0)
    fields.scenarios.expected('names with lists of measures, such as "lockdown: [{ reduce: 0.6, from: 30 }]"');
  const members = fields.scenarios.members();
  if (members.length > MOST_SCENARIOS)
    fields.scenarios.fail(
      `There are ${members.length} scenarios, and the limit is ${MOST_SCENARIOS}. Split the file.`,
      "key",
    );
  const scenarios = members.map(([name, entry]) => {
    if (name === BASELINE)
      entry.fail(
        'The baseline\'s measures go beside "scenarios", not under it. Move them, or choose another name.',
        "key",
      );
    if (entry.absent) entry.expected('a list of measures, each after a "-"');
    return [name, readMeasures(entry, source)] as const;
  });
  return {
    format,
    description: fields.description.optional((entry) => entry.text()),
    timeOrigin: fields.timeOrigin.optional((entry) =>
      isIsoDate(entry.value) ? entry.value : entry.expected("a date such as 2025-03-01"),
    ),
    baseline: readMeasures(fields.baseline, source),
    scenarios: Object.fromEntries(scenarios),
  };
}

/** The baseline's measures and then the named scenario's own. */
export function measuresOf({ baseline = [], scenarios }: Scenarios, name: string): PlacedMeasure[] {
  const placed = (measures: Measure[], owner: string): PlacedMeasure[] =>
    measures.map((measure, index) => ({ measure, place: `Measure ${index + 1} of ${owner}` }));
  return [...placed(baseline, "the baseline"), ...(name === BASELINE ? [] : placed(scenarios[name], `"${name}"`))];
}
