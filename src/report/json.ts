const MOST_NAMED = 3;

/** A copy in which typed arrays are arrays. The paths of numbers that JSON cannot hold are added to `unwritable`. */
function plain(value: unknown, path: string, unwritable: Set<string>): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) unwritable.add(path);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Array.from(value as ArrayLike<unknown>, (item) => plain(item, path, unwritable));
  const entries = Object.entries(value);
  return Object.fromEntries(
    entries.map(([key, item]) => [key, plain(item, path ? `${path}.${key}` : key, unwritable)]),
  );
}

/**
 * A result as one JSON object, always with `warnings`. Typed arrays become arrays, and a number that is infinite or
 * undefined becomes null; if the result gives no warning of its own, one names it.
 */
export function resultToJson(result: object): string {
  const unwritable = new Set<string>();
  const copy = plain(result, "", unwritable) as { warnings?: string[] };
  copy.warnings ??= [];
  if (unwritable.size > 0 && copy.warnings.length === 0) {
    const names = [...unwritable].slice(0, MOST_NAMED).join(", ") + (unwritable.size > MOST_NAMED ? " and others" : "");
    copy.warnings.push(`Null stands for a value that is infinite or undefined in ${names}.`);
  }
  return `${JSON.stringify(copy)}\n`;
}
