import { asFlag } from "../../src/cli/flag-wording.ts";
import { wordOptions, type OptionWording } from "../../src/errors/option.ts";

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
} as const;

const labels = new Map<string, string>(Object.entries(fieldLabels));

/** An option that has no field can be set only in the command, so it is named as there. */
const asField: OptionWording = (key, value) => {
  const isEntry = key === "set" && typeof value === "object";
  const label = labels.get(isEntry ? Object.keys(value)[0] : key);
  if (!label) return asFlag(key, value);
  return value === undefined || isEntry ? `“${label}”` : `“${label}” ${value}`;
};

/** A message or some blocks of a page, naming the form's fields. */
export function inFormWords<Data>(data: Data): Data {
  return wordOptions(data, asField);
}
