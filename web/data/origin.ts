import type { Series } from "../../src/data/series.ts";
import { formatNumber } from "../../src/errors/wording.ts";
import type { Origin } from "../parts/origin.tsx";
import { ALL_REGIONS, type ReadRequest } from "./request.ts";

const MOST_NAMED = 3;

/** The files and the choices in a request, with the command that it stands for. `series` must be the one that it read. */
export function casesOrigin({ files, reading }: ReadRequest, command: string, series?: Series | null): Origin {
  const names = files.slice(0, MOST_NAMED).map(({ name }) => name);
  const region =
    series?.regionName ?? series?.region ?? (reading.region === ALL_REGIONS ? "all regions" : reading.region);
  const population = series?.population ?? reading.population;
  const others = files.length > MOST_NAMED ? ` and ${formatNumber(files.length - MOST_NAMED)} more` : "";
  return {
    subject: [files.length === 1 && names[0], region],
    facts: {
      [files.length === 1 ? "File" : "Files"]: names.join(", ") + others,
      Region: region,
      Column: series?.name ?? reading.column,
      Population: population !== undefined && formatNumber(population),
    },
    commands: [command],
  };
}
