import { afterAll, beforeAll, describe, expect, vi } from "vitest";

/** Minutes behind UTC on 13 March 2021. Los Angeles changes its clocks the next day. */
const zones = { UTC: 0, "Pacific/Auckland": -780, "America/Los_Angeles": 480 };

/** As `describe`, once with the machine's clock in each of three time zones. */
export function describeInZones(title: string, body: () => void) {
  describe.each(Object.entries(zones))(`${title}, in %s`, (zone, behind) => {
    beforeAll(() => {
      vi.stubEnv("TZ", zone);
      expect(new Date("2021-03-13T12:00:00Z").getTimezoneOffset()).toBe(behind);
    });
    afterAll(() => vi.unstubAllEnvs());
    body();
  });
}
