import { existsSync } from "node:fs";
import { InputError } from "../errors/input-error.ts";
import { suggestName } from "../errors/nearest-name.ts";
import { builtinModel, builtinModelNames } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";

const inFile = (location: string, { text, place }: InputError): InputError =>
  new InputError(`${location}: ${text}`, place);

/** Reads a small text file, in any encoding, and hands it to a parser. A fault is reported with the file's name. */
export async function loadDocument<Parsed>(location: string, parse: (text: string) => Parsed): Promise<Parsed> {
  const [{ openFile }, { readText }] = await Promise.all([
    import("../node/sources.ts"),
    import("../data/bytes/text.ts"),
  ]);
  const text = await readText(await openFile(location));
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof InputError ? inFile(location, error) : error;
  }
}

/** Each model that the command has loaded, with its file if it has one. */
const loaded: { model: Model; file?: { location: string; text: string } }[] = [];

/** Gives a fault in a model's values its file, line and column. Of several models, it cannot be told whose it is. */
export async function placeInModelFile(error: unknown): Promise<unknown> {
  const [{ model, file } = {}, other] = loaded;
  if (!model || !file || other) return error;
  const placed = (await import("../model/place-fault.ts")).placeFault(error, file.text, model);
  return placed !== error && placed instanceof InputError ? inFile(file.location, placed) : error;
}

/** A catalogue name, or else a model file. */
export async function loadModel(nameOrPath: string): Promise<Model> {
  const names = builtinModelNames();
  if (names.includes(nameOrPath)) {
    const model = builtinModel(nameOrPath);
    loaded.push({ model });
    return model;
  }
  if (!/[./\\]|^-$/.test(nameOrPath) && !existsSync(nameOrPath)) {
    throw new InputError(
      `"${nameOrPath}" is neither a built-in model nor a file. ${suggestName(nameOrPath, names)} \`epikin models\` lists them all.`,
    );
  }
  const { parseModel } = await import("../model/parse-model.ts");
  return loadDocument(nameOrPath, (text) => {
    const model = parseModel(text);
    loaded.push({ model, file: { location: nameOrPath, text } });
    return model;
  });
}
