import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { isIsoDate, toDayNumber } from "../../src/data/time-axis.ts";
import { TextField } from "../parts/choice-fields.tsx";
import { Slider, Track } from "../parts/number-fields.tsx";
import { dateAt, type Calendar } from "./calendar.ts";

interface MomentProps {
  label: string;
  calendar: Calendar;
  /** All are times since the chart's start. */
  value: number;
  range: { min: number; max: number; step: number };
  earliest: number;
  unit?: string;
  onChange(value: number): void;
}

/** A time, as the data write theirs: a date, or a number on their own count. */
export function MomentField({ label, calendar, value, range, earliest, unit, onChange }: MomentProps): JSX.Element {
  const { dated, shift } = calendar;
  const [refused, setRefused] = useState<{ text: string; over: number }>();
  const tidy = (time: number): number => Number(time.toPrecision(12));
  if (!dated)
    return (
      <Slider
        {...{ label, unit }}
        value={tidy(shift + value)}
        range={{ min: shift + range.min, max: shift + range.max, step: range.step }}
        limits={{ min: shift + earliest }}
        onChange={(next) => onChange(tidy(next - shift))}
      />
    );
  const enter = (text = ""): void => {
    const time = isIsoDate(text) ? toDayNumber(text) - shift : NaN;
    setRefused(time >= earliest || text === "" ? undefined : { text, over: value });
    if (time >= earliest) onChange(time);
  };
  return (
    <div class="moment">
      <TextField label={label} value={dateAt(calendar, value)} onChange={enter} />
      <Track {...{ label, value, range, onChange }} />
      {refused?.over === value && (
        <p class="hint problem" role="alert">
          “{refused.text}” was not used. Give year-month-day, from {dateAt(calendar, earliest)} on.
        </p>
      )}
    </div>
  );
}
