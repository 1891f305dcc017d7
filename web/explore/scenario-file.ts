// From the page's measures to a scenario file.
import type { Moment } from "../../src/model/measures/clock.ts";
import type { Measure } from "../../src/model/measures/measure.ts";
import type { Scenarios } from "../../src/model/measures/scenarios.ts";
import type { Model } from "../../src/model/model.ts";
import type { PlannedMeasure } from "./settings.ts";

export const PLAN = "The plan";

/** The first of these that names any parameter measures transmission. Failing all, a declared role decides. */
const TRANSMISSION_NAMES = [/^transmission$/, /^(beta|β)$/, /symptomaticTransmission$/, /^R0$/];

const tidy = (value: number): number => Number(value.toPrecision(12));

/** A cut as a factor on each parameter that measures transmission. Any other measure stays as it is. */
export function onParameters(measure: PlannedMeasure, { parameters }: Model): PlannedMeasure[] {
  if (!measure.byParameter || measure.kind !== "reduce") return [measure];
  const pattern = TRANSMISSION_NAMES.find((each) => parameters.some(({ name }) => each.test(name)));
  return parameters
    .filter(({ name, role }) => (pattern ? pattern.test(name) : role === "transmission"))
    .map(({ name }) => ({ ...measure, kind: "factor", parameter: name, amount: tidy(1 - measure.amount) }));
}

function measureOf(planned: PlannedMeasure, momentAt: (time: number) => Moment): Measure {
  const { kind, amount, parameter = "", from, duration, rampUp, trigger, efficacy, coverage, delay, waning } = planned;
  const action = kind === "to" || kind === "factor" ? { change: parameter, [kind]: amount } : { [kind]: amount };
  const vaccine = kind === "vaccinate" && { efficacy, coverage, delay, waning };
  if (!trigger) return { ...action, ...vaccine, from: momentAt(from), duration, rampUp };
  const { watch, above, below } = trigger;
  return {
    ...action,
    ...vaccine,
    from: momentAt(from),
    until: duration === undefined ? undefined : momentAt(tidy(from + duration)),
    trigger: { on: `${watch} > ${above}`, off: below === undefined ? undefined : `${watch} < ${below}` },
  };
}

/** `momentAt` writes a time since the chart's start as the file's reader counts it. */
export function scenariosOf(
  measures: readonly PlannedMeasure[],
  momentAt: (time: number) => Moment,
  timeOrigin?: string,
): Scenarios {
  const own = measures.map((measure) => measureOf(measure, momentAt));
  return JSON.parse(JSON.stringify({ format: 1, timeOrigin, scenarios: { [PLAN]: own } }));
}

function inline(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  return `{ ${Array.from(Object.entries(value), ([key, each]) => `${key}: ${inline(each)}`).join(", ")} }`;
}

export const measureTexts = ({ scenarios }: Scenarios): string[] => scenarios[PLAN].map(inline);

export function scenarioText(file: Scenarios): string {
  const { description, timeOrigin } = file;
  const head = Object.entries({ format: 1, description, timeOrigin }).filter(([, value]) => value !== undefined);
  const measures = measureTexts(file)
    .map((text) => `\n    - ${text}`)
    .join("");
  return `${head.map(([key, value]) => `${key}: ${inline(value)}\n`).join("")}scenarios:\n  ${PLAN}:${measures || " []"}\n`;
}
