import { option } from "../errors/option.ts";
import { checkModel } from "./check-model.ts";
import { EntryError, type Entry } from "./document-entry.ts";
import type { Model } from "./model.ts";
import { readDocument } from "./read-document.ts";

const FILE_NAME = /[\p{L}\p{N}_./\\-]*[\p{L}\p{N}_-]\.(?:csv|tsv|txt|xlsx|parquet|json|ya?ml)\b/iu;

/** Where a faulty entry names another file, that is what its writer needs to hear of. */
function namesFile(root: Entry, { path }: EntryError): EntryError | undefined {
  const value = path.reduce<unknown>((held, step) => (held as Record<string, unknown> | null)?.[step], root.value);
  // A description may well mention a file.
  const texts = (typeof value === "object" && value !== null ? Object.entries(value) : [["", value]]).flatMap(
    ([key, text]) => (typeof text === "string" && key !== "description" ? text.slice(0, 300) : []),
  );
  const [file] = FILE_NAME.exec(texts.join(" ")) ?? [];
  if (file === undefined || path.length === 0) return undefined;
  const remedy = /^(groups|contacts|ages|patches|mixing|migration)$/.test(String(path[0]))
    ? `Write its numbers under "groups", or give such tables with ${option("contacts")} or ${option("patches")}.`
    : "Write what it holds here. Values over time can go in steps(…) or interpolate(…).";
  const at = typeof value === "string" ? value.indexOf(file) : "key";
  return new EntryError(`A model file stands alone, and cannot name another, such as "${file}". ${remedy}`, path, at);
}

/**
 * Reads and checks a model file, in YAML or JSON. A fault is an `InputError` with its line and column.
 *
 * @example parseModel("compartments: { A: 100 }\nflows: { decay: { from: A, after: exponential(5) } }");
 */
export function parseModel(text: string): Model {
  return readDocument(text, (root) => {
    try {
      return checkModel(root);
    } catch (error) {
      throw (error instanceof EntryError && namesFile(root, error)) || error;
    }
  });
}
