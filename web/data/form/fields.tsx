// The kinds of field that only the Data view has.
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isSame } from "../../link/same.ts";
import { TextField } from "../../parts/choice-fields.tsx";
import { Icon } from "../../parts/icon.tsx";
import { NumberField } from "../../parts/number-fields.tsx";
import { readNumber } from "../../parts/typed-number.ts";
import type { AnalysisSettings } from "../settings.ts";
import type { Binding } from "./binding.ts";

interface FoldProps {
  title: string;
  values?: unknown[];
  /** Opens it. Only the user closes it. */
  isNeeded?: boolean;
  children: ComponentChildren;
}

/** Fields that few need. It says how many of their `values` are in force, so that none acts unseen. */
export function Fold({ title, values = [], isNeeded, children }: FoldProps): JSX.Element {
  const fold = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    if (isNeeded && fold.current) fold.current.open = true;
  }, [isNeeded]);
  const count = values.filter((value) => !isSame(value, undefined)).length;
  return (
    <details ref={fold}>
      <summary>
        {title} {count > 0 && <span class="badge">{count} set</span>}
      </summary>
      {children}
    </details>
  );
}

export function RemoveButton({ what, onClick }: { what: string; onClick(): void }): JSX.Element {
  return (
    <button type="button" class="quiet small" aria-label={`Remove ${what}`} title="Remove" onClick={onClick}>
      <Icon name="close" />
    </button>
  );
}

export function Chips({ items, onChange }: { items: string[]; onChange(items?: string[]): void }): JSX.Element | null {
  if (items.length === 0) return null;
  const without = (item: string): string[] | undefined =>
    items.length > 1 ? items.filter((other) => other !== item) : undefined;
  return (
    <ul class="chips">
      {items.map((item) => (
        <li key={item}>
          {item}
          <RemoveButton what={item} onClick={() => onChange(without(item))} />
        </li>
      ))}
    </ul>
  );
}

/** A comma parts items only before a space, since "-99,0" is one. */
const BETWEEN_ITEMS = /\s*(?:;|,\s)\s*/;

/** What is entered joins a list, which shows how it was taken. */
export function ListField(
  props: Omit<Binding<string[] | undefined>, "onClear"> & { placeholder: string },
): JSX.Element {
  const { label, value = [], placeholder, onChange } = props;
  const add = (text = ""): void => onChange([...new Set([...value, ...text.split(BETWEEN_ITEMS).filter(Boolean)])]);
  return (
    <div class="with-list">
      <TextField label={label} value={undefined} placeholder={placeholder} onChange={add} />
      <Chips items={value} onChange={onChange} />
    </div>
  );
}

/** A length of time, as a number or a law. Text that is not plainly a number is left for the library to read or refuse. */
export function LawField(
  props: Omit<Binding<string | undefined>, "onClear"> & { unit: string; placeholder: string; hint?: string },
): JSX.Element {
  const { label, value, unit, placeholder, hint = "", onChange } = props;
  const enter = (text?: string): void => {
    const read = readNumber(text ?? "", { unit });
    onChange("value" in read ? String(read.value) : text);
  };
  return (
    <div class="with-list">
      <TextField {...{ label, value, placeholder }} onChange={enter} />
      <p class="hint">
        {hint} In {unit}: a number, or a law such as lognormal(6,&nbsp;3), by its mean and sd.
      </p>
    </div>
  );
}

export function RangeFields(props: Binding<AnalysisSettings["delayRange"]> & { unit: string }): JSX.Element {
  const { label, value, unit, onChange } = props;
  const end = (name: "low" | "high", own: string): JSX.Element => {
    const change = (to?: number): void => {
      const range = { ...value, [name]: to };
      onChange(isSame(range, undefined) ? undefined : range);
    };
    return (
      <NumberField
        label={own}
        unit={unit}
        limits={{ above: 0 }}
        value={value?.[name]}
        onChange={change}
        onClear={change}
      />
    );
  };
  return (
    <>
      {end("low", label)}
      {end("high", label.replace("Lowest", "Highest"))}
    </>
  );
}
