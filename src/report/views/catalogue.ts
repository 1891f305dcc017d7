import type { Model } from "../../model/model.ts";
import type { Table, View } from "../page.ts";

export function catalogueView(models: readonly Model[]): View {
  const table: Table = {
    columns: ["Model", "What it assumes"],
    rows: models.map(({ name, description }) => [name, description ?? null]),
  };
  const hint = "`epikin models NAME` prints a model's file, with its parameters and their defaults.";
  return {
    page: () => ({
      title: "Built-in models",
      blocks: [
        { type: "table", table },
        { type: "paragraph", text: hint },
      ],
    }),
    table: () => table,
  };
}
