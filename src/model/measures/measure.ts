// A measure as users write it, in a scenario file or in code, and the checks that need no model.
import { isIsoDate, toDayNumber } from "../../data/time-axis.ts";
import { type NumberRule, obeys } from "../../errors/checks.ts";
import { formatNumber, listWords } from "../../errors/wording.ts";
import type { Entry } from "../document-entry.ts";
import { parseExpression } from "../parse-expression.ts";
import { type Moment } from "./clock.ts";

/** An amount that changes with time. The measure starts at the first time, and the last value holds from the last on. */
export interface AmountTable {
  times: Moment[];
  values: number[];
  /** How it goes from one value to the next: in steps, unless this is "linear". */
  between?: "steps" | "linear";
}

export type Amount = number | AmountTable;

/** One intervention: exactly one of `reduce`, `cutTravel`, `change`, `vaccinate` and `import`, with when it acts and on whom. */
export interface Measure {
  /** The share of transmission that is prevented, from 0 to 1. */
  reduce?: Amount;
  /** The share of travel between patches that stops, from 0 to 1. Contacts are then made at home, and nobody migrates. */
  cutTravel?: Amount;
  /** A parameter, which is set `to` a value or multiplied by a `factor`. */
  change?: string;
  to?: Amount;
  factor?: Amount;
  /** People vaccinated in a unit of time, whatever their history of infection. */
  vaccinate?: Amount;
  /** The share of vaccinated susceptibles who become immune: 1 by default. */
  efficacy?: number;
  /** The share by which the vaccinated have less severe disease, counting the infections prevented. By default, `efficacy`. */
  severeEfficacy?: number;
  /** The parameter for the share or rate of severe disease. By default, those with the role "severity". */
  severity?: string;
  /** The time from a dose to its protection: none by default. */
  delay?: number;
  /** The mean time that protection lasts. By default, it lasts for good. */
  waning?: number;
  /** The mean time that protection against severe disease lasts, if that is longer. */
  severeWaning?: number;
  /** The share of the people at which vaccination stops: 1 by default. */
  coverage?: number;
  /** Newly infected people who arrive in a unit of time. */
  import?: Amount;
  /** Who is vaccinated, or where imported cases arrive, if the model leaves a choice. */
  compartment?: string;
  from?: Moment;
  until?: Moment;
  duration?: number;
  /** The time taken to reach full strength after `from`. */
  rampUp?: number;
  /** The time taken to fade after the end. */
  rampDown?: number;
  /** On and off in turn, for these lengths of time. */
  repeat?: { on: number; off: number };
  /** Conditions on the model's values, such as "I > 1000". Without `off`, the measure stays on. */
  trigger?: { on: string; off?: string };
  /** Age groups, by name or as ranges such as "60-64..85+". By default, everyone. */
  groups?: string[];
  /** Patches, by name. With `groups`, it reaches those groups in these patches. By default, everywhere. */
  patches?: string[];
  /** For `reduce` and `cutTravel`: only what passes between `groups` or `patches` and these is cut. */
  with?: string[];
}

export const MOST_MEASURES = 50;
export const MOST_TABLE_ROWS = 5000;

export const KINDS = ["reduce", "change", "vaccinate", "import", "cutTravel"] as const;
const OWN_KEYS = {
  reduce: ["with"],
  change: ["to", "factor"],
  vaccinate: ["efficacy", "severeEfficacy", "severity", "delay", "waning", "severeWaning", "coverage", "compartment"],
  import: ["compartment"],
  cutTravel: ["with"],
} as const;
const PARTICULAR_KEYS = [...new Set(Object.values(OWN_KEYS).flat())];
const TIMING_KEYS = ["from", "until", "duration", "rampUp", "rampDown", "repeat", "trigger"] as const;
export const MEASURE_KEYS = [...KINDS, ...PARTICULAR_KEYS, ...TIMING_KEYS, "groups", "patches"] as const;

type Fields = Record<(typeof MEASURE_KEYS)[number], Entry>;
/** Gives the times and values in a file that an amount names. */
export type TableSource = (file: Entry, column: Entry) => { times: Moment[]; values: number[] };

const SHARE: NumberRule = { min: 0, max: 1 };
const NOT_NEGATIVE: NumberRule = { min: 0 };
const LASTING: NumberRule = { above: 0 };

const wordsFor = (rule: NumberRule): string =>
  rule === SHARE
    ? "a share from 0 to 1, such as 0.6 for 60%"
    : rule === LASTING
      ? "the mean time that protection lasts, above 0"
      : rule.min === 0
        ? "a number, 0 or more"
        : "a number";

