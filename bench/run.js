// npm run bench [suite ...]: each suite yields rows of { work, value, unit, atLeast?, atMost?, goal?, note? }.
import { readdirSync } from "node:fs";

const all = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(".js", ""));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
  console.log(`\n${name}`);
  try {
    for await (const row of (await import(`./suites/${name}.js`)).default()) {
      const met = Number.isFinite(row.value) && !(row.value < row.atLeast || row.value > row.atMost);
      if (!met) process.exitCode = 1;
      const remarks = [
        row.atLeast !== undefined && `at least ${row.atLeast}`,
        row.atMost !== undefined && `at most ${row.atMost}`,
        row.goal !== undefined && `goal ${row.goal}`,
        row.note,
        !met && "MISSED",
      ];
      const figure = `${Number(row.value.toPrecision(3))} ${row.unit}`;
      console.log(`  ${row.work.padEnd(58)}${figure.padEnd(30)}${remarks.filter(Boolean).join(", ")}`);
    }
  } catch (error) {
    process.exitCode = 1;
    console.log(`  not measured: ${error.message}`);
  }
}
