import type { JSX } from "preact";
import { isJhuSeries, isPopulationLookup } from "../../../src/data/layout/file-names.ts";
import { FileButton } from "../../parts/files.tsx";
import type { Cases } from "../read-cases.ts";

/** The command finds JHU's table of populations beside the data, but a page sees only the files that it is given. */
export function LookupOffer({ cases, onFile }: { cases: Cases; onFile(file: File): void }): JSX.Element | null {
  const all = cases.series ? [cases.series] : (cases.regions ?? []);
  const names = all[0]?.sources.map(({ name }) => name) ?? [];
  if (!names.some(isJhuSeries) || names.some(isPopulationLookup) || all.some(({ population }) => population))
    return null;
  return (
    <div class="with-list">
      <p class="hint">
        For the population, open UID_ISO_FIPS_LookUp_Table.csv too. JHU keeps it beside this file, or one folder up.
      </p>
      <FileButton onFiles={([file]) => onFile(file)}>Open the lookup table</FileButton>
    </div>
  );
}
