import { anyOf, oneOf } from "./word-tests.ts";

export const saysDate = anyOf(
  `dates? *datum* date(rep|time|of|onset)* *date fecha* data data(ini|fim)* dia jour giorno timestamp ddmm(yy)?yy mmdd(yy)?yy (yy)?yymmdd
  *日期* *日付* *年月日* *날짜* *일자* дата`,
);
export const saysWeek =
  anyOf(`*week weeks wk kw *woche *semaine *semana *settimana vecka uke uge viikko tydzien tyden sem
  week(num|no|nr|code|start|end(ing|ed)|begin|commenc)* semepi* (yr|year|epi)wk (iso|mmwr)?yw (yy)?yyww недел* *周次* 週 주차`);
export const saysMonth = anyOf("*month months *monat mois mes anomes mese maand (yy)?yymm yrmo месяц 月 월");
export const saysYear = anyOf("*year yr *jahr annee ano anno jaar yyyy год 年 년");
export const saysDay = anyOf("day *tag jour dia giorno dag dd день 日 일");
export const isDayName = oneOf("day tag jour dia giorno dag day_of_(the_)?month dd d день 日 일");
export const isMonthLetter = oneOf("mm? mo mon mth");
export const isYearLetter = oneOf("yy?");
export const saysTime = anyOf("t times? days? tage? step period generation hours? zeit temps tiempo");
export const saysSeason = anyOf("*season *saison temporada stagione seizoen");
/** Brazil's and Spanish America's "semana epidemiológica". Beside counts it may as well be Sweden, or a standard error. */
export const isEpiWeekLetters = oneOf("se");

const namesStart =
  anyOf(`*start* *begin* *commenc* from *inici* *inizi* *debut* *anfang* (data|dt|fecha|sem(ana)?)?ini(se|sem*)?
  desde dal von vanaf week_of semaine_du semana_del? woche_(ab|vom) w_[bc] first_(day|date) primer_dia primeiro_dia premier_jour
  primo_giorno erster_tag eerste_dag *monday montag lundi lunes lunedi maandag poczat* zacat* начал* *开始* *開始* *시작*`);
export const saysEnd =
  anyOf(`end ends ending ended (week)?end(ing|ed)?date weekend(ing|ed)* *ende to until fin fim fine final hasta bis
  *einde einddatum data(fim|fine)* w_e last_day конец оконч* *结束* *終了* *종료*`);
/** Whether a column's dates are the first days of their intervals. */
const saysStart = (name: string): boolean => namesStart(name) && !saysEnd(name);
/** In "inicio_sintomas" the start is the illness's, but in "onset_week_start" it is the week's. */
export const saysWeekStart = anyOf(
  "week_(start|begin|commenc)* start_(of_)?week inicio_(d[ae]_)?sem(ana)? wochen(beginn|anfang)",
);
export const saysOnset = anyOf("*onset* symptom* erkrank* sintomas sintomi prodrom*");
export const marksStart = (name: string): boolean => saysStart(name) && !saysOnset(name);
export const saysSnapshot = anyOf("as_of* asof* snapshot* vintage datenstand");
const saysVersion = anyOf("stand version revision edition issued? release*");
/** What tells one copy of the data from another. */
export const saysCopy = (name: string): boolean => saysSnapshot(name) || saysVersion(name);
/** When a file, or a row of it, was written or fetched. */
export const saysFileDate = anyOf(
  "updated? publi[cs]* extract* download* export* modif* file retrieved accessed scraped pulled",
);
const saysOrigin = anyOf("creat* birth dob geburt* load*");
/** Dates that describe the file or the person, and not the event that is counted. */
export const saysOtherDate = (name: string): boolean => saysCopy(name) || saysFileDate(name) || saysOrigin(name);
/** When an event became known. */
export const saysReportDate =
  anyOf(`*report* rep digit* signal* rapport* date_rpt melde* notifi* declar* segnalaz* melding* receiv* entered entry
  registr* register* forecast_date origin_date`);
export const saysResult = anyOf("result* befund* risultat* uitslag*");
const saysEntry = anyOf(`creat* added recorded logged input *load* submit* confirm* validat* verif* authori[sz]*
  eingang* erfass* eingabe* saisie enregistr* inser* cadastro`);
/** What may be when an event became known, if the dates bear that out. */
export const saysKnownDate = (name: string): boolean => saysReportDate(name) || saysResult(name) || saysEntry(name);
/** When it happened. */
export const saysEventDate =
  anyOf(`ref reference* refdat* target* specimen* sampl* collect* swab* event* episode occur* time_value
  *onset* symptom* erkrank* sintomas sintomi sin_pri prodrom* diagnos* test *admission* adm admitted hosp hospitali[sz]* infection exposure prelevement muestra coleta`);
/** The date of something that befalls only some cases, or that ends one. */
export const saysOutcomeDate = anyOf(`*death* died dod deceas* deces *obito* fallec* defunc* *sterbe* tod todes* decesso
  *admission* adm admit* *hosp* icu uci ricover* ingreso *aufnahme* outcome* discharg* recover* evoluc* vaccin* dose* isolat*`);
export const saysTarget = anyOf("target*");
export const isBareDate = oneOf(
  "date day datum fecha data jour dia giorno (week_?)?end(ing)?(_date)? week_start(ing)?(_date)?",
);
export const saysIsoWeek = anyOf("iso* kw *woche semaine settimana vecka uke uge viikko");
export const saysMmwrWeek = anyOf("mmwr* cdc epi_?(week|wk)* epidemiologica sem(ana)?_epi* se");

/** Whether a name speaks of time in any way. */
export const saysAnyTime = (name: string): boolean =>
  [saysDate, saysWeek, saysMonth, saysYear, saysTime].some((test) => test(name));
