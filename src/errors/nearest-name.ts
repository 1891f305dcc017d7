const LONGEST_COMPARED = 80;
const MOST_LISTED = 12;

/** Edits between two texts, where swapping two neighbours is one edit (optimal string alignment). */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The candidate that `name` is most likely a slip for, if any is close. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase().slice(0, LONGEST_COMPARED);
  let best: string | undefined;
  let least = Math.max(1, Math.floor(wanted.length / 2)) + 0.5;
  for (const candidate of candidates) {
    const other = candidate.toLowerCase().slice(0, LONGEST_COMPARED);
    const partOf = Math.min(wanted.length, other.length) >= 4 && (other.includes(wanted) || wanted.includes(other));
    const distance = Math.min(editDistance(wanted, other), partOf ? 2.25 : Infinity);
    // "H" is one edit from "S", and has nothing in common with it.
    if (distance < Math.min(least, Math.max(wanted.length, other.length))) [best, least] = [candidate, distance];
  }
  return best;
}

/** Whether a name is so like another that it can hardly mean anything else. Stricter than `nearestName`. */
export function isSlipFor(name: string, other: string): boolean {
  const [a, b] = [name, other].map((text) => text.toLowerCase().slice(0, LONGEST_COMPARED));
  return editDistance(a, b) <= Math.min(2, Math.floor(Math.max(a.length, b.length) / 4));
}

/** The remedy for an unknown name: `Did you mean "x"?`, or else the choices. */
export function suggestName(name: string, candidates: Iterable<string>): string {
  const all = [...candidates];
  const nearest = nearestName(name, all);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  if (all.length === 0) return "There are none to choose from.";
  const rest = all.length > MOST_LISTED ? ` and ${all.length - MOST_LISTED} more` : "";
  return `Choose from: ${all.slice(0, MOST_LISTED).join(", ")}${rest}.`;
}
