// What the words in a line list say of a case's outcome.
import { measureOf } from "../../data/layout/vocabulary.ts";
import { anyOf, oneOf } from "../../data/layout/word-tests.ts";
import { wordsOf } from "../../data/names.ts";
import { isMissing } from "../../data/table/numbers.ts";
import { cellText, type Cell } from "../../data/table/rows.ts";
import { saysAdmission, saysDeath } from "../durations/line-list.ts";
import type { Outcome } from "./result.ts";

/** Whether the outcome happened, never will, has not so far, or is not written down. */
export type Status = "yes" | "never" | "not-yet" | "unknown";

export const isYes = oneOf("1 1_0 y yes true t ja si sim oui");
export const isNo = oneOf("0 0_0 n no false f nein non nao nee");
const NEGATION = /(?:^| )(?:no|not|non|never|nicht|nao|niet|pas|didn t) (.+)/;

const saysDied = anyOf(`die dies expired exp doa bid rip r_i_p passed_(away|on) perished succumbed demise* killed lethal
  exitus deced* dcd morte morto morta morti morreu falec* fallec* defun* difunt* deceso tot tod verstorb* overleden dood
  avliden dod dode zmarl* zemrel* meninggal vefat olum скончал* 死去 وفاة متوف*`);
const saysAlive = anyOf("alive living surviv* vivant* viv[oa]s? lebt lebend* uberleb* levend sobreviv* 生存 存活 жив*");
const saysOver =
  anyOf(`recover* surviv* released cura cure curad* resolved home discharge* well convalesc* gueri* retabli*
  sortie? alta sanad* dimess* entlassen geheilt hersteld genezen ontslagen sembuh wyzdrow* 退院 回復 出院 완치 выписан*`);
const saysInCare = anyOf(
  "inpatient* in_patient icu itu uci uti intensive ward ventilat* internad* stationar* opgenomen",
);
const saysAtHome = anyOf(
  "outpatient* out_patient ambula* home community casa domicil* isolat* aislam* isolam* quarantin*",
);
const saysIll = anyOf(`ill sick active activo ativo ongoing open still stable critical severe serious moderate mild leve
  moderado grave improv* *symptomatic *sintomatic* treatment tratam* traitement behandlung care observation monitor* recovering
  censored confirmed probable suspected`);
const saysUnknown =
  anyOf(`unknown unk missing pending lost ltfu undetermined unspecified investigation transfer* referred
  absconded [dl]?ama against_medical_advice unbekannt inconnu* desconocid* ignorad* sconosciut* onbekend
  (no|not|non)_(known|recorded|stated|reported|available|specified|data|info*|outcome|noto|renseigne)`);

/** A name under which "yes" would mean that the case lived. */
export const saysSurvival = (name: string): boolean => (saysAlive(name) || saysOver(name)) && !saysDeath(name);

/** "DC" is short for deceased in French, and for discharged in English. */
const isDeath = (text: string): boolean => (saysDeath(text) || saysDied(text)) && !/^d\W?c$/i.test(text);

function plainStatus(text: string, outcome: Outcome): Status | undefined {
  if (outcome === "admission") {
    if (saysAdmission(text) || saysInCare(text)) return "yes";
    return saysAtHome(text) ? "not-yet" : undefined;
  }
  if (isDeath(text)) return "yes";
  if (measureOf(text) === "recovered" || saysOver(text)) return "never";
  return [saysAlive, saysAdmission, saysInCare, saysAtHome, saysIll].some((says) => says(text)) ? "not-yet" : undefined;
}

/** What a cell says of an outcome. Undefined for a word or a code that is not known. */
export function statusOf(cell: Cell, outcome: Outcome, missing?: string[]): Status | undefined {
  const text = cellText(cell);
  if (isMissing(text, missing)) return "unknown";
  // In "No, alive" the first word is an answer, and no denial.
  const [answer] = text.split(/[,;:(]| [-–] /);
  if (isNo(answer) || isYes(answer)) return isYes(answer) ? "yes" : "not-yet";
  const words = wordsOf(text);
  const denial = NEGATION.exec(words);
  const stated = plainStatus(denial ? words.slice(0, denial.index) : text, outcome);
  if (stated === "yes") return stated;
  if (saysUnknown(text)) return stated ?? "unknown";
  if (!denial || stated) return stated;
  if (outcome === "death" && saysAlive(denial[1])) return "yes";
  return plainStatus(denial[1], outcome) && "not-yet";
}
