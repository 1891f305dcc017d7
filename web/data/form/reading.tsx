import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import { caseScopes, countingPeriods, weekSystems } from "../../../src/data/options.ts";
import { Check, Group, plainChoices, Select, TextField } from "../../parts/choice-fields.tsx";
import { fieldLabels } from "../../parts/field-labels.ts";
import { FileButton } from "../../parts/files.tsx";
import { DATE_ORDERS, DECIMALS } from "../../parts/format-choices.ts";
import type { Cases } from "../read-cases.ts";
import { ALL_REGIONS } from "../request.ts";
import type { ReadingSettings } from "../settings.ts";
import { Chips, Fold, ListField } from "./fields.tsx";
import { RowFilter } from "./row-filter.tsx";

export const KINDS = [
  ["incidence", "new in each interval"],
  ["cumulative", "running total"],
  ["prevalence", "present at each time"],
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
const REPORT_OPTIONS = ["reportColumn", "asOf", "triangle", "imported", "casesAre"];

type Choice = keyof Cases["settings"] | "reportColumn" | "by" | "imported" | "casesAre";

interface FormProps {
  reading: ReadingSettings;
  cases: Cases;
  onChange(reading: ReadingSettings): void;
  /** A table of regions and their populations. */
  populations?: File;
  onPopulations(file?: File): void;
  /** Goes beneath the choice of region and column. */
  children: ComponentChildren;
}

/** Every decision of the reader. A field that is left alone shows what the reader chose. */
export function ReadingForm({
  reading,
  cases,
  onChange,
  populations,
  onPopulations,
  children,
}: FormProps): JSX.Element {
  const { refusal, settings, choices } = cases;
  const series = cases.series ?? cases.regions?.[0];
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
  const settled: Partial<Record<Choice, string | number>> = {
    ...settings,
    reportColumn: series && (series.triangle ? "found" : "none found"),
  };
  const select = (name: Choice, options: readonly (readonly [string, string])[]): JSX.Element => {
    const found = reading[name] === undefined ? settled[name] : undefined;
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
  const labels = Object.keys(choices.where);
  const given: Record<string, unknown> = { ...reading, populations: populations?.name };
  const holding = (names: string[]): { values: unknown[]; isNeeded: boolean } => ({
    values: names.map((name) => given[name]),
    isNeeded: names.some((name) => refusal?.option === name || given[name] !== undefined),
  });
  const regions = plainChoices(choices.regions.toSorted((a, b) => a.localeCompare(b)));
  const hasRegions = regions.length > 1;
  const asOf = (
    <TextField {...field("asOf")} placeholder={(series?.triangle?.asOf ?? series?.time.at(-1))?.toString()} />
  );
  // A refused date must not move its own box.
  const hadReports = useRef(false);
  const hasReports = (hadReports.current = series ? series.triangle !== undefined : hadReports.current);
  return (
    <Group title="What to read">
      {(choices.sheets.length > 1 || reading.sheet) && select("sheet", plainChoices(choices.sheets))}
      {(choices.regions.length > 0 || reading.region) &&
        select("region", hasRegions ? [[ALL_REGIONS, `All ${regions.length} regions`], ...regions] : regions)}
      {select("column", plainChoices(choices.columns))}
      {children}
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
      {hasReports && asOf}
      <Fold title="Rows and regions" {...holding(["where", "by", "populations"])}>
        <RowFilter
          where={reading.where}
          offered={choices.where}
          onChange={(where) => onChange({ ...reading, where })}
        />
        {(labels.length > 0 || reading.by) && select("by", plainChoices(labels))}
        {(hasRegions || populations) && (
          <div class="with-list">
            <FileButton onFiles={([file]) => onPopulations(file)}>{fieldLabels.populations}</FileButton>
            <Chips items={populations ? [populations.name] : []} onChange={() => onPopulations()} />
          </div>
        )}
      </Fold>
      <Fold
        title="Report dates and imported cases"
        {...holding(REPORT_OPTIONS.filter((name) => !hasReports || name !== "asOf"))}
      >
        {select("reportColumn", plainChoices([...new Set([...choices.dateColumns, ...choices.columns, "none"])]))}
        {!hasReports && asOf}
        {select("triangle", TRIANGLES)}
        {select("imported", plainChoices([...new Set([...choices.columns, ...labels])]))}
        {select("casesAre", plainChoices(caseScopes))}
      </Fold>
      <Fold title="Dates, numbers and text" {...holding(FORMAT_OPTIONS)}>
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
        <TextField {...field("encoding")} placeholder={settings.encoding} />
        <ListField {...field("missing")} placeholder="such as -99; unknown" />
        {check("mainland")}
        {check("sum")}
      </Fold>
      {Object.entries(reading).some(([name, value]) => name !== "population" && value !== undefined) && (
        <button type="button" onClick={() => onChange({ population: reading.population })}>
          Clear these choices
        </button>
      )}
    </Group>
  );
}
