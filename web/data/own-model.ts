import { InputError } from "../../src/errors/input-error.ts";
import type { Model } from "../../src/model/model.ts";
import { parseModel } from "../../src/model/parse-model.ts";

/** The model in the Model view's editor. */
export function readOwnModel({ text }: { text: string }): Model {
  try {
    return parseModel(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Your model has a fault. ${error.text}`, error.place) : error;
  }
}
