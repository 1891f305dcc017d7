import { readFileSync } from "node:fs";

/** Values computed independently with SciPy, mpmath and EpiEstim. */
export function reference(name: string) {
  return JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), "utf8"));
}
