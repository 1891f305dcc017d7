import { option } from "../../errors/option.ts";
import type { HubForecast, Submission } from "../../study/hub/submission.ts";
import type { Block, Page, View } from "../page.ts";
import { forecastView } from "./forecast.ts";

function horizonsInWords(horizons: readonly number[]): string | null {
  if (horizons.length === 0) return null;
  const [first, last] = [horizons[0], horizons[horizons.length - 1]];
  return horizons.length > 2 && last - first === horizons.length - 1 ? `${first} to ${last}` : horizons.join(", ");
}

function submissionBlocks({ round, fileName, weeks, written, leftOut, notes }: Submission, isSaved: boolean): Block[] {
  const first = weeks
    .slice(0, 1)
    .map(({ horizon, targetEndDate }) => `The hub's horizon ${horizon} is the week ending ${targetEndDate}.`);
  const saving = isSaved
    ? `The hub expects the file as model-output/TEAM-MODEL/${fileName}.`
    : `No submission was saved. ${option("out", fileName)} writes it, under the name that the hub expects.`;
  const omitted = leftOut.map(
    ({ target, outputType, reason }) => `Left out "${target}"${outputType ? ` (${outputType})` : ""}: ${reason}.`,
  );
  const table = {
    columns: ["Target", "Output type", "Locations", "Horizons", "Rows"],
    rows: written.map(({ target, outputType, locations, horizons, rows }) => [
      target,
      outputType,
      locations,
      horizonsInWords(horizons),
      rows,
    ]),
  };
  return [
    { type: "heading", text: `Submission for the round of ${round}` },
    { type: "table", table },
    { type: "list", items: [...first, ...notes, ...new Set(omitted)] },
    { type: "paragraph", text: saving },
  ];
}

/** A forecast's view, with the hub's file as its table and an account of that file. */
export function submissionView({ result, table }: HubForecast, isSaved: boolean): View {
  const { page, summary = page, charts } = forecastView(result);
  const extended = (own: Page): Page => ({
    ...own,
    blocks: [...own.blocks, ...submissionBlocks(result.submission, isSaved)],
  });
  return { page: () => extended(page()), summary: () => extended(summary()), charts, table: () => table };
}
