import { inspectData, type DataInspection } from "../../src/data/read-series.ts";
import { dataOptionsOf, type ReadRequest } from "./request.ts";

export function readCases({ files, reading }: ReadRequest): Promise<DataInspection> {
  return inspectData(files, dataOptionsOf(reading));
}
