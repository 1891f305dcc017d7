import type { JSX } from "preact";
import { countingPeriods, weekSystems } from "../../src/data/options.ts";
import type { DataInspection } from "../../src/data/read-series.ts";
import { Check, Group, plainChoices, Select, TextField } from "../parts/choice-fields.tsx";
import { fieldLabels } from "../parts/field-labels.ts";
import type { ReadingSettings } from "./request.ts";

const KINDS = [
  ["incidence", "new in each interval"],
  ["cumulative", "running total"],
  ["prevalence", "present at each time"],
] as const;
const DATE_ORDERS = [
  ["dmy", "day first"],
  ["mdy", "month first"],
  ["ymd", "year first"],
] as const;
const ABSENT = [
  ["zero", "zero: no cases"],
  ["missing", "missing: unknown"],
  ["later", "later: in the next count"],
] as const;
const TRIANGLES = [
  ["increments", "increments: they add up"],
  ["totals", "totals: the latest holds"],
] as const;
const DECIMALS = [
  [".", "point"],
  [",", "comma"],
] as const;
const FORMAT_OPTIONS = [
  "dateColumn",
  "dateOrder",
  "weeks",
  "decimal",
  "encoding",
  "missing",
  "countBy",
  "mainland",
  "sum",
];

interface FormProps {
  reading: ReadingSettings;
  inspection: DataInspection;
  onChange(reading: ReadingSettings): void;
}

/** Every decision of the reader. A field that is left alone shows what the reader chose. */
export function ReadingForm({ reading, inspection, onChange }: FormProps): JSX.Element {
  const { series, refusal, settings, choices } = inspection;
  const field = <Name extends keyof ReadingSettings & keyof typeof fieldLabels>(
    name: Name,
  ): {
    label: string;
    value: ReadingSettings[Name];
    invalid: boolean;
    onChange(value: ReadingSettings[Name]): void;
  } => ({
    label: fieldLabels[name],
    value: reading[name],
    invalid: refusal?.option === name,
    onChange: (value) => onChange({ ...reading, [name]: value }),
  });
  const select = (name: keyof typeof settings, options: readonly (readonly [string, string])[]): JSX.Element => {
    const found = reading[name] === undefined ? settings[name] : undefined;
    const shown = options.find(([value]) => value === found)?.[1] ?? found;
    const unset = found !== undefined ? `Auto: ${shown}` : refusal?.option === name ? "Choose…" : "Auto";
    return <Select<string> {...field(name)} choices={options} unset={unset} />;
  };
  const check = (name: "mainland" | "sum"): JSX.Element => (
    <Check
      label={fieldLabels[name]}
      checked={reading[name]}
      onChange={(on) => onChange({ ...reading, [name]: on || undefined })}
    />
  );
  const mustSayAbsent = refusal?.option === "absent" || !!series?.health.some(({ kind }) => kind === "absent");
  const where = new Map(Object.entries(reading.where ?? {}));
  const offered = new Map(Object.entries(choices.where));
  const filter = (column: string, value: string | undefined): void => {
    const others = [...where].filter(([name]) => name !== column);
    const kept = value === undefined ? others : [...others, [column, value]];
    onChange({ ...reading, where: kept.length > 0 ? Object.fromEntries(kept) : undefined });
  };
  const filtered = [...new Set([...offered.keys(), ...where.keys()])];
  return (
    <Group title="What to read">
      {(choices.sheets.length > 1 || reading.sheet) && select("sheet", plainChoices(choices.sheets))}
      {(choices.regions.length > 0 || reading.region) &&
        select("region", plainChoices(choices.regions.toSorted((a, b) => a.localeCompare(b))))}
      {select("column", plainChoices(choices.columns))}
      {select("kind", KINDS)}
      <div class="two">
        <TextField {...field("from")} placeholder={series?.time[0]?.toString()} />
        <TextField {...field("to")} placeholder={series?.time.at(-1)?.toString()} />
      </div>
      {(mustSayAbsent || reading.absent || series?.values.slice(1).includes(null)) && (
        <Select<string>
          {...field("absent")}
          invalid={mustSayAbsent}
          choices={ABSENT}
          unset={mustSayAbsent ? "Choose…" : "Auto"}
        />
      )}
      {(series?.triangle || reading.asOf !== undefined) && (
        <TextField {...field("asOf")} placeholder={series?.triangle?.asOf.toString()} />
      )}
      {(settings.triangle || reading.triangle || refusal?.option === "triangle") && select("triangle", TRIANGLES)}
      {filtered.length > 0 && (
        <details open={refusal?.option === "where" || where.size > 0 || undefined}>
          <summary>Keep only some rows</summary>
          {filtered.map((column) => (
            <Select
              key={column}
              label={column}
              value={where.get(column)}
              choices={plainChoices(offered.get(column) ?? [])}
              unset="Any"
              onChange={(value) => filter(column, value)}
            />
          ))}
        </details>
      )}
      <details
        open={FORMAT_OPTIONS.some((name) => refusal?.option === name || Object.hasOwn(reading, name)) || undefined}
      >
        <summary>Dates, numbers and text</summary>
        {select("dateColumn", plainChoices(choices.dateColumns))}
        {select("dateOrder", DATE_ORDERS)}
        {select(
          "weeks",
          weekSystems.map((system) => [system, system.toUpperCase()]),
        )}
        {select("decimal", DECIMALS)}
        {select(
          "countBy",
          countingPeriods.map((period) => [period, `by ${period}`]),
        )}
        <div class="two">
          <TextField {...field("encoding")} placeholder={settings.encoding} />
          <TextField {...field("missing")} placeholder="such as -99" />
        </div>
        {check("mainland")}
        {check("sum")}
      </details>
      {Object.entries(reading).some(([name, value]) => name !== "population" && value !== undefined) && (
        <button type="button" onClick={() => onChange({ population: reading.population })}>
          Clear these choices
        </button>
      )}
    </Group>
  );
}
