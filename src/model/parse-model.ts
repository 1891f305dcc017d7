import { checkModel } from "./check-model.ts";
import type { Model } from "./model.ts";
import { readDocument } from "./read-document.ts";

/**
 * Reads and checks a model file, in YAML or JSON. A fault is an `InputError` with its line and column.
 *
 * @example parseModel("compartments: { A: 100 }\nflows: { decay: { from: A, after: exponential(5) } }");
 */
export function parseModel(text: string): Model {
  return readDocument(text, checkModel);
}
