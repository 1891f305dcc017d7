import type { ComponentChildren, JSX } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import { useKeptState } from "../link/reload.ts";
import { FormContext, useField, type Field } from "./form.ts";
import { describeHeld } from "./held-boxes.tsx";

type Choices<Value> = readonly (readonly [value: Value, label: string])[];

export const plainChoices = <Value extends string>(values: readonly Value[]): Choices<Value> =>
  values.map((value) => [value, value]);

function choiceField<Value extends string>(props: PickProps<Value> & { value?: Value }): Field {
  const { label, value, choices, onChange } = props;
  return {
    label,
    shown: value ?? "",
    nameOf: (named) => choices.find(([each]) => each === String(named))?.[1].split(": ")[0],
    offer(advised) {
      const choice = choices.find(([each]) => each === String(advised) && each !== value);
      return choice && { words: `Set “${label}” to ${choice[1]}`, accept: () => onChange(choice[0]) };
    },
  };
}

/** A titled group of controls. */
export function Group({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section class="group">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

interface SelectProps<Value> {
  label: string;
  value: Value | undefined;
  choices: Choices<Value>;
  /** What to call the lack of a choice, where that is allowed. */
  unset?: string;
  invalid?: boolean;
  onChange(value: Value | undefined): void;
}

export function Select<Value extends string>(props: SelectProps<Value>): JSX.Element {
  const { label, value, choices, unset, invalid, onChange } = props;
  const id = useId();
  const listed = value === undefined || choices.some(([each]) => each === value);
  const all = listed ? choices : [...choices, [value, value] as const];
  const list = useField<HTMLSelectElement>(choiceField<Value>(props));
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        ref={list}
        id={id}
        value={value ?? ""}
        aria-invalid={invalid}
        onChange={({ currentTarget }) => onChange(all.find(([each]) => each === currentTarget.value)?.[0])}
      >
        {unset !== undefined && <option value="">{unset}</option>}
        {all.map(([each, text]) => (
          <option value={each}>{text}</option>
        ))}
      </select>
    </div>
  );
}

interface PickProps<Value> {
  label: string;
  choices: Choices<Value>;
  onChange(value: Value): void;
}

/** A list to pick from, which acts on a button so that arrow keys can pass over entries. */
export function Picker(props: PickProps<string> & { action: string; first?: string }): JSX.Element {
  const { label, action, choices, first, onChange } = props;
  const [chosen, setChosen] = useState(first);
  const choice = (choices.find(([value]) => value === chosen) ?? choices[0])[0];
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    onChange(choice);
  };
  return (
    <form class="picker" onSubmit={submit}>
      <select aria-label={label} value={choice} onChange={({ currentTarget }) => setChosen(currentTarget.value)}>
        {choices.map(([value, text]) => (
          <option value={value}>{text}</option>
        ))}
      </select>
      <button type="submit">{action}</button>
    </form>
  );
}

export function Segments<Value extends string>(props: PickProps<Value> & { value: Value }): JSX.Element {
  const { label, value, choices, onChange } = props;
  const name = useId();
  const chosen = useField<HTMLInputElement>(choiceField(props));
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {choices.map(([each, text]) => (
        <label>
          <input
            type="radio"
            ref={each === value ? chosen : undefined}
            name={name}
            checked={each === value}
            onChange={() => onChange(each)}
          />
          {text}
        </label>
      ))}
    </div>
  );
}

export function Check(props: { label: string; checked?: boolean; onChange(checked: boolean): void }): JSX.Element {
  const { label, checked = false, onChange } = props;
  const box = useField<HTMLInputElement>({
    label,
    shown: String(checked),
    offer: (advised = true) =>
      advised === !checked
        ? { words: `Turn ${checked ? "off" : "on"} “${label}”`, accept: () => onChange(!checked) }
        : undefined,
  });
  return (
    <label class="check">
      <input
        type="checkbox"
        ref={box}
        checked={checked}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      {label}
    </label>
  );
}

interface TextProps {
  label: string;
  value: string | undefined;
  placeholder?: string;
  invalid?: boolean;
  /** Which further values in a message are advice for this box, and not examples. */
  takes?(advised: unknown): boolean;
  onChange(value: string | undefined): void;
}

/** A box whose text counts on Enter or on leaving it, since half a date means nothing. */
export function TextField({ label, value, placeholder, invalid, takes, onChange }: TextProps): JSX.Element {
  const id = useId();
  const [draft, setDraft] = useKeptState<string>(`${useContext(FormContext).name} ${label}`);
  const [entered, setEntered] = useState(false);
  const commit = (text: string): void => {
    setDraft(undefined);
    if ((text.trim() || undefined) !== value) onChange(text.trim() || undefined);
  };
  const box = useField<HTMLInputElement>({
    label,
    shown: value ?? "",
    held: entered || draft === undefined ? undefined : describeHeld(draft, value ?? ""),
    // Other text in a message is as often an example as advice.
    offer: (advised) =>
      (takes?.(advised) || /^\d{4}-\d\d-\d\d$|^-?\d+$/.test(String(advised))) && String(advised) !== value
        ? { words: `Set “${label}” to ${String(advised)}`, accept: () => commit(String(advised)) }
        : undefined,
  });
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        ref={box}
        type="text"
        autocomplete="off"
        value={draft ?? value ?? ""}
        placeholder={placeholder}
        aria-invalid={invalid}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onFocus={() => setEntered(true)}
        onKeyDown={({ key, currentTarget }) =>
          key === "Enter" ? commit(currentTarget.value) : key === "Escape" && setDraft(undefined)
        }
        onBlur={({ currentTarget }) => document.activeElement !== currentTarget && commit(currentTarget.value)}
      />
    </div>
  );
}
