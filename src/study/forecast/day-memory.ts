import { firstDayOf, type Report } from "../../observe/reports.ts";

/** The first day that two sets of rows do not cover alike. */
function firstChange(rows: readonly Report[], others: readonly Report[]): number {
  const isSame = (a: Report, b?: Report): boolean => a.end === b?.end && a.days === b.days && a.count === b.count;
  const row = rows.findIndex((own, at) => !isSame(own, others[at]));
  const changed = [rows[row], others[row < 0 ? rows.length : row]];
  return Math.min(...changed.map((own) => (own ? firstDayOf(own) : Infinity)));
}

/** Remembers what is worked out for a day from the rows up to it. */
export class DayMemory {
  private readonly rows: readonly Report[];
  private readonly known = new Map<string, Map<number, unknown>>();

  /** What was worked out from an `earlier` copy of the rows is kept, for the days before the two differ. */
  constructor(rows: readonly Report[], earlier?: DayMemory) {
    this.rows = rows;
    const changed = earlier ? firstChange(rows, earlier.rows) : 0;
    for (const [name, byDay] of earlier?.known ?? [])
      this.known.set(name, new Map([...byDay].filter(([day]) => day < changed)));
  }

  /** Each `name` must always be given the same calculation. */
  of<Value>(name: string, compute: (day: number) => Value): (day: number) => Value {
    const known = this.known.get(name) ?? new Map<number, unknown>();
    this.known.set(name, known);
    return (day) => {
      if (!known.has(day)) known.set(day, compute(day));
      return known.get(day) as Value;
    };
  }
}
