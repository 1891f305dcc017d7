import type { Origin } from "../parts/origin.tsx";
import { listValues } from "../parts/saved-figure.ts";
import type { Compared } from "./compare-models.ts";

/** Each model that is drawn, with the values that its run had. */
export function comparisonOrigin(compared: Compared[]): Origin {
  const drawn = compared.filter(({ solved }) => solved);
  const valuesOf = ({ dials }: Compared): string =>
    listValues(Object.fromEntries(dials.map(({ name, value }) => [name, value])));
  return {
    subject: drawn.map(({ name }) => name),
    facts: Object.fromEntries(drawn.map((curve) => [curve.name, valuesOf(curve)])),
    commands: drawn.flatMap(({ solved }) => solved?.command ?? []),
  };
}
