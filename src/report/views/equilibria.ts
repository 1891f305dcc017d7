import type { Equilibria } from "../../solve/equilibria.ts";
import type { Table, View } from "../page.ts";
import { R0Facts } from "./reproduction.ts";

export function equilibriaView({
  model,
  R0,
  hostToHostR0,
  growthRate,
  generationTime,
  equilibria,
  warnings,
}: Equilibria): View {
  const verdict = (stable: boolean | null): string => (stable === null ? "unknown" : stable ? "stable" : "unstable");
  const table: Table = {
    columns: ["Equilibrium", "Stability", ...Object.keys(equilibria[0]?.states ?? {})],
    rows: equilibria.map(({ kind, stable, states }) => [kind, verdict(stable), ...Object.values(states)]),
  };
  return {
    page: () => ({
      title: `Equilibria of ${model}`,
      blocks: [
        { type: "cautions", items: warnings },
        {
          type: "facts",
          items: [
            ...R0Facts({ R0, hostToHostR0 }),
            ["Mean generation time", generationTime],
            ["Growth rate", growthRate],
          ],
        },
        equilibria.length > 0 ? { type: "table", table } : { type: "paragraph", text: "No steady state was found." },
        {
          type: "list",
          items: equilibria.map(
            ({ kind, stable, method }) =>
              `The ${kind} state is ${stable === null ? "of unknown stability" : verdict(stable)}. ${method}`,
          ),
        },
      ],
    }),
    table: () => table,
  };
}
