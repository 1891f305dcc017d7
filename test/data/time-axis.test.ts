import { expect, test } from "vitest";
import { isIsoDate, toDayNumber } from "../../src/data/time-axis.ts";
import { describeInZones } from "../support/time-zones.ts";

describeInZones("day numbers", () => {
  test.each(["0000", "0099", "1600", "1900", "1918", "1969", "1970", "2000", "2020", "2023", "2100", "9999"])(
    "dates in %s exist, and are numbered, as Date has them",
    (year) => {
      const pad = (part: number): string => String(part).padStart(2, "0");
      for (let month = 0; month <= 13; month++)
        for (let day = 0; day <= 32; day++) {
          const text = `${year}-${pad(month)}-${pad(day)}`;
          const date = new Date(`${text}T00:00:00Z`);
          expect([isIsoDate(text), toDayNumber(text)]).toEqual([
            date.getUTCDate() === day,
            date.getTime() / 86_400_000,
          ]);
        }
    },
  );
});
