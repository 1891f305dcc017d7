import { wordsOf } from "../names.ts";
import type { DataKind } from "../series.ts";
import { saysDate, saysTime, saysWeek } from "./time-words.ts";
import { separateWords } from "./glued-words.ts";
import { anyOf, oneOf } from "./word-tests.ts";

/** What is counted. These four can be asked for by name in any file. */
export type Measure = "cases" | "deaths" | "recovered" | "active";

/** As `anyOf`, for the name of a count, whose words may be run together. */
function countWords(words: string): (name: string) => boolean {
  const test = anyOf(words);
  return (name) => test(separateWords(name));
}

const ILL_NOW = `activ[eo]s?(?!\\s(tb|tuberc|surveil)) actifs aktiv(e[nr]?)? attual* ativos prevalen* in_bed infectives
  infectious(?=$|\\s(people|persons|individuals|cases|count|now|pop))`;

const measures: [Measure | "other", (name: string) => boolean][] = [
  [
    "deaths",
    countWords(`*death* dead died deceased fatal* mort morts mortes mortality muert* *todesf* verstorben* gestorben* deces dc
      decedut* decessi fallecid* defuncion* *obito* overled* avlidna zgon* umrti *死亡* *사망* смерт* умер*`),
  ],
  [
    "recovered",
    countWords("*recover* cured discharged healed genes* guarit* dimessi gueris recupera* curados *治愈* выздоров*"),
  ],
  ["active", countWords(`${ILL_NOW} current(ly)?_(cases|infected|positive)`)],
  [
    "other",
    countWords(`tests tested testing testati tamponi negativ* pending vaccin* dose* impf* *hosp* osped* adm admi[st]* beds occup[ai][ne]* (in|out)patients? sites pats icu uci rea
      ventilat* intensiv* ricoverati patients providers specimens spec samples contacts convalescent susceptible* exposed`),
  ],
  [
    "cases",
    countWords(`*cases case confirm* conf positive positives positiv[io] positivos positifs pos infected infections? incidence
      onsets notifications ili ilitotal *falle *faelle fall fallzahl* *erkrank* *infektion* *infizierte cas casi casos?
      contagi* gevallen besmettingen przypad* zakaz* nakazen* *确诊* *病例* *感染者* *陽性者* *확진* случа* заболе*`),
  ],
];

export function measureOf(name: string): Measure | "other" | undefined {
  return measures.find(([, test]) => test(name))?.[0];
}

const askedMeasures: Record<string, Measure> = {
  cases: "cases",
  confirmed: "cases",
  deaths: "deaths",
  recovered: "recovered",
  active: "active",
};

/** The measure that `--column` asks for by meaning, if it does. */
export function askedMeasure(column: string | undefined): Measure | undefined {
  const word = wordsOf(column ?? "cases");
  return Object.hasOwn(askedMeasures, word) ? askedMeasures[word] : undefined;
}

const saysCumulative = countWords(
  `cum cumul* kum kumul* acumul* accumul* acum running(?!\\s(av|mean)) to_date ytd since(?!\\s(yesterday|last|prev)) so_far *累计* *累計* *累積* *누적*`,
);
const saysNew =
  countWords(`new newly neu neue[nr]? neu(erkrank|infek|aufn)* nuov[io] nuev[oa]s nov[oa]s nouve* nieuwe nowe
  (current|this|aktuelle)_(day|week|month|woche) *新增* *新規* *신규* нов*`);
const saysEvents =
  countWords(`inc incid incidence incident increase increment change diff* delta onsets? admissions? adm admitted
  discharge[sd]? variazione ingressi`);
const saysCurrent =
  countWords(`${ILL_NOW} current* aktuell* actuel* total_in(?=$|\\s(icu|hosp|resp|ecmo|care)) in_hospital in_icu occup* occ census beds inpatients? hospital_cases
  convalescent susceptibles? isolat(ed|ion|i|amento) (icu|hosp|hospital|hospitali[sz]ed)_(patients|pats)
  patients_hospitali[sz]ed on_(ventilat|oxygen|mechanical)* *belegung belegt* *bezetting ocupa*`);
const saysPeriod = countWords("daily weekly monthly today wk (by|per)_(day|week|month)");
const namesNewPlace =
  anyOf(`new_(york|jersey|mexico|hampshire|england|orleans|zealand|guinea|caledonia|south|brunswick|delhi)
  nova_scotia nuevo_leon nouvelle_aquitaine`);

