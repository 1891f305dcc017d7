// npm run bench [suite ...]: each suite yields rows of { work, value, unit, atLeast?, atMost?, goal?, note? }.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";

async function runSuite(name) {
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

// Each suite has a process of its own, so that what ran before it cannot change how the engine compiles it.
const named = process.argv.slice(2);
const all = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(".js", ""));
if (named.length === 1) await runSuite(named[0]);
else
  for (const name of named.length > 0 ? named : all) {
    const { status } = spawnSync(process.execPath, [process.argv[1], name], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
