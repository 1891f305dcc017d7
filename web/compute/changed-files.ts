// A browser lets a page read a file only as it was when chosen. Once it is saved again, reading fails with an error
// that says nothing of why, and differs by browser and by the way of reading.

/** The files in a task's input. */
export function filesIn(input: unknown, depth = 3): File[] {
  if (input instanceof File) return [input];
  if (depth === 0 || typeof input !== "object" || input === null || ArrayBuffer.isView(input)) return [];
  return Object.values(input).flatMap((part) => filesIn(part, depth - 1));
}

/** The name of the first file that can no longer be read. */
export async function changedAmong(files: readonly File[]): Promise<string | undefined> {
  const reads = await Promise.allSettled(files.map((file) => file.slice(0, 1).arrayBuffer()));
  return files[reads.findIndex(({ status }) => status === "rejected")]?.name;
}

export function describeChange(name: string): string {
  return `${name} has been changed or moved since it was opened. Open it again: your settings are kept.`;
}
