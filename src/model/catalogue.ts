import { checkChoice } from "../errors/checks.ts";
import { catalogueFiles } from "./catalogue.generated.ts";
import { checkModel } from "./check-model.ts";
import { Entry } from "./document-entry.ts";
import type { Model } from "./model.ts";

const checked = new Map<string, Model>();

/** The names of the built-in models. */
export function builtinModelNames(): string[] {
  return Object.keys(catalogueFiles);
}

/** The file of a built-in model, to start one's own from. */
export function builtinModelText(name: string): string {
  return catalogueFiles[checkChoice("model", name, builtinModelNames())].text;
}

/** A built-in model, such as "sir" or "sir-delay". */
export function builtinModel(name: string): Model {
  let model = checked.get(name);
  if (!model) {
    const { json } = catalogueFiles[checkChoice("model", name, builtinModelNames())];
    checked.set(name, (model = checkModel(new Entry(JSON.parse(json)))));
  }
  return model;
}
