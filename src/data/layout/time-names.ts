import { saysAnyTime } from "./time-words.ts";
import { measureOf, saysAverage, saysRate, saysWindow } from "./vocabulary.ts";

/** A name that speaks of time, and not of a count per unit of it, such as "cases this week". */
export function namesTime(name: string, test = saysAnyTime): boolean {
  return test(name) && measureOf(name) === undefined && !saysRate(name) && !saysAverage(name) && !saysWindow(name);
}
