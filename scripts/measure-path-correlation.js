// How forecast errors go together, between weeks ahead and between regions: the settings of src/study/hub/paths.ts.
// Usage: node scripts/measure-path-correlation.js FILE…, where each has a hub's season as dated copies.
import { readFileSync } from "node:fs";
import { forecast, readRegions } from "../dist/index.js";

const WEEKS = 4;
const EVERY = 2;
const FIRST_SCORES = [-2.326, -1.96, -1.645, -1.282, -1.036, -0.842, -0.674, -0.524, -0.385, -0.253, -0.126];
const SCORES = [...FIRST_SCORES, 0, ...FIRST_SCORES.map((score) => -score).reverse()];
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The normal score of an outcome's place among the 23 quantiles. */
function scoreOf(quantiles, outcome) {
  const edge = (count) => (count === 0 ? -2.67 : count === 23 ? 2.67 : (SCORES[count - 1] + SCORES[count]) / 2);
  const count = (test) => quantiles.filter(test).length;
  return (edge(count((value) => value < outcome)) + edge(count((value) => value <= outcome))) / 2;
}

function correlation(pairs) {
  const [x, y] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])));
  const moment = (of) => mean(pairs.map(([a, b]) => of(a - x, b - y)));
  return moment((a, b) => a * b) / Math.sqrt(moment((a) => a * a) * moment((_, b) => b * b));
}

for (const file of process.argv.slice(2)) {
  const content = readFileSync(file);
  const final = await readRegions(content, { region: "all" });
  const outcome = (name, date) => {
    const { time, values } = final.find(({ region }) => region === name);
    return values[time.indexOf(date)] ?? NaN;
  };
  const rounds = [];
  for (const asOf of final[0].triangle.copies.filter((_, copy) => copy % EVERY === 1)) {
    const result = await forecast(await readRegions(content, { region: "all", asOf }), { asOf }).catch(() => undefined);
    const scores = (result?.regions ?? []).map(({ region }) =>
      result.forecasts
        .filter((week) => week.region === region && !Number.isNaN(outcome(region, week.targetEndDate)))
        .map((week) => scoreOf(week.quantiles, outcome(region, week.targetEndDate))),
    );
    rounds.push(scores.filter((own) => own.length === WEEKS));
  }
  const paths = rounds.flat();
  console.log(`${file}: ${paths.length} forecasts`);
  for (let early = 0; early < WEEKS; early++)
    for (let late = early + 1; late < WEEKS; late++)
      console.log(
        `  weeks ${early + 1} and ${late + 1}: ${correlation(paths.map((own) => [own[early], own[late]])).toFixed(2)}`,
      );
  const across = rounds.flatMap((round) =>
    round.flatMap((own, at) => round.slice(at + 1).flatMap((other) => own.map((score, week) => [score, other[week]]))),
  );
  console.log(`  two regions: ${correlation(across).toFixed(2)}`);
}
