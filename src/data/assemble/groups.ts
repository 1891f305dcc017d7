// Whether the groups that share a date can be added up, going by their labels.
import { option } from "../../errors/option.ts";
import { ageBand } from "../layout/age-bands.ts";
import type { LabelColumn } from "../layout/layout.ts";
import { saysCopy } from "../layout/time-words.ts";
import * as words from "../layout/vocabulary.ts";
import { anyOf } from "../layout/word-tests.ts";
import { indexOfName, listSome, quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import type { Part } from "./gather.ts";

const MOST_VALUES_JUDGED = 200;
const saysAlternative = anyOf("units? quantile scenario model method sources? data_source provider");
const saysEdition = anyOf("provisional preliminary initial original revised corrected final");
const saysNoCase = anyOf("discard* descart* excluded not_a_case non_cases? ruled_out withdrawn deleted denotified");
const saysPlaceSize = anyOf(
  "(area|geo|geography|geographic|region|location|place|admin|spatial)_(type|level|unit) granularity nuts_level",
);

export const valuesOf = (parts: Part[], label: number): string[] => [
  ...new Set(parts.map(({ labels }) => labels[label])),
];

/** Bands that share only an end, as 0-5 and 5-10 do, are taken not to overlap. */
function overlappingBands(values: string[]): string[] | undefined {
  const bands = values.flatMap((value) => {
    const band = ageBand(value);
    return band ? { value, low: band[0], high: band[1] } : [];
  });
  bands.sort((a, b) => a.low - b.low);
  const later = bands.findIndex(({ low }, index) => low < bands[index - 1]?.high);
  return later < 0 ? undefined : [bands[later - 1].value, bands[later].value];
}

/** Why the values of a label may not be added up, and the value to suggest. Undefined if they may. */
function whyNotSummed({ name }: LabelColumn, values: string[]): { reason: string; value: string } | undefined {
  if (values.length < 2) return undefined;
  const [value] = values;
  if (saysCopy(name)) {
    const latest = values.toSorted((a, b) => a.localeCompare(b, "en", { numeric: true }))[values.length - 1];
    return { reason: "copies of the same data", value: latest };
  }
  if (values.length < 6 && values.filter(saysEdition).length > 1)
    return {
      reason: "copies of the same data",
      value: values.find((each) => /final|revised|correct/i.test(each)) ?? value,
    };
  if (values.length < 12 && values.some(saysNoCase))
    return {
      reason: "cases, and reports that turned out to be none",
      value: values.find((each) => !saysNoCase(each)) ?? value,
    };
  if (saysPlaceSize(name)) return { reason: "places that lie within one another", value };
  if (values.length > MOST_VALUES_JUDGED || words.saysSubject(name)) return undefined;
  const varies = (test: (text: string) => unknown): boolean =>
    new Set(values.map(test).filter((each) => each !== undefined)).size > 1;
  if (!words.saysStratum(name) && (varies(words.measureOf) || varies(words.statedKind) || varies(words.saysRate)))
    return { reason: "different measures", value: values.find((each) => words.measureOf(each) === "cases") ?? value };
  const bands = words.saysStratum(name) ? overlappingBands(values) : undefined;
  return bands && { reason: `ages that overlap, as ${bands.map(quote).join(" and ")} do`, value };
}

/** Whether the user has named the values of a label one by one, and so means those to be added up. */
export const isListed = ({ name }: LabelColumn, { options }: Reading): boolean =>
  indexOfName(Object.keys(options.where ?? {}), name) >= 0;

export const choosing = ({ name }: LabelColumn, value: string): string =>
  `Choose one, as in ${option("where")} ${quote(`${name}=${value}`)}`;

/** Refuses a sum over copies, measures or overlapping groups. With `amongPlaces`, only their sizes are in question. */
export function checkSummable(parts: Part[], labels: LabelColumn[], amongPlaces: boolean, reading: Reading): void {
  for (const [index, label] of labels.entries()) {
    if (label.level !== undefined || isListed(label, reading) || (amongPlaces && !saysPlaceSize(label.name))) continue;
    const values = valuesOf(parts, index);
    const obstacle = whyNotSummed(label, values);
    const told = `Column ${quote(label.name)} holds ${listSome(values.map(quote), 4)}`;
    if (obstacle)
      throw new ChoiceError(
        "where",
        `${told}: ${obstacle.reason}, which must not be added up. ${choosing(label, obstacle.value)}, or name each that is to be added.`,
      );
    if (values.length > 1 && saysAlternative(label.name))
      reading.warnings.push(
        `${told}, which were added up. If they count the same cases, that is wrong. ${choosing(label, values[0])}.`,
      );
  }
}

/** Refuses two rows of one time, naming the column that tells them apart, with the remedy that suits it. */
export function refuseRepeat(
  repeat: string,
  line: number,
  pair: [Part, Part],
  areEqual: boolean,
  parts: Part[],
  labels: LabelColumn[],
): never {
  const [first, second] = pair.map((part) => part.labels);
  const differing = [...labels.keys()].filter((index) => first[index] !== second[index]);
  if (differing.length === 0)
    throw new ChoiceError(
      "sum",
      areEqual
        ? `${repeat}, with the same count. Remove the copy. Only if they are different cases, add up such rows with ${option("sum")}.`
        : `${repeat}, and no column tells the rows apart. If one corrects the other, remove it. If they are different cases, add up such rows with ${option("sum")}.`,
      { line },
    );
  const obstacleIn = (index: number): ReturnType<typeof whyNotSummed> =>
    whyNotSummed(labels[index], valuesOf(parts, index));
  const barred = [...differing, ...labels.keys()].find(
    (index) => labels[index].level === undefined && obstacleIn(index),
  );
  const index = barred !== undefined && differing.includes(barred) ? barred : differing[0];
  const label = labels[index];
  const obstacle = obstacleIn(index);
  const maySum = barred === undefined && !saysAlternative(label.name) && !label.holdsDates;
  throw new ChoiceError(
    "where",
    `${repeat}, where ${quote(label.name)} is ${quote(first[index])} and ${quote(second[index])}${obstacle ? `: ${obstacle.reason}` : ""}. ` +
      `${choosing(label, obstacle?.value ?? (label.holdsDates ? second : first)[index])}${maySum ? `, or add them up with ${option("sum")}` : ""}.`,
    { line },
  );
}
