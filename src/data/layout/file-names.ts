const DATA_FILE = /\.(csv|tsv|txt|dat|json|jsonl|ndjson|xlsx|parquet)(\.gz)?$/i;

/** A file's name without its folders. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** Whether a file of a folder or an archive may hold a table. */
export function isDataFile(path: string): boolean {
  return DATA_FILE.test(path) && !/^(\.|~\$|readme|licen[cs]e)/i.test(baseName(path));
}

/** Whether a file is named as one of JHU CSSE's time series. */
export function isJhuSeries(path: string): boolean {
  return /^time_series_(covid19|19-covid|2019-ncov)[-_](confirmed|deaths|recovered)/i.test(baseName(path));
}

/** Whether a file is named as JHU CSSE's table of populations. */
export function isPopulationLookup(path: string): boolean {
  return /^UID_ISO_FIPS_LookUp_Table/i.test(baseName(path));
}
