import type { ComponentChildren, JSX } from "preact";
import { useContext, useId, useLayoutEffect, useState } from "preact/hooks";
import { obeys } from "../../src/errors/checks.ts";
import { formatNumber } from "../../src/errors/wording.ts";
import { takeKept, useKept } from "../link/reload.ts";
import { FormContext, useField } from "./form.ts";
import { describeHeld } from "./held-boxes.tsx";
import { Icon } from "./icon.tsx";
import { readNumber, showNumber, type NumberKind } from "./typed-number.ts";

const LOG_POSITIONS = 200;

/** What a slider covers. Its box also takes numbers beyond that. */
export interface Range {
  min: number;
  max: number;
  /** Without a step, the scale is logarithmic. */
  step?: number;
}

interface BoxProps extends NumberKind {
  label: string;
  value: number | undefined;
  onChange(value: number): void;
  /** Lets the box be emptied. */
  onClear?(): void;
  hint?: string;
  placeholder?: string;
  disabled?: boolean;
}

/** Text that is not in force. It has a problem once the user has tried to enter it, or after a reload. */
interface Draft {
  text: string;
  problem?: string;
  either?: number[];
}

/** A labelled box for a number. Its text counts on Enter or on leaving it, since 60 is only the start of 60,360,000. */
export function NumberField(
  props: BoxProps & { children?: ComponentChildren; aside?: ComponentChildren },
): JSX.Element {
  const { label, value, onChange, onClear, unit, hint, placeholder, children, aside } = props;
  const id = useId();
  const shown = value === undefined ? "" : showNumber(value, props);
  const key = `${useContext(FormContext).name} ${label} ${shown}`;
  const [typed, setTyped] = useState(() => takeKept<Draft & { key: string }>(key));
  const draft = typed?.key === key ? typed : undefined;
  const setDraft = (next?: Draft): void => setTyped(next && { ...next, key });
  useLayoutEffect(() => setTyped((old) => (old?.key === key ? old : undefined)), [key]);
  useKept(key, () => draft && { problem: "Press Enter here to use it.", ...draft });
  const take = (next: number): void => {
    setDraft(undefined);
    if (next !== value) onChange(next);
  };
  const enter = (text: string): void => {
    if (text === shown) return setDraft(undefined);
    if (text.trim() === "") {
      setDraft(undefined);
      return onClear?.();
    }
    const read = readNumber(text, props);
    if ("value" in read) take(read.value);
    else setDraft({ text, ...read });
  };
  const box = useField<HTMLInputElement>({
    label,
    shown,
    held: draft?.problem && describeHeld(draft.text, shown),
    offer: (advised) =>
      typeof advised === "number" && advised !== value && obeys(advised, props.limits ?? {})
        ? { words: `Set “${label}” to ${showNumber(advised, props)}`, accept: () => take(advised) }
        : undefined,
  });
  const press = (event: KeyboardEvent): void => {
    if (event.key === "Enter" && !event.isComposing) enter(box.current?.value ?? shown);
    if (event.key === "Escape") setDraft(undefined);
  };
  useLayoutEffect(() => {
    if (draft?.problem && document.activeElement === box.current)
      document.getElementById(`${id}-note`)?.scrollIntoView({ block: "nearest" });
  }, [draft?.problem]);
  const note = draft?.problem ?? hint;
  return (
    <div class={props.count ? "field number-field count" : "field number-field"}>
      <label for={id}>
        {label} {unit && <small>{unit}</small>}
      </label>
      {aside}
      {draft && !draft.problem && <span class="unsent">Enter to use</span>}
      <input
        id={id}
        ref={box}
        type="text"
        inputMode="decimal"
        enterKeyHint="done"
        autocomplete="off"
        placeholder={placeholder}
        disabled={props.disabled}
        value={draft?.text ?? shown}
        aria-invalid={draft?.problem !== undefined}
        aria-describedby={note && `${id}-note`}
        onInput={({ currentTarget }) => setDraft({ text: currentTarget.value })}
        onKeyDown={press}
        // A user who goes to another window, to look the number up, has not left the box.
        onBlur={({ currentTarget }) => document.activeElement !== currentTarget && enter(currentTarget.value)}
      />
      {children}
      {note && (
        <p class={draft?.problem ? "hint problem" : "hint"} id={`${id}-note`}>
          {draft?.either ? <Meanings {...{ note, take }} either={draft.either} /> : note}
        </p>
      )}
    </div>
  );
}

function Meanings({ note, either, take }: { note: string; either: number[]; take(value: number): void }): JSX.Element {
  return (
    <>
      {note}
      <span class="offers">
        {either.map((meaning) => [
          " ",
          <button type="button" onClick={() => take(meaning)}>
            {showNumber(meaning)}
          </button>,
        ])}
      </span>
    </>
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
