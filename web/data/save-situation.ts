// Loaded at the first download, since the page of many regions takes a while to draw.
import { withFlags } from "../../src/cli/flag-wording.ts";
import { tableToCsv } from "../../src/report/csv.ts";
import { pageToHtml } from "../../src/report/html.ts";
import { resultToJson } from "../../src/report/json.ts";
import { situationView } from "../../src/report/views/situation.ts";
import type { SituationResult } from "../../src/study/situation/result.ts";
import { saveFile } from "../parts/save.ts";

/** As the command writes it. The table of many regions is the ranked one. */
export function saveSituation(result: SituationResult, format: string, stem: string, command: string): void {
  const view = situationView(result, { command, table: result.regions.length > 1 ? "regions" : "dates" });
  if (format === "HTML") saveFile(`${stem}.html`, pageToHtml(withFlags(view.page())), "text/html");
  else if (format === "JSON") saveFile(`${stem}.json`, resultToJson(withFlags(result)), "application/json");
  else if (view.table) saveFile(`${stem}.csv`, tableToCsv(withFlags(view.table())), "text/csv");
}
