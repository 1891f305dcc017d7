import { wordsOf } from "../names.ts";
import type { DataKind } from "../series.ts";
import { saysDate, saysTime, saysWeek } from "./time-words.ts";
import { anyOf, oneOf } from "./word-tests.ts";

/** What is counted. These four can be asked for by name in any file. */
export type Measure = "cases" | "deaths" | "recovered" | "active";

const measures: [Measure | "other", (name: string) => boolean][] = [
  [
    "deaths",
    anyOf(`*death* dead died deceased fatal* mort morts mortes mortality muert* *todesf* verstorben* gestorben* deces dc
      decedut* decessi fallecid* defuncion* *obito* overled* avlidna zgon* umrti *死亡* *사망* смерт* умер*`),
  ],
  [
    "recovered",
    anyOf("*recover* cured discharged healed genes* guarit* dimessi gueris recupera* curados *治愈* выздоров*"),
  ],
  [
    "active",
    anyOf(
      "activ[eo] activ[eo]s actifs aktiv* attual* ativos prevalence in_bed infectious infectives current*_(cases|infected|positive)",
    ),
  ],
  [
    "other",
    anyOf(`tests tested testing testati tamponi negativ* pending vaccin* dose* impf* *hosp* osped* admi* icu uci rea
      ventilat* intensiv* ricoverati patients providers specimens contacts convalescent susceptible* exposed`),
  ],
  [
    "cases",
    anyOf(`*cases case confirm* conf positive positives positiv[io] positivos positifs pos infected infections? incidence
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

const saysCumulative = anyOf(
  `cum cumul* kum kumul* acumul* accumul* acum running to_date so_far cumcases *累计* *累計* *累積* *누적*`,
);
const saysNew =
  anyOf(`new newly newcases daily weekly monthly incidence incident increase increment change diff* delta today onsets?
  admissions neu neue[nr]? neu(erkrank|infek)* nuov[io] nuev[oa]s nov[oa]s nouve* nieuwe nowe variazione ingressi *新增* *新規* *신규* нов*`);
const saysCurrent =
  anyOf(`current* active activos actifs aktiv* attual* ativos prevalen* in_bed in_hospital in_icu occup* census
  convalescent susceptibles? infectious infectives isolat* (icu|hosp)_patients`);
const namesNewPlace =
  anyOf(`new_(york|jersey|mexico|hampshire|england|orleans|zealand|guinea|caledonia|south|brunswick|delhi)
  nova_scotia nuevo_leon nouvelle_aquitaine`);
const isCompartment = oneOf("s e i r");

/** The kind of count that a name states outright. */
export function statedKind(name: string): DataKind | undefined {
  if (saysCumulative(name)) return "cumulative";
  if (saysNew(name) && !namesNewPlace(name)) return "incidence";
  return saysCurrent(name) || isCompartment(name) ? "prevalence" : undefined;
}

/** "Total" may be a total over time, or over groups. */
export const saysTotal = anyOf("total* tot gesamt* insgesamt totaal всего");
export const saysCount = anyOf(
  "counts? n number num nb value values obs_value anzahl aantal nombre numero valor valore wert freq* total y",
);
export const saysRate =
  anyOf(`rates? ratio percent* pct proportion share per_(100|1000|million|thousand|hundred|capita|cent|1m)* 100_?(k|000)*
  *inzidenz anteil taux tasa tasso taxa positivity index reproduction reproduktion*`);
export const saysAverage = anyOf("smooth* avg average mean rolling moving ma_?\\d+ \\d+_dma media moyenne *mittel*");
export const saysWindow = anyOf(
  "(7|14|28|seven)_(d|days?|tagen?|jours|dias|giorni) last_?(7|14|28) biweekly rolling_sum",
);
export const saysPart =
  anyOf(`lower upper low high ci ug og min max sd se probable suspected suspect prob imported local male female
  men women age* ohne without previous* prior reinfection*`);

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
export const saysCoordinate = anyOf("lat lon long lng latitud* longitud*");
export const isPopulation =
  oneOf(`(total_|estimated_)?(population|pop|popn)(_data|_size|_total|_estimate)?(_\\d{4})? einwohner(zahl)?
  bevolkerung poblacion popolazione populacao(_tcu_2019)? inhabitants residents habitantes inwoners`);
export const saysCode = anyOf(
  "*code codes cod codice codigo iso iso_?[23] fips id uid geo_id nuts* ags abbr* sigla code3 ibge lknr",
);

/** From the widest kind of place to the narrowest. */
export const placeLevels = { continent: 0, country: 1, province: 2, county: 3, town: 4 } as const;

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
export const saysIndicator = anyOf("indicator* indikator metric* variable measure series statistic datatype");
export const saysSusceptible = anyOf("susceptibles?");
