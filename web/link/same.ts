const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

const entriesOf = (value: unknown): Map<string, unknown> => new Map(isRecord(value) ? Object.entries(value) : []);

/** Whether settings mean the same: keys may come in any order, and an empty record is as good as none. */
export function isSame(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  if (Array.isArray(first) && Array.isArray(second))
    return first.length === second.length && first.every((item, index) => isSame(item, second[index]));
  if (![first, second].every((each) => each === undefined || isRecord(each))) return false;
  const [ours, theirs] = [entriesOf(first), entriesOf(second)];
  return [...ours.keys(), ...theirs.keys()].every((key) => isSame(ours.get(key), theirs.get(key)));
}
