import { anyOf, oneOf } from "./word-tests.ts";

export const saysDate = anyOf(
  `dates? *datum* date(rep|time|of|onset)* *date fecha* data dia jour giorno timestamp *日期* *日付* *年月日* *날짜* *일자* дата`,
);
export const saysWeek = anyOf("*week weeks wk kw *woche semaine semana settimana vecka uke sem weeknum* yrwk");
export const saysMonth = anyOf("*month months *monat mois mes mese maand");
export const saysYear = anyOf("*year yr *jahr annee ano anno jaar");
export const isDayName = oneOf("day tag jour dia giorno dag day_of_month");
export const saysTime = anyOf("t times? days? tage? step period generation hours? zeit temps tiempo");
export const saysStart = anyOf("*start* begin* commenc* from inicio debut week_of wc");
export const saysOnset = anyOf("*onset* symptom* erkrank* sintomas sintomi prodrom*");
/** Dates that describe the file or the person, and not the event that is counted. */
export const saysOtherDate = anyOf(
  "updated? publi[cs]* extract* creat* modif* download* as_of stand datenstand version issue birth dob geburt* load*",
);
export const saysIsoWeek = anyOf("iso* kw *woche semaine settimana vecka uke");
export const saysMmwrWeek = anyOf("mmwr* cdc epi_?week* epidemiologica");
