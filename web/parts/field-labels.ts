import { asFlag } from "../../src/cli/flag-wording.ts";
import { wordOptions, type OptionValue, type OptionWording } from "../../src/errors/option.ts";

/** The label of each field, by the name of the option or the parameter that it sets. */
export const fieldLabels = {
  sheet: "Sheet",
  region: "Region",
  column: "Column",
  kind: "Kind of count",
  from: "From",
  to: "To",
  dateColumn: "Date column",
  dateOrder: "Date order",
  weeks: "Week numbers",
  decimal: "Decimal mark",
  encoding: "Encoding",
  missing: "Missing value",
  countBy: "Count cases",
  absent: "Blanks",
  asOf: "As known on",
  triangle: "Later reports are",
  mainland: "Leave out provinces",
  sum: "Add up rows that share a date",
  population: "Population",
  infectiousPeriod: "Infectious period",
  reporting: "Share reported",
  noise: "Noise",
  generationTime: "Generation time",
  serialMean: "Serial mean",
  serialSd: "Serial sd",
  timeUnit: "Unit of time",
  reportColumn: "Report column",
  by: "Regions are in",
  where: "Keep rows where",
  imported: "Imported cases",
  casesAre: "Other counts are",
  populations: "Table of populations",
  disease: "Disease",
  generationSd: "Generation sd",
  generationRange: "Lowest generation time",
  delay: "Delay from infection",
  delayRange: "Lowest delay",
  reportDelay: "Reporting delay",
  horizon: "Weeks to forecast",
  borrow: "Let regions inform each other",
  surveys: "Survey date",
  observe: "First series counts",
  further: "Series to add",
  models: "Models",
  set: "Fixed values",
  free: "Also estimate",
  prior: "Priors",
  start: "Starting values",
  starts: "Searches",
  changeAt: "Transmission changes on",
  timeOrigin: "Models start on",
  weekday: "Weekday pattern",
  drift: "Drift in transmission",
  method: "Method",
  draws: "Draws",
  chains: "Chains",
  particles: "Particles",
  seed: "Seed",
  until: "Until",
  capacity: "Capacity",
  watch: "Watch",
  graph: "Kind of graph",
  side: "Side",
  reach: "Reach",
  neighbours: "Neighbours",
  nodes: "Nodes",
  nearest: "Nearest neighbours",
  longEdges: "Long edges",
  degree: "Mean degree",
  weighted: "Use the edge weights",
  replay: "Replay",
  columnRoles: "Column roles",
  header: "Header row",
  transmission: "Transmission",
  recovery: "Recovery",
  waning: "Waning",
  initialFraction: "Share infected",
  atLeastOneCase: "At least one case in every run",
  initialCluster: "Cluster size",
  initialNodes: "Infected nodes",
  initialImmune: "Share immune",
  immuneNodes: "Immune nodes",
  steps: "Steps",
  runs: "Runs",
} as const;

const labels = new Map<string, string>(Object.entries(fieldLabels));

/** The field that a reference is to, and the value for it. A parameter has a field of its own. */
export function fieldOf(key: string, value?: OptionValue): { label?: string; value?: OptionValue } {
  const isEntry = (key === "set" || key === "parameters") && typeof value === "object" && !Array.isArray(value);
  const [name, given] = isEntry ? (Object.entries(value)[0] ?? [key]) : [key, value];
  const label = labels.get(name);
  return label ? { label, value: given } : { label: labels.get(key), value };
}

/** An option that has no field is named as in the command. A value such as DATE stands for any. */
export const asField: OptionWording = (key, given) => {
  const { label, value } = fieldOf(key, given);
  if (!label) return `the command's ${asFlag(key, given).replaceAll("`", "")}`;
  if (typeof value === "boolean") return `“${label}”${value ? "" : " off"}`;
  const isRecord = typeof value === "object" && !Array.isArray(value);
  const parts = isRecord ? Object.entries(value).flat() : [value ?? []].flat();
  const words = parts.filter((part) => !/^(VALUE|NAME|DATE|FILE|N)$/.test(String(part)));
  return [`“${label}”`, ...words].join(" ");
};

/** A message or some blocks of a page, naming the form's fields. */
export function inFormWords<Data>(data: Data): Data {
  return wordOptions(data, asField);
}
