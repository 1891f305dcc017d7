// What is read, and the command that reads the same.
import { isJhuSeries } from "../../src/data/layout/file-names.ts";
import type { DataOptions } from "../../src/data/options.ts";
import { commandLine } from "../parts/command-line.ts";
import type { AnalysisSettings, ReadingSettings } from "./settings.ts";

export const ALL_REGIONS = "all";

export interface ReadRequest {
  files: File[];
  reading: ReadingSettings;
  /** A table of regions and their populations. */
  populations?: File;
  /** Columns to read beside the first. */
  further?: Pick<NonNullable<AnalysisSettings["further"]>[number], "column" | "kind">[];
}

export const dataOptionsOf = ({ reading, populations }: ReadRequest): DataOptions => ({ ...reading, populations });

/** A command on the request's data. It is told to read no other file, whatever lies beside these. */
export function dataCommand(name: string, request: ReadRequest, flags: Parameters<typeof commandLine>[2] = {}): string {
  const { files, reading, populations } = request;
  const names = files.map((file) => file.name);
  const [operand, source] = names.length > 1 ? [".", { only: names }] : [names[0], { noLookup: isJhuSeries(names[0]) }];
  return commandLine(name, [operand], { ...source, ...reading, populations: populations?.name, ...flags });
}

export const readCommand = (request: ReadRequest): string => dataCommand("read", request);
