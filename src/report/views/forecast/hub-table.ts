import { isBareCount } from "../../../data/layout/vocabulary.ts";
import { weeksOf } from "../../../study/forecast/ranking.ts";
import type { SavedForecast } from "../../../study/saved-results.ts";
import type { Table } from "../../page.ts";
import { isCurrentCount, type Basis } from "./weeks.ts";

/** Names for a hub's CSV, in place of those taken from the data. */
export interface HubNames {
  target?: string;
  location?: string;
}

/** The column's name as hubs word a target. One that is already a target's name stays as it is. */
function hubTarget(basis: Basis): string {
  const { name } = basis;
  const isUnnamed = name === null || isBareCount(name);
  const isTarget = !isUnnamed && /^(wk|peak) /i.test(name);
  if (isCurrentCount(basis)) return isUnnamed ? "wk current count" : `wk ${name.replace(/^(wk )?(inc )?/i, "")}`;
  if (isTarget) return name;
  if (isUnnamed || /case|confirmed/i.test(name)) return "wk inc case";
  return /death/i.test(name) ? "wk inc death" : `wk inc ${name.replace(/^((wk|weekly)[ _-])?(inc[ _-])?/i, "")}`;
}

/** A hubverse model-output table. The hubs' horizon 0 is the week that ends on the reference date: our first. */
export function hubTable(result: SavedForecast, { target, location }: HubNames = {}): Table {
  const rows = result.regions.flatMap((basis, index) =>
    weeksOf(result, index).flatMap(({ horizon, targetEndDate, quantiles }, _, [first]) =>
      quantiles.map((value, level) => [
        first.targetEndDate,
        target ?? hubTarget(basis),
        horizon - 1,
        targetEndDate,
        location ?? basis.region ?? "all",
        "quantile",
        result.levels[level],
        value,
      ]),
    ),
  );
  return {
    columns: [
      "reference_date",
      "target",
      "horizon",
      "target_end_date",
      "location",
      "output_type",
      "output_type_id",
      "value",
    ],
    rows,
  };
}
