// Gives each region its values in the hub's columns other than those of target and time.
import { ageBand } from "../../data/layout/age-bands.ts";
import { isAllLabel, isTotalLabel } from "../../data/layout/vocabulary.ts";
import { listSome, quote } from "../../data/names.ts";
import type { Series } from "../../data/series.ts";
import type { DataTable } from "../../data/table/read-table.ts";
import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { END_COLUMNS } from "./calendar.ts";
import { locationsOf, matchLocations, type Location } from "./locations.ts";
import type { Request } from "./targets.ts";
import type { Round, Value } from "./tasks.ts";

const OLDEST = 99;

export interface Placing {
  /** The column that tells the regions apart. Undefined if one region was given every value. */
  column?: string;
  /** For each region, its value in every column, or undefined if the hub does not take it. */
  places: ({ values: Map<string, Value>; population?: number } | undefined)[];
  /** Values that were neither given nor the only choice. */
  assumed: Map<string, Value>;
}

function isEveryone(value: Value): boolean {
  const [youngest, oldest] = ageBand(String(value)) ?? [];
  return isAllLabel(String(value)) || isTotalLabel(String(value)) || (youngest === 0 && Number(oldest) >= OLDEST);
}

const flagFor = (column: string, value: Value): string =>
  column === "location" ? option("location", value) : option("taskId", { [column]: value });

function givenValue(column: string, text: string, choices: Location[]): Location {
  const [found] = matchLocations([[text]], choices);
  if (found) return found;
  const codes = choices.map(({ code }) => String(code));
  throw new InputError(`The hub has no ${column} ${quote(text)}. ${suggestName(text, codes)}`);
}

function refuseOpen(column: string, choices: Location[], names: string[][]): never {
  const codes = listSome(choices.map(({ code }) => quote(code)));
  const regions = names.flatMap((own) => own.slice(0, 1).map(quote));
  const cause =
    regions.length > 0
      ? `None of the data's regions (${listSome(regions, 4)}) is a location of the hub, which has ${codes}.`
      : `The hub's column ${column} takes ${codes}, and the data do not say which they are of.`;
  const remedy =
    regions.length > 1
      ? "Name them as the hub does, or give the hub's whole folder, with its table of locations."
      : `Name it, as in ${flagFor(column, choices[0].code)}.`;
  throw new InputError(`${cause} ${remedy}`);
}

/** `requests` are those of one target. `given` holds the user's own values by column. */
export function placeRegions(
  data: readonly Series[],
  { dateColumn }: Round,
  requests: readonly Request[],
  given: ReadonlyMap<string, string>,
  tables: readonly DataTable[],
): Placing {
  const fixed = [dateColumn, "horizon", ...END_COLUMNS, ...requests[0].target.keys.keys()];
  const choices = new Map<string, Location[]>();
  for (const column of new Set(requests.flatMap(({ task }) => [...task.columns.keys()]))) {
    const codes = [...new Set(requests.flatMap(({ task }) => task.columns.get(column)?.all ?? []))];
    if (codes.length > 0 && !fixed.includes(column))
      choices.set(column, locationsOf(codes, column === "location" ? tables : []));
  }
  const unknown = [...given.keys()].find((column) => !choices.has(column));
  if (unknown !== undefined)
    throw new InputError(`The hub has no column ${quote(unknown)} to set. ${suggestName(unknown, choices.keys())}`);

  const names = data.map(({ region, regionName }) => [region, regionName].filter((name) => name !== undefined));
  const byRegion = [...choices]
    .filter(([column]) => !given.has(column))
    .map(([column, own]) => ({ column, matched: matchLocations(names, own) }))
    .filter(({ matched }) => matched.some(Boolean))
    .sort((a, b) => b.matched.filter(Boolean).length - a.matched.filter(Boolean).length)
    .at(0);
  const assumed = new Map<string, Value>();
  const settle = (column: string, own: Location[]): Location => {
    const text = given.get(column);
    if (text !== undefined) return givenValue(column, text, own);
    if (column === "location" && !byRegion && names[0].length > 0) refuseOpen(column, own, names);
    if (own.length === 1) return own[0];
    const everyone = (column !== "location" && own.find(({ code }) => isEveryone(code))) || refuseOpen(column, own, []);
    assumed.set(column, everyone.code);
    return everyone;
  };
  if (!byRegion && data.length > 1 && (given.has("location") || !choices.has("location")))
    throw new InputError(
      `The hub takes one forecast here, but ${data.length} regions were read. Choose one with ${option("region")}.`,
    );
  const shared = [...choices].flatMap(([column, own]) =>
    column === byRegion?.column ? [] : [[column, settle(column, own)] as const],
  );
  const places = data.map(({ population }, index) => {
    const own = byRegion?.matched[index];
    if (byRegion && !own) return undefined;
    const all = new Map(byRegion && own ? [...shared, [byRegion.column, own]] : shared);
    const isWhole = [...all].every(([column, { code }]) => column === "location" || isEveryone(code));
    return {
      values: new Map([...all].map(([column, { code }]) => [column, code])),
      population: (isWhole ? all.get("location")?.population : undefined) ?? population,
    };
  });
  return { column: byRegion?.column, places, assumed };
}
