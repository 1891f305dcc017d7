// The papers' analyses, timed as whole commands.
import { checkAnswer, cli, data, measureProcess, median } from "../measure.js";

export default async function* () {
  const everyCountry = ["--region", "all", "--min-cases", 1000, "--json"];
  const populations = ["--populations", data("jhu/2020-09-13/UID_ISO_FIPS_LookUp_Table.csv")];
  const rank = () => measureProcess(cli, "fractal", data("jhu/2020-04-04"), ...populations, ...everyCountry);
  const rankings = [rank(), rank(), rank()];
  const { results } = JSON.parse(rankings[0].output);
  checkAnswer("the number of countries", results.length, 57, 0);
  checkAnswer("Italy's h", results.find(({ region }) => region === "Italy").h, 3.79, 0.01);
  const value = median(rankings.map(({ seconds }) => seconds));
  yield { work: "fractal: 57 countries, with intervals and sensitivities", value, unit: "s", atMost: 3 };

  const all = measureProcess(cli, "reproduce", "--data", data("."), "--seed", 1, "--out", "papers.html", "--json");
  const missing = JSON.parse(all.output).papers.flatMap((paper) => paper.missing);
  checkAnswer("the number of parts not made", missing.length, 0, 0);
  yield { work: "reproduce: all four papers, with the report", value: all.seconds, unit: "s", atMost: 60 };
}
