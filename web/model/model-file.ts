import { InputError } from "../../src/errors/input-error.ts";

const LARGEST_FILE = 200_000;

/** As the editor holds it. Places in the text count from this. */
export const withPlainLines = (text: string): string => text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");

/** The editor's text goes into the link, so a case file dropped here by mistake must not be taken. */
export async function readModelFile(file: File): Promise<string> {
  const { readText } = await import("../../src/data/bytes/text.ts");
  const text = file.size <= LARGEST_FILE ? await readText(file) : "";
  if (/compartments["']?\s*:/.test(text)) return withPlainLines(text);
  if (/^\W*scenarios["']?\s*:/m.test(text))
    throw new InputError(
      "It holds scenarios, and no model. Run it with epikin scenario, or add measures under Explore.",
    );
  throw new InputError(
    `A model file lists its "compartments", and is under ${LARGEST_FILE / 1000} kB. Case files go under Data.`,
  );
}
