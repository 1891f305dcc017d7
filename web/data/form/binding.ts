// Ties a field to one of the analysis's settings.
import { fieldLabels } from "../../parts/field-labels.ts";
import type { Cases } from "../read-cases.ts";
import type { AnalysisSettings } from "../settings.ts";
import type { Clock } from "../timings.ts";

export interface FormProps {
  analysis: AnalysisSettings;
  set(changes: AnalysisSettings): void;
  cases: Cases;
  clock: Clock;
}

export interface Binding<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
  onClear(): void;
}

export function bind<Name extends keyof AnalysisSettings & keyof typeof fieldLabels>(
  { analysis, set }: FormProps,
  name: Name,
): Binding<AnalysisSettings[Name]> {
  return {
    label: fieldLabels[name],
    value: analysis[name],
    onChange: (value) => set({ [name]: value }),
    onClear: () => set({ [name]: undefined }),
  };
}

/** A record with one entry set, or taken out. Nothing is left of an empty one. */
export function withEntry<Value>(
  record: Record<string, Value> = {},
  name: string,
  value: Value | undefined,
): Record<string, Value> | undefined {
  const entries = Object.entries({ ...record, [name]: value }).flatMap(([key, own]) =>
    own === undefined ? [] : [[key, own] as const],
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
