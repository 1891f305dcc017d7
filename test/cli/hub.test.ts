import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";
import { hubFaults, parseCsv } from "../support/hub-validator.ts";
import { dates, RISE, stateHub } from "../support/hubs.ts";
import { needData } from "../support/needs.ts";

const rows = ["Alabama", "Georgia"].flatMap((state, at) =>
  dates("2024-10-05", 12).map((date, week) => `${date},${state},${RISE[week] * (at + 1)}\n`),
);
const input = `date,state,admissions\n${rows.join("")}`;
const words = ["forecast", "-", "--region", "all", "--column", "admissions"];

function withHub(): string {
  const cwd = scratchFolder();
  for (const folder of ["hub-config", "auxiliary-data"]) mkdirSync(join(cwd, "hub", folder), { recursive: true });
  writeFileSync(join(cwd, "hub/hub-config/tasks.json"), `\ufeff${JSON.stringify(stateHub)}`);
  writeFileSync(
    join(cwd, "hub/auxiliary-data/locations.csv"),
    "location,population\nUS,340000000\n01,5000000\n13,11000000\n",
  );
  return cwd;
}

test.each(["hub", "hub/hub-config", "hub/hub-config/tasks.json"])(
  "--hub %s writes a valid file, and says what it holds",
  (hub) => {
    const cwd = withHub();
    const { stdout } = epikin([...words, "--hub", hub, "--out", "out.csv"], { cwd, input });
    expect(hubFaults(readFileSync(join(cwd, "out.csv"), "utf8"), stateHub)).toEqual([]);
    expect(stdout).toMatch(
      /rate change +pmf +2 +0 to 3 +40[^]*Left out "wk inc flu prop ed visits"[^]*2024-12-28-TEAM-MODEL.csv/,
    );
  },
);

test.each([
  [["--hub", "elsewhere"], "--hub elsewhere: there is no such folder"],
  [["--hub", "hub", "--target", "wk inc flu hops"], 'Did you mean "wk inc flu hosp"?'],
  [["--hub", "hub", "--output-type", "samples"], 'Did you mean "sample"?'],
  [["--hub", "hub", "--out", "hub/auxiliary-data/locations.csv"], "would overwrite"],
  [["--round", "2024-12-28"], "Give --hub"],
])("%j is refused", (more, message) => {
  expect(epikin([...words, ...more], { cwd: withHub(), input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("FluSight's own tasks.json is met", (context) => {
  const [tasks, locations] = ["tasks.json", "locations.csv"].map((name) => needData(context, `hubs/flusight-${name}`));
  const cwd = scratchFolder();
  const later = input.replace(/^2024-\d\d-\d\d/gm, (date) => dates(date, 2, 364)[1]);
  const { regions } = epikinJson([...words, "--hub", tasks, "--populations", locations, "--out", "out.csv"], {
    cwd,
    input: later,
  });
  const csv = readFileSync(join(cwd, "out.csv"), "utf8");
  expect(hubFaults(csv, JSON.parse(readFileSync(tasks, "utf8")))).toEqual([]);
  expect(new Set(parseCsv(csv).map(({ target }) => target)).size).toBe(4);
  expect(regions[0].region).toBe("Alabama");
});
