import type { Dropped, Graph } from "./graph.ts";

/** A node's name in its file. A plain whole number is kept as a number, which is far smaller than its text. */
export type Label = string | number;

/** Contact c joins `ends[2c]` and `ends[2c + 1]` at `times[c]`. Times written as dates are in seconds. */
export interface TimedContacts {
  times: Float64Array;
  ends: Int32Array;
  /** 1 unless the file says otherwise. */
  weights: Float64Array;
}

/** A graph read from a file. In a timed contact list, an edge's weight is the total of its pair's contacts. */
export interface ContactGraph extends Graph {
  labels: Label[];
  /** Where a file gives its nodes both names and ids, the names are the labels, and these are the ids. */
  identifiers?: Label[];
  contacts?: TimedContacts;
  dropped: Dropped;
  /** How the file was understood. */
  decisions: string[];
  warnings: string[];
}
