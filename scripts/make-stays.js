// Writes examples/stays.csv: simulated hospital stays, gamma with mean 8 and shape 3, some still going on when last seen.
import { writeFileSync } from "node:fs";
import { randomGamma, randomLcg, randomUniform } from "d3-random";

const source = randomLcg(0.2026);
const [stay, followUp] = [randomGamma.source(source)(3, 8 / 3), randomUniform.source(source)(1, 40)];
const rows = Array.from({ length: 200 }, () => {
  const [days, seen] = [stay(), followUp()];
  return `${Math.min(days, seen).toFixed(1)},${Number(days <= seen)}\n`;
});
writeFileSync(new URL("../examples/stays.csv", import.meta.url), `days,discharged\n${rows.join("")}`);