const numberIn =
  (rule: NumberRule) =>
  (entry: Entry): number =>
    obeys(entry.value, rule) ? entry.value : entry.expected(wordsFor(rule));

function readMoment(entry: Entry): Moment {
  const { value } = entry;
  return obeys(value, {}) || isIsoDate(value)
    ? value
    : entry.expected("a time as a number, or a date such as 2025-03-01");
}

function readAmount(entry: Entry, rule: NumberRule, source?: TableSource): Amount {
  if (!entry.isMapping) return numberIn(rule)(entry);
  const fields = entry.fields(["times", "values", "between", "file", "column"]);
  const inFile = !fields.file.absent;
  const stray = (inFile ? [fields.times, fields.values] : [fields.column]).find((field) => !field.absent);
  stray?.fail('A table has either "times" and "values", or a "file" and its "column".', "key");
  const { times, values } = inFile
    ? (source?.(fields.file, fields.column) ??
      fields.file.fail('No file can be opened here. Give "times" and "values".'))
    : { times: fields.times.items().map(readMoment), values: fields.values.items().map(numberIn(rule)) };
  if (times.length === 0 || times.length !== values.length)
    entry.fail(
      `A table needs as many values as times, and at least one. This has ${values.length} and ${times.length}.`,
    );
  if (times.length > MOST_TABLE_ROWS)
    entry.fail(`The table has ${times.length} rows, and the limit is ${MOST_TABLE_ROWS}.`);
  times.forEach((time, row) => {
    if (typeof time !== typeof times[0]) entry.fail("The table mixes dates and numbers as times. Use one kind.");
    if (row > 0 && toDayNumber(time) <= toDayNumber(times[row - 1]))
      entry.fail(`The table's times must rise, but ${time} follows ${times[row - 1]}.`);
    if (!obeys(values[row], rule)) entry.fail(`The value at ${time} is ${values[row]}, but must be ${wordsFor(rule)}.`);
  });
  return {
    times,
    values,
    between: fields.between.optional((way) => way.choice("way between rows", ["steps", "linear"])),
  };
}

function readCondition(entry: Entry): string {
  const { type, ...rest } = entry.formula((text) => parseExpression(text));
  const isComparison = type === "call" && "callee" in rest && /^([<>]=?|and|or|not)$/.test(rest.callee);
  return isComparison ? entry.text() : entry.expected('a condition with < or >, such as "I > 1000"');
}

function readTiming(fields: Fields): Measure {
  const length = numberIn(NOT_NEGATIVE);
  const [from, until] = [fields.from.optional(readMoment), fields.until.optional(readMoment)];
  if (until !== undefined && !fields.duration.absent)
    fields.duration.fail('Give "until" or "duration", not both.', "key");
  if (until === undefined && fields.duration.absent && !fields.rampDown.absent)
    fields.rampDown.fail('The ramp down begins when the measure ends, so it needs "until" or "duration".', "key");
  if (from !== undefined && until !== undefined && typeof from === typeof until && until < from)
    fields.until.fail(`The measure ends before it starts, at ${from}. For a length of time, use "duration".`);
  const timed = [fields.duration, fields.rampUp, fields.rampDown].find((field) => !field.absent);
  if (!fields.trigger.absent)
    timed?.fail(
      'This cannot be timed from a trigger. End the measure with the trigger\'s "off", or with "until".',
      "key",
    );
  return {
    from,
    until,
    duration: fields.duration.optional(length),
    rampUp: fields.rampUp.optional(length),
    rampDown: fields.rampDown.optional(length),
    repeat: fields.repeat.optional((entry) => {
      const { on, off } = entry.fields(["on", "off"]);
      return { on: length(on), off: length(off) };
    }),
    trigger: fields.trigger.optional((entry) => {
      const { on, off } = entry.fields(["on", "off"]);
      return { on: readCondition(on), off: off.optional(readCondition) };
    }),
  };
}

