import type { Origin } from "../parts/origin.tsx";
import { listValues } from "../parts/saved-figure.ts";
import type { Comparison } from "./comparison.ts";
import { notesOn } from "./remarks.ts";
import { measureTexts } from "./scenario-file.ts";

/** Each model that is drawn, with the values that its run had and what must be read beside it. */
export function comparisonOrigin(comparison: Comparison, commands: string[]): Origin {
  const { input, curves } = comparison;
  const drawn = curves.flatMap(({ name, dials, solved }, place) => {
    const values = listValues(Object.fromEntries(dials.map((dial) => [dial.name, dial.value])));
    const source = input.curves[place].fit?.source;
    const words = [source && `Fitted to ${source}.`, values && `${values}.`, ...notesOn(comparison, place)];
    return solved ? [[name, words.filter(Boolean).join(" ").replace(/\.$/, "")] as const] : [];
  });
  const file = curves.find(({ recipe }) => recipe)?.recipe?.file;
  const measures = file && measureTexts(file).join(", ");
  return {
    subject: drawn.map(([name]) => name),
    facts: { ...Object.fromEntries(drawn), Measures: measures || undefined },
    commands,
  };
}
