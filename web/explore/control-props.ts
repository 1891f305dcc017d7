import type { Explore } from "./settings.ts";
import type { Work } from "./use-comparison.ts";

/** What each part of the view is given. */
export interface ControlProps {
  explore: Explore;
  change(changes: Partial<Explore>): void;
  work: Work;
}
