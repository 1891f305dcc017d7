import { builtinModel } from "../../src/model/catalogue.ts";
import type { Model } from "../../src/model/model.ts";
import { EDITED_MODEL } from "../model/settings.ts";

/** A model as a command names it, with the file's text unless it is the catalogue's or the editor's first. */
export interface ModelSource {
  name: string;
  text?: string;
}

const MOST_KEPT = 16;
const parsed = new Map<string | undefined, Model>();

/** A text is parsed once, so that its compiled equations are kept. */
export async function openModel({ name, text }: ModelSource): Promise<Model> {
  if (name !== EDITED_MODEL && text === undefined) return builtinModel(name);
  const known = parsed.get(text);
  if (known) return known;
  const [{ parseModel }, { firstModelText }] = await Promise.all([
    import("../../src/model/parse-model.ts"),
    import("../model/first-model.ts"),
  ]);
  const model = parseModel(text ?? firstModelText);
  if (parsed.size >= MOST_KEPT) parsed.clear();
  parsed.set(text, model);
  return model;
}
