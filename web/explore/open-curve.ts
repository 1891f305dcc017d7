// From one curve's settings to the model, the values and the scenario file that it is run with.
import { InputError } from "../../src/errors/input-error.ts";
import type { Moment } from "../../src/model/measures/clock.ts";
import type { Scenarios } from "../../src/model/measures/scenarios.ts";
import type { Values } from "../../src/model/parameters.ts";
import { timeUnitOf } from "../../src/study/scenario/quantities.ts";
import type { Subject } from "../../src/study/scenario/subjects.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { calendarOf, dateAt } from "./calendar.ts";
import { openModel, type ModelSource } from "./open-model.ts";
import { onParameters, scenariosOf } from "./scenario-file.ts";
import type { Curve, Explore } from "./settings.ts";

export interface ComparisonInput extends Pick<Explore, "curves" | "set" | "until" | "quantity" | "watch" | "measures"> {
  modelText?: string;
  /** The saved fits that the tab holds, by key. */
  fits?: Record<string, string>;
}

export interface OpenCurve {
  subject: Subject;
  /** The model's time at the chart's start. */
  zero: number;
  file: Scenarios;
  /** A time since the chart's start, as the scenario file and the command write it. */
  momentAt(time: number): Moment;
  /** Absent where the curve is run from a saved fit. */
  source?: ModelSource;
  /** The whole fit, if the tab holds it, and what its analysis warned of. */
  held?: { subject: Subject; notes: string[] };
}

/** The values that part a curve from its fit. */
export function changesTo({ set, fit }: Curve): string[] {
  return fit ? Object.keys(set).filter((name) => set[name] !== fit.estimates?.[name]) : [];
}

function sourceOf({ model, fit }: Curve, modelText?: string): ModelSource {
  if (fit?.text !== undefined)
    return { name: `fit-${fit.key?.slice(0, 4)}-${model.replace(/[^\p{L}\p{N}]+/gu, "-")}.json`, text: fit.text };
  return { name: model, text: model === EDITED_MODEL ? modelText : undefined };
}

async function heldFor({ model, fit }: Curve, { fits = {} }: ComparisonInput): Promise<OpenCurve["held"]> {
  if (fit?.key === undefined || !Object.hasOwn(fits, fit.key)) return undefined;
  const { result, subject } = (await import("./held-fit.ts")).openFit(fit.key, fits[fit.key], model);
  return { subject, notes: result.warnings };
}

export async function openCurve(curve: Curve, input: ComparisonInput): Promise<OpenCurve> {
  const { fit } = curve;
  const calendar = calendarOf(input.curves);
  const dateOr = (time: number, number: number): Moment =>
    calendar.dated && Number.isInteger(time) ? dateAt(calendar, time) : Number(number.toPrecision(12));
  const held = await heldFor(curve, input);
  if (held && (!fit?.estimates || changesTo(curve).length === 0)) {
    const { subject } = held;
    const momentAt = (time: number): Moment => dateOr(time, time + subject.start + subject.clock.offset);
    return { subject, zero: subject.start, file: scenariosOf(input.measures, momentAt), momentAt, held };
  }
  if (fit && !fit.estimates)
    throw new InputError(
      `This fit follows its data's own course, and a link never holds that. Open ${fit.source ?? "the file"} under Data, fit it again, and send it here.`,
    );
  const source = sourceOf(curve, input.modelText);
  const model = await openModel(source);
  const offered = Object.entries({ ...(fit ? fit.estimates : !curve.apart && input.set), ...curve.set });
  const values: Values = Object.fromEntries(
    offered.filter(([name]) => model.parameters.some((own) => own.name === name)),
  );
  const zero = fit?.end === undefined ? 0 : model.start;
  const isOnCalendar = calendar.dated && Number.isInteger(zero);
  const timeOrigin = isOnCalendar ? dateAt(calendar, -zero) : undefined;
  const momentAt = (time: number): Moment => (isOnCalendar ? dateOr(time, time + zero) : time + zero);
  const measures = input.measures.flatMap((own) => (curve.model === EDITED_MODEL ? onParameters(own, model) : own));
  return {
    subject: {
      model,
      values,
      clock: { timeOrigin, offset: 0 },
      start: model.start,
      timeUnit: input.curves.some((other) => other.fit) ? calendar.unit : timeUnitOf(model),
      observed: [],
      observation: {},
      concerns: [],
    },
    ...{ zero, momentAt, source, held },
    file: scenariosOf(measures, momentAt, timeOrigin),
  };
}
