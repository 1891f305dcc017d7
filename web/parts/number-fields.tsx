import type { ComponentChildren, JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { formatNumber } from "../../src/errors/wording.ts";
import { Icon } from "./icon.tsx";

const DECIMAL = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const LOG_POSITIONS = 200;

/** What a slider covers. Its box also takes numbers beyond that. */
export interface Range {
  min: number;
  max: number;
  /** Without a step, the scale is logarithmic. */
  step?: number;
}

interface BoxProps {
  label: string;
  value: number | undefined;
  onChange(value: number): void;
  /** Lets the box be emptied. */
  onClear?(): void;
  unit?: string;
  hint?: string;
  placeholder?: string;
}

/** A labelled box for a number. What is typed counts as soon as it is a number; anything else changes nothing. */
export function NumberField(
  props: BoxProps & { children?: ComponentChildren; aside?: ComponentChildren },
): JSX.Element {
  const { label, value, onChange, onClear, unit, hint, placeholder, children, aside } = props;
  const id = useId();
  const [draft, setDraft] = useState<{ text: string; value?: number; refused: boolean }>();
  const typed = draft && draft.value === value ? draft : undefined;
  const type = (text: string): void => {
    const valid = DECIMAL.test(text) && Number.isFinite(Number(text));
    const cleared = onClear !== undefined && text.trim() === "";
    setDraft({ text, value: valid ? Number(text) : cleared ? undefined : value, refused: !valid && !cleared });
    if (valid) onChange(Number(text));
    else if (cleared) onClear();
  };
  const note = typed?.refused && typed.text.trim() ? "Give a number such as 2.5 or 1e6, with no commas." : hint;
  return (
    <div class="field number-field">
      <label for={id}>
        {label} {unit && <small>{unit}</small>}
      </label>
      {aside}
      <input
        id={id}
        type="text"
        inputMode="decimal"
        autocomplete="off"
        placeholder={placeholder}
        value={typed?.text ?? (value === undefined ? "" : String(value < 1e5 ? Number(value.toPrecision(6)) : value))}
        aria-invalid={typed?.refused}
        aria-describedby={note && `${id}-note`}
        onInput={({ currentTarget }) => type(currentTarget.value)}
        onBlur={() => (typed?.refused && typed.text.trim() ? undefined : setDraft(undefined))}
      />
      {children}
      {note && (
        <p class="hint" id={`${id}-note`}>
          {note}
        </p>
      )}
    </div>
  );
}

/** A bare slider, whose track is filled up to its value. */
export function Track(props: {
  label: string;
  value: number;
  range: Range;
  onChange(value: number): void;
}): JSX.Element {
  const { label, value, range, onChange } = props;
  const { min, max, step } = range;
  const share = step ? (value - min) / (max - min) : Math.log(Math.max(value, min) / min) / Math.log(max / min);
  const valueAt = (position: number): number =>
    step ? position : Number((min * (max / min) ** (position / LOG_POSITIONS)).toPrecision(3));
  return (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={formatNumber(value)}
      {...(step ? { min, max, step, value } : { min: 0, max: LOG_POSITIONS, value: LOG_POSITIONS * share })}
      style={{ "--share": `${Math.min(1, Math.max(0, share || 0))}` }}
      onInput={({ currentTarget }) => onChange(valueAt(currentTarget.valueAsNumber))}
    />
  );
}

export function Slider({ range, onReset, ...box }: BoxProps & { range: Range; onReset?(): void }): JSX.Element {
  const reset = onReset && (
    <button type="button" class="quiet small" aria-label={`Reset ${box.label}`} title="Reset" onClick={onReset}>
      <Icon name="back" />
    </button>
  );
  return (
    <NumberField {...box} aside={reset}>
      <Track label={box.label} value={box.value ?? range.min} range={range} onChange={box.onChange} />
    </NumberField>
  );
}
