import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { plainChoices, Select, TextField } from "../../parts/choice-fields.tsx";
import { pairsOf } from "../../parts/command-line.ts";
import { fieldLabels } from "../../parts/field-labels.ts";
import { Fault } from "../../parts/messages.tsx";
import type { ReadingSettings } from "../settings.ts";
import { withEntry } from "./binding.ts";
import { Chips } from "./fields.tsx";

type Where = ReadingSettings["where"];

/** As messages give it, with or without their quotes. */
const CONDITION = /^\s*["“]?([^=]+?)\s*=\s*(.*?)["”]?\s*$/;

function whereOf(conditions: string[] = []): Where {
  const values = new Map<string, Set<string>>();
  for (const condition of conditions) {
    const [, column = "", value = ""] = CONDITION.exec(condition) ?? [];
    values.set(column, (values.get(column) ?? new Set<string>()).add(value));
  }
  const entries = Array.from(values, ([column, [first, ...more]]) => [
    column,
    more.length > 0 ? [first, ...more] : first,
  ]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

interface FilterProps {
  where: Where;
  /** The values of each column of labels. */
  offered: Record<string, string[]>;
  onChange(where: Where): void;
}

/** A list for each column of labels, and a box for any other condition, or for several values of one column. */
export function RowFilter({ where, offered, onChange }: FilterProps): JSX.Element {
  const [refused, setRefused] = useState<string>();
  const given = new Map(Object.entries(where ?? {}));
  const add = (text = ""): void => {
    const conditions = text.split(";").filter((part) => part.trim());
    const faulty = conditions.find((condition) => !CONDITION.test(condition));
    setRefused(faulty);
    if (faulty === undefined) onChange(whereOf([...pairsOf(where), ...conditions]));
  };
  return (
    <>
      {Object.entries(offered).map(([column, values]) => (
        <Select
          key={column}
          label={column}
          value={given.has(column) ? [given.get(column)].flat().join(" or ") : undefined}
          choices={plainChoices(values)}
          unset="Any"
          onChange={(value) => onChange(withEntry(where, column, value))}
        />
      ))}
      <div class="with-list">
        <TextField label={fieldLabels.where} value={undefined} placeholder="column=value" onChange={add} />
        <Fault onDismiss={() => setRefused(undefined)}>
          {refused && `“${refused.trim()}” was not used. Give a column and a value, as in indicator=cases.`}
        </Fault>
        <Chips items={pairsOf(where)} onChange={(rest) => onChange(whereOf(rest))} />
      </div>
    </>
  );
}
