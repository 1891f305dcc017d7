import type { LabelColumn } from "../layout/layout.ts";
import { placeLevels } from "../layout/vocabulary.ts";
import { detach, nameKey } from "../names.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { bareCode, otherNames } from "./place-names.ts";

const MOST_REMEMBERED = 100_000;

/** How closely a place matches a name that was asked for: 0 for not at all, and 3 for the same name. */
export type PlaceMatcher = (place: string, level: number) => number;

export function placeMatcher(name: string, codes?: Map<string, string>): PlaceMatcher {
  const [key, code, others] = [nameKey(name), bareCode(name.trim()), otherNames(name.trim(), codes)];
  return (place, level) => {
    if (place === "") return 0;
    const placeKey = nameKey(place);
    if (code === undefined ? placeKey === key : place === name.trim()) return 3;
    if (code !== undefined) return bareCode(place) === code ? 2 : 0;
    return level === placeLevels.country && others.includes(placeKey) ? 1 : 0;
  };
}

export interface RegionFilter {
  keeps(cells: Cell[]): boolean;
  /** The values seen so far in each column of places, by its place among the labels. */
  placesIn(label: number): string[];
}

/** Keeps the rows that any of the matchers may want; with none, every row. */
export function regionFilter(labels: LabelColumn[], matchers: PlaceMatcher[]): RegionFilter {
  const states = labels.map(({ column, level }) => ({
    column,
    level,
    seen: new Map<Cell, boolean>(),
    last: undefined as Cell | undefined,
    isWanted: false,
  }));
  const places = states.filter(({ level }) => level !== undefined);
  function keeps(cells: Cell[]): boolean {
    let isKept = matchers.length === 0;
    for (const place of places) {
      const cell = cells[place.column] ?? "";
      if (cell !== place.last) {
        let isWanted = place.seen.get(cell);
        if (isWanted === undefined) {
          isWanted = matchers.some((match) => match(cellText(cell), place.level ?? 0) > 0);
          if (isWanted || place.seen.size < MOST_REMEMBERED)
            place.seen.set(typeof cell === "string" ? detach(cell) : cell, isWanted);
        }
        place.last = cell;
        place.isWanted = isWanted;
      }
      isKept ||= place.isWanted;
    }
    return isKept;
  }
  return { keeps, placesIn: (label) => [...new Set([...states[label].seen.keys()].map(cellText))].filter(Boolean) };
}