/** What a name says of its kind. "Daily" is said of anything that is reported each day, so that claim is not firm. */
export function claimedKind(name: string): { kind: DataKind; isFirm: boolean } | undefined {
  if (saysCumulative(name)) return { kind: "cumulative", isFirm: true };
  if (saysNew(name) && !namesNewPlace(name)) return { kind: "incidence", isFirm: true };
  if (saysEvents(name)) return { kind: "incidence", isFirm: !saysTotal(name) };
  if (saysCurrent(name)) return { kind: "prevalence", isFirm: true };
  return saysPeriod(name) ? { kind: "incidence", isFirm: false } : undefined;
}

export const statedKind = (name: string): DataKind | undefined => claimedKind(name)?.kind;
/** People in a state, who may be those who entered it or those who are in it. */
export const saysHeld = (name: string): boolean =>
  !saysEvents(name) &&
  /hosp|osped|\b(icu|uci|rea)\b|ventilat|intensiv|ricoverat|patients|quarantin/.test(separateWords(name));
export const saysAdmissions = countWords("adm admissions? (inc|new)_(\\S+\\s)?hosp*");
export const saysBeds = countWords("beds");
/** A place of care, or its patients, with no word of whether they are new. */
export const namesPatients = oneOf("icu uci itu (in_)?(intensive|critical)_care wards? hospital hospitali[sz]ed");
export const isCompartment = oneOf("s e i r");

/** "Total" may be a total over time, or over groups. */
export const saysTotal = countWords("total* tot gesamt* insgesamt totaal всего");
const COUNT =
  "counts? n number num nb value values observations? entries anzahl aantal nombre numero valor valore wert freq* total y";
export const saysCount = countWords(COUNT);
const OBSERVED = "observed reported actual notified";
const saysObserved = anyOf(OBSERVED);
const isCountWord = oneOf(
  `${COUNT} obs ${OBSERVED} metric data of current this day week new daily weekly monthly today inc incident`,
);
/** A name such as "daily_count" or "metric_value", which does not say what it counts. "num_sites" is not one. */
export const isBareCount = (name: string): boolean =>
  (saysCount(name) || saysObserved(name) || statedKind(name) === "incidence") &&
  separateWords(name).split(" ").every(isCountWord);
export const saysRate =
  countWords(`rates? ratio percent* perc pct prop proportion share fraction per_(10|million|thousand|hundred|capita|cent|1m|pop)*
  (100_?(k|000)|10_?000|100k)* inc_100 *inzidenz inz anteil taux tx_(incid|pos)* tasa tasso taxa positivity index reproduction reproduktion*`);
/** In some files a count, and in others a rate. */
export const saysIncidence = anyOf("incidence incidencia incidenza incidentie");
export const saysAverage = countWords(
  "smooth* avg ave average mean median rolling moving trailing m[am]_?\\d+ \\d+_dma media moyenne movel movil liss* gemiddeld* *mittel*",
);
export const saysWindow = countWords(
  "(7|14|28|seven)_(d|j|t|days?|tagen?|jours|dias|giorni) last_?(7|14|28) sum_(7|14|28) biweekly rolling_sum",
);
export const saysDifference = countWords(
  "change chg diff* delta variation variazione variacion veranderung* evolution growth vs versus wow",
);
const saysWeekly = countWords("weekly wk (by|per|this|last|past)_week");
/** The days that each value covers, where the name says so. */
export function daysCovered(name: string): number | undefined {
  if (saysAverage(name)) return undefined;
  if (saysWindow(name)) return /28/.test(name) ? 28 : /14|biweekly/i.test(name) ? 14 : 7;
  return saysWeekly(name) && statedKind(name) === "incidence" ? 7 : undefined;
}
/** What a model gives, or another time gave, to compare the count with. */
export const saysComparison =
  anyOf(`expected predict* forecast* nowcast* project* fit fitted modell?ed estimat* est baseline excess
  upper lower [ul]cl historic* (last|prev|previous|prior)_(year|season) (prev|previous|prior)_week`);
/** A grade or a code, which may be written as a number. */
export const saysLevel = anyOf(`levels? activity intensity spread impact category class classification code status trend
  flag alert warning grade score rank tier threshold baseline nivel niveau livello *stufe`);
export const saysPart =
  anyOf(`lower upper low high up ci stderr ug og min max sd se probable suspected suspect prob imported local male female
  men women age* ohne without previous* prior reinfection*`);

const saysAbroad = anyOf(
  "import imports imported importe[es]* importad* importat* importiert* travel_(related|associated)",
);
const saysHome = anyOf(`local locals locales? locally lokal* domestic indigenous autochthon* autochton* autocton*
  (non|not)_imported`);
