import type { Subject } from "../subject.ts";
import { networkSubject, type NetworkSweepSubject } from "./network.ts";

/** What a sweep repeats. Plain data, so that it can go to threads and workers. */
export type SubjectOptions = NetworkSweepSubject;

export function subjectOf(options: SubjectOptions, seed: number): Subject {
  return networkSubject(options, seed);
}
