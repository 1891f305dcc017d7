// Each view's fields make themselves known here, so that a message can bring the control that it advises, and the view
// can tell when a box holds text that is not in force.
import { createContext, type RefObject } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { OptionValue } from "../../src/errors/option.ts";
import { reach } from "./attention.ts";

/** A change that a field can make at one press. */
export interface Offer {
  words: string;
  accept(): void;
}

export interface Field {
  label: string;
  /** The value in force, in words. */
  shown: string;
  /** If the box holds text that is not in force, what to say of it after its label. */
  held?: string;
  /** What the field calls a value, if it has words of its own for it. */
  nameOf?(value: OptionValue | undefined): string | undefined;
  /** What to do about an advised value, unless the field has it already or cannot take it. */
  offer?(value: OptionValue | undefined): Offer | undefined;
}

type KnownField = Field & { reach(): void };

export class Form {
  readonly name: string;
  readonly fields = new Map<object, KnownField>();
  readonly watchers = new Set<() => void>();

  constructor(name: string) {
    this.name = name;
  }

  notify(): void {
    for (const watcher of this.watchers) watcher();
  }
}

export const FormContext = createContext(new Form(""));

/** Makes a field known to its view. The reference goes on its control. */
export function useField<Control extends HTMLElement>(field: Field): RefObject<Control | null> {
  const form = useContext(FormContext);
  const control = useRef<Control>(null);
  useLayoutEffect(() => {
    form.fields.set(control, { ...field, reach: () => reach(control.current) });
  });
  useLayoutEffect(() => form.notify(), [field.label, field.shown, field.held]);
  useLayoutEffect(
    () => () => {
      form.fields.delete(control);
      form.notify();
    },
    [],
  );
  return control;
}

/** The view's fields as they are now, whenever it is called. A change in any draws the caller again. */
export function useFields(): () => KnownField[] {
  const form = useContext(FormContext);
  const [, setRevision] = useState(0);
  useLayoutEffect(() => {
    const watcher = (): void => setRevision((revision) => revision + 1);
    form.watchers.add(watcher);
    watcher();
    return () => void form.watchers.delete(watcher);
  }, []);
  return () => [...form.fields.values()];
}
