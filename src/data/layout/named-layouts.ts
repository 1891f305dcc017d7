import { nameKey } from "../names.ts";
import type { AbsentMeaning, DateOrder, TriangleForm, WeekSystem } from "../options.ts";
import type { DataKind } from "../series.ts";
import type { Measure } from "./vocabulary.ts";

/** What a publisher's documentation says and its file does not. Everything else is left to the general rules. */
export interface NamedLayout {
  name: string;
  /** Columns that, together, only this layout has. */
  marks: string[];
  /** The kind of every column that `kinds` does not list and whose name does not state one. */
  kind?: DataKind;
  kinds?: Partial<Record<DataKind, string[]>>;
  measures?: Partial<Record<Measure, string>>;
  /** For a column of counts, the column in which -1 marks a row that has been withdrawn. */
  withdrawnBy?: Record<string, string>;
  absent?: AbsentMeaning;
  triangle?: TriangleForm;
  dateOrder?: DateOrder;
  weeks?: WeekSystem;
  /** Whether a country's row without a province is its mainland, and not its total. */
  hasMainlandRows?: boolean;
}

const namedLayouts: NamedLayout[] = [
  {
    name: "JHU CSSE time series",
    marks: ["Province/State", "Country/Region", "Lat", "Long"],
    kind: "cumulative",
    dateOrder: "mdy",
    hasMainlandRows: true,
  },
  { name: "ECDC daily cases", marks: ["dateRep", "countriesAndTerritories"], kind: "incidence", dateOrder: "dmy" },
  { name: "ECDC weekly indicators", marks: ["year_week", "indicator"], kind: "incidence", weeks: "iso" },
  {
    name: "CDC FluView",
    marks: ["REGION TYPE", "YEAR", "WEEK"],
    kind: "incidence",
    weeks: "mmwr",
  },
  { name: "WHO FluNet", marks: ["INF_ALL", "INF_A", "INF_B"], kind: "incidence", measures: { cases: "INF_ALL" } },
  { name: "FluSight target data", marks: ["location", "location_name", "weekly_rate"], kind: "incidence" },
  {
    name: "RKI case reports",
    marks: ["AnzahlFall", "AnzahlTodesfall"],
    kind: "incidence",
    measures: { cases: "AnzahlFall", deaths: "AnzahlTodesfall", recovered: "AnzahlGenesen" },
    withdrawnBy: { AnzahlFall: "NeuerFall", AnzahlTodesfall: "NeuerTodesfall", AnzahlGenesen: "NeuGenesen" },
    absent: "zero",
    triangle: "increments",
  },
  { name: "EpiEstim", marks: ["dates", "local", "imported"], kind: "incidence" },
  { name: "New York Times", marks: ["date", "state", "fips", "cases", "deaths"], kind: "cumulative" },
  { name: "ISCIII running totals", marks: ["CCAA", "FECHA", "Fallecidos"], kind: "cumulative", dateOrder: "dmy" },
  {
    name: "Protezione Civile",
    marks: ["data", "stato", "totale_casi"],
    kind: "cumulative",
    kinds: {
      prevalence: [
        "ricoverati_con_sintomi",
        "terapia_intensiva",
        "totale_ospedalizzati",
        "isolamento_domiciliare",
        "totale_positivi",
      ],
    },
    measures: { cases: "nuovi_positivi", deaths: "deceduti", recovered: "dimessi_guariti", active: "totale_positivi" },
  },
];

export function findNamedLayout(header: string[]): NamedLayout | undefined {
  const keys = new Set(header.slice(0, 100).map(nameKey));
  return namedLayouts.find(({ marks }) => marks.every((mark) => keys.has(nameKey(mark))));
}
