import { InputError } from "../../src/errors/input-error.ts";
import type { ContactGraph } from "../../src/network/contact-graph.ts";
import { readGraph } from "../../src/network/files/read-graph.ts";
import { listOf } from "./experiment.ts";
import type { GraphReading } from "./settings.ts";
import { checkSize } from "./size.ts";

export async function openGraph({ file, reading }: { file: File; reading?: GraphReading }): Promise<ContactGraph> {
  try {
    const graph = await readGraph(file, { ...reading, columnRoles: listOf(reading?.columnRoles) });
    checkSize(graph);
    return graph;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file.name} was not opened. ${error.text}`) : error;
  }
}