function readVaccine(fields: Fields): Measure {
  const [efficacy, severeEfficacy] = [fields.efficacy, fields.severeEfficacy].map((field) =>
    field.optional(numberIn(SHARE)),
  );
  const [waning, severeWaning] = [fields.waning, fields.severeWaning].map((field) => field.optional(numberIn(LASTING)));
  if (severeEfficacy !== undefined && efficacy === undefined)
    fields.severeEfficacy.fail('Give "efficacy" too: the share of infections prevented, which may be 0.', "key");
  if (efficacy !== undefined && severeEfficacy !== undefined && severeEfficacy < efficacy)
    fields.severeEfficacy.fail(
      `This counts the infections prevented too, so it is at least "efficacy", ${efficacy}. If ${severeEfficacy} is for those infected despite the vaccine, give ${formatNumber(1 - (1 - efficacy) * (1 - severeEfficacy), 4)}.`,
    );
  if (severeWaning !== undefined && severeWaning < (waning ?? Infinity))
    fields.severeWaning.fail(
      'Whoever cannot be infected cannot fall severely ill, so this needs a "waning" that is no longer.',
    );
  return {
    efficacy,
    severeEfficacy,
    severity: fields.severity.optional((field) => field.text()),
    delay: fields.delay.optional(numberIn(NOT_NEGATIVE)),
    waning,
    severeWaning,
  };
}

function readGroups(entry: Entry): string[] {
  const names = (Array.isArray(entry.value) ? entry.items() : [entry]).map((item) => item.text());
  return names.length > 0 ? names : entry.expected("at least one name");
}

function readMeasure(entry: Entry, source?: TableSource): Measure {
  if (!entry.isMapping) entry.expected('a measure, such as "{ reduce: 0.6, from: 30 }"');
  const fields = entry.fields(MEASURE_KEYS);
  const written = Object.values(fields).find(({ value }) => value === null);
  written?.fail("This has no value. Give it one, or remove it.", "key");
  const [kind, second] = KINDS.filter((key) => !fields[key].absent);
  if (!kind || second) entry.fail(`A measure has exactly one of ${listWords(KINDS)}.`);
  for (const key of PARTICULAR_KEYS) {
    if (!fields[key].absent && !OWN_KEYS[kind].some((own) => own === key))
      fields[key].fail(`"${key}" has no meaning with "${kind}". Remove it.`, "key");
  }
  if (kind === "change" && fields.to.absent === fields.factor.absent)
    entry.fail('"change" needs either "to" or "factor", and not both.');
  if (!fields.with.absent && fields.groups.absent && fields.patches.absent)
    fields.with.fail('"with" needs "groups" or "patches", the other side of the contacts.', "key");
  if (kind === "cutTravel" && !fields.groups.absent)
    fields.groups.fail('"cutTravel" acts on everyone who travels. Name places under "patches".', "key");
  const amount = (key: keyof Fields, rule: NumberRule): Amount | undefined =>
    fields[key].optional((field) => readAmount(field, rule, source));
  const measure: Measure = {
    reduce: amount("reduce", SHARE),
    cutTravel: amount("cutTravel", SHARE),
    change: fields.change.optional((field) => field.text()),
    to: amount("to", {}),
    factor: amount("factor", NOT_NEGATIVE),
    vaccinate: amount("vaccinate", NOT_NEGATIVE),
    ...readVaccine(fields),
    coverage: fields.coverage.optional(numberIn(SHARE)),
    import: amount("import", NOT_NEGATIVE),
    compartment: fields.compartment.optional((field) => field.text()),
    ...readTiming(fields),
    groups: fields.groups.optional(readGroups),
    patches: fields.patches.optional(readGroups),
    with: fields.with.optional(readGroups),
  };
  return JSON.parse(JSON.stringify(measure));
}

/** Checks a list of measures. */
export function readMeasures(entry: Entry, source?: TableSource): Measure[] {
  const items = entry.items();
  if (items.length > MOST_MEASURES)
    entry.fail(
      `There are ${items.length} measures, and the limit is ${MOST_MEASURES}. Use a table, or "repeat".`,
      "key",
    );
  return items.map((item) => readMeasure(item, source));
}

/** The number or table that says how much a measure does. */
export const amountOf = (measure: Measure): Amount =>
  measure.reduce ?? measure.cutTravel ?? measure.to ?? measure.factor ?? measure.vaccinate ?? measure.import ?? 0;

/** Each value that a measure's amount takes. */
export function amountsOf(measure: Measure): number[] {
  const amount = amountOf(measure);
  return typeof amount === "number" ? [amount] : amount.values;
}

/** Whether a measure does nothing in any model. */
export function isIdle(measure: Measure): boolean {
  const { to, factor, efficacy, severeEfficacy = efficacy, coverage, duration, rampDown, repeat } = measure;
  if ([severeEfficacy, coverage, repeat?.on].includes(0) || (duration === 0 && !rampDown)) return true;
  return to === undefined && amountsOf(measure).every((value) => value === (factor === undefined ? 0 : 1));
}
