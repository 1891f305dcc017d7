// Which of a hospital model's flows or levels a column counts, from the words in its name.
import { separateWords } from "../data/layout/glued-words.ts";
import { measureOf } from "../data/layout/vocabulary.ts";
import { anyOf } from "../data/layout/word-tests.ts";
import type { Series } from "../data/series.ts";

const saysIntensive = anyOf("icu uci rea reanim* *intensiv* critical_care itu");
const saysWard = anyOf("wards? non_icu general_beds acute_beds ricoverati_con_sintomi normalstation*");
const saysHospital = anyOf(`*hosp* osped* adm admi[st]* beds? occup[ai][ne]* inpatients? ricover* ingres[os]* *aufnahme*
  *opname* krankenhaus* internad* internac*`);

/** The name that `seir-hospital` gives to what a series counts. Null if it is plainly something that the model lacks. */
export function meaningOf({ name = "", kind }: Pick<Series, "name" | "kind">): string | null {
  const [words, measure] = [separateWords(name), measureOf(name)];
  if (measure === "recovered") return null;
  if (measure === "deaths") return kind === "incidence" ? "deaths" : null;
  if (saysWard(words)) return kind === "incidence" ? null : "wardBeds";
  if (saysIntensive(words)) return kind === "incidence" ? null : "intensiveCare";
  if (saysHospital(words)) return kind === "incidence" ? "admissions" : "beds";
  return kind === "incidence" ? (measure === "other" ? null : "cases") : measure === undefined ? "beds" : null;
}
