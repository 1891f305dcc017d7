// What is read, and the command that reads the same.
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

/** A command on the request's data. Several files are given to it as their folder. */
export function dataCommand(name: string, request: ReadRequest, flags: Parameters<typeof commandLine>[2] = {}): string {
  const { files, reading, populations } = request;
  const operand = files.length === 1 ? files[0].name : ".";
  return commandLine(name, [operand], { ...reading, populations: populations?.name, ...flags });
}

export const readCommand = (request: ReadRequest): string => dataCommand("read", request);
