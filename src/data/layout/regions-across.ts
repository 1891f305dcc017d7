import { nameKey } from "../names.ts";
import type { ColumnRequest } from "../options.ts";
import type { Frame } from "../table/frame.ts";
import { matchRequest } from "./choose-column.ts";
import type { Layout } from "./layout.ts";
import { refuseChoice, type Target } from "./targets.ts";
import { measureOf, saysRate, statedKind } from "./vocabulary.ts";

const MOST_SIBLINGS = 20;

/** A column whose name is a region, alone as in "Guinea" or with what is counted as in "Cases_Guinea". */
export interface RegionColumn {
  column: number;
  name: string;
  counted: string;
  region: string;
}

function splitName(name: string): { counted: string; region: string } {
  const pieces = name.split(/[_:/ ()]+/).filter(Boolean);
  const isCounted = pieces.map(
    (piece, index) =>
      measureOf(piece) !== undefined ||
      (/^(new|daily|weekly|total|cum\w*)$/i.test(piece) && measureOf(pieces[index + 1] ?? "") !== undefined),
  );
  const counted = pieces.filter((_, index) => isCounted[index]).join(" ");
  const rest = pieces.filter((_, index) => !isCounted[index]).join(" ");
  return { counted, region: counted ? rest.replace(/(?<=(^|\D )\d{1,2}) (?=\d{1,3}$)/, "-") : name };
}

/** The columns of counts, read as if the table had regions across. */
export function regionColumns({ header }: Frame, { counts }: Layout): RegionColumn[] {
  return counts
    .map((column) => ({ column, name: header[column], ...splitName(header[column]) }))
    .filter(({ region }) => region !== "" && !/^column \d+$/.test(region));
}

function siblingsOf({ counted }: RegionColumn, all: RegionColumn[]): number[] | undefined {
  const family = all.filter((other) => other.counted === counted).slice(0, MOST_SIBLINGS);
  const arePlain = family.every(({ region }) => statedKind(region) === undefined && !saysRate(region));
  return family.length > 2 && arePlain ? family.map(({ column }) => column) : undefined;
}

/** Gives a column such as "Cases_Guinea" its siblings, whose numbers help to show what kind its own are. */
export function withSiblings(target: Target, all: RegionColumn[]): Target {
  const own = all.find(({ column, counted }) => column === target.column && counted !== "");
  return own ? { ...target, siblings: siblingsOf(own, all) } : target;
}

/** The column that a request asks for, among those of one region. */
export function targetOfRegion(request: ColumnRequest, region: string, all: RegionColumn[]): Target {
  const own = all.filter((column) => column.region === region);
  const names = own.map(({ name }) => name);
  const meant = matchRequest(
    own.map(({ counted }) => counted || "cases"),
    request,
  );
  const exact = own.filter(({ name }) => nameKey(name) === nameKey(request.column ?? "\0"));
  const matches = exact.length > 0 ? exact : own.filter(({ counted }) => meant.includes(counted || "cases"));
  if (matches.length !== 1)
    refuseChoice(
      request,
      matches.map(({ name }) => name),
      names,
    );
  const [{ name, column, counted }] = matches;
  return { request, name, column, counted, siblings: siblingsOf(matches[0], all) };
}