export const saysLocal = (name: string): boolean => saysHome(name) && !/local.?(auth|gov|area|health)/i.test(name);
export const saysImported = (name: string): boolean => saysAbroad(name) && !saysHome(name);
export const saysAll = anyOf("all overall combined");

export const saysIdentifier = anyOf(
  "id ids uid uuid identifier index idx row rownames unnamed objectid fid serial nr record",
);
export const isCaseNumber = oneOf(
  "case (case|patient|person|subject)_(id|no|nr|num|number|code) patient person subject no",
);
export const saysPersonal = anyOf(
  "age sex gender outcome name patient person alter geschlecht edad sexo eta sesso idade occupation",
);
export const saysStratum = anyOf(
  "age* sex* gender *alter* geschlecht edad eta sesso idade race ethnic* cl_age* group stratum",
);
export const saysAge = anyOf(
  "ages? age_(group|grp|gp|band|class|cat|range|bracket)* alter alters* edad eta idade etari[ao] cl_age* leeftijd*",
);
export const saysGroup = anyOf("*group *groups *grp *band *gruppe stratum strata age_(class|cat|range|bracket)*");
export const saysCoordinate = anyOf("lat lon long lng latitud* longitud*");
export const isPopulation =
  oneOf(`(total_|estimated_)?(population|pop|popn)(_data|_size|_total|_estimate)?(_\\d{4})? einwohner(zahl)?
  bevolkerung poblacion popolazione populacao(_tcu_2019)? inhabitants residents habitantes inwoners`);
export const saysCode = anyOf(
  "*code codes cod codice codigo iso iso_?[23] fips id uid geo_id nuts* ags abbr* sigla code3 ibge lknr",
);

/** From the widest kind of place to the narrowest. A group that is read as a region, such as an age, spans them all. */
export const placeLevels = { group: -1, continent: 0, country: 1, province: 2, county: 3, town: 4 } as const;

const places: [number, (name: string) => boolean][] = [
  [placeLevels.continent, anyOf("continent* who_region whoregion world_region")],
  [placeLevels.town, anyOf("city town municip* commune comune gemeinde gemeente combined_key zip* postcode")],
  [
    placeLevels.county,
    anyOf("county admin_?2 district *kreis* lknr provincia departement dep fips borough subregion_?2 ltla utla"),
  ],
  [
    placeLevels.country,
    anyOf("countr* nation pais pays paese land staat stato iso iso_?[23] geo_id code3 location entity *国家* страна"),
  ],
  [
    placeLevels.province,
    anyOf(`province* states? region* regiao *bundesland ccaa comunidad estado uf canton* kanton prefecture area* place geo geography
      jurisdiction territory admin_?1 subregion* prname provincie reg *地区* *省* *都道府県* регион`),
  ],
];

/** How narrow a kind of place a column names, or undefined if it names none. */
export function placeLevel(name: string): number | undefined {
  if (/(^| )(type|level|tipo|week|year|date|weekstartdate)( |$)/.test(wordsOf(name))) return undefined;
  return places.find(([, test]) => test(name))?.[0];
}

/** The label of a row that adds up the others. */
export const isTotalLabel =
  oneOf(`(grand_|sub_|running_)?totals?(_(cases|general|all|count|\\d{4}))? sum summe gesamt(summe)? insgesamt
  totale totaal totales suma somme итого всего 合计 合計 总计 총계 합계`);
export const isSummaryLabel = oneOf("average mean median max(imum)? min(imum)? mittelwert durchschnitt overall");
/** The label of a group that holds all the others. */
export const isAllLabel =
  oneOf(`all all_(ages?|age_groups|sexes|persons|people|regions|areas|groups|races|cases) both(_sexes)? overall persons
  alle tous todos todas tutti ambos national nationwide world global 00\\+`);

export function isKnownHeading(name: string): boolean {
  return [saysDate, saysWeek, saysTime, measureOf, placeLevel].some((test) => (test(name) ?? false) !== false);
}

export const isBareCode = oneOf("code abbr abbreviation short_name");
export const isPersonName = oneOf("(first_|last_|full_|patient_)?name surname initials");
export const isStratumName = oneOf("age age_(group|class|band)(_id)? sex(_id)? gender cl_age90 sexe");
export const saysIndicator = anyOf(
  "indicator* indikator metric* variable measure series statistic datatype target signal",
);
/** A label that says what the file is about, and not what a row counts. */
export const saysSubject = anyOf(
  "*theme topic diseases? pathogen condition source notes? comments? department program*",
);
export const saysSusceptible = anyOf("susceptibles?");
