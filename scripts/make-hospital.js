// Writes examples/hospital.csv, and prints the beds of the weeks that follow it.
import { writeFileSync } from "node:fs";
import { COLUMNS, hospitalOutbreak } from "../bench/validation/hospital-outbreaks.js";

const DAYS = 70;
const R = (day) => 1.12 + 0.26 / (1 + Math.exp((30 - day) / 6));
const { time, counts } = hospitalOutbreak(1, R, DAYS + 70, { infectious: 250 });
const names = Object.keys(COLUMNS);
const rowAt = (day) => [time[day], ...names.map((name) => counts[name][day])].join(",");
const rows = Array.from({ length: DAYS }, (_, day) => rowAt(day));
writeFileSync(
  new URL("../examples/hospital.csv", import.meta.url),
  `${[["date", ...names].join(","), ...rows].join("\n")}\n`,
);
for (let day = DAYS + 6; day < time.length; day += 7) console.log(rowAt(day));
