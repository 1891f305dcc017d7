import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors/input-error.ts";
import { readLink, writeLink } from "../../web/link/link.ts";
import { firstSettings, viewNames, type Settings } from "../../web/link/settings.ts";
import { firstModelText } from "../../web/model/first-model.ts";
import frozen from "../frozen/link-1.json" with { type: "json" };
import second from "../frozen/link-2.json" with { type: "json" };

const seeded = { seed: 9, numRuns: 500 };
const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const text = fc.string({ unit: "binary" });

/** The frozen settings, with Explore's one intervention as a list of measures, and its fit's values kept as estimates. */
const [bare, full] = [frozen.bare, frozen.full].map(({ settings }) => {
  const { intervention, curves, ...explore } = settings.explore;
  const cut = { kind: "reduce", amount: 0.5, from: 20, duration: 30, byParameter: true };
  const fit = { estimates: { R0: 1.5, population: 500_000 }, origin: "2025-01-05", unit: "day" };
  return {
    ...settings,
    explore: {
      ...explore,
      curves: curves.map((curve) => ("timeOrigin" in curve ? { model: curve.model, set: {}, fit } : curve)),
      measures: intervention.on ? [cut] : [],
      ...(curves.some(({ model }) => model === "model.yaml") && { isAnyPrevalence: true }),
    },
  };
});

/** The settings, or null if the link is refused as it should be. */
function tryLink(link: string) {
  try {
    return readLink(link);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

test("links of format 1 mean what they meant when it was frozen", () => {
  expect(readLink(frozen.full.link)).toEqual(full);
  expect(readLink(frozen.bare.link)).toEqual(bare);
  expect(createHash("sha256").update(firstModelText).digest("hex")).toBe(frozen.bare.modelTextSha256);
});

test("links of format 2 mean what they meant when it was frozen", () => {
  for (const { link, settings } of [second.full, second.bare]) expect(readLink(link)).toEqual(settings);
});

test("any numbers and text come back exactly, from a link that needs no escaping", () => {
  fc.assert(
    fc.property(fc.constantFrom(...viewNames), number, text, text, (view, R0, region, model) => {
      const settings: Settings = {
        ...firstSettings,
        view,
        explore: { ...firstSettings.explore, set: { R0 } },
        data: { ...firstSettings.data, reading: { region } },
        model: { text: model, until: R0 },
      };
      const link = writeLink(settings);
      expect(link).toMatch(/^#[\w/.-]+$/);
      expect(readLink(link)).toEqual(settings);
    }),
    seeded,
  );
});

test("settings that are cut short or mistyped are refused, never read as others", () => {
  const { link } = frozen.full;
  const start = "#explore/1/".length;
  for (let end = start; end < link.length; end++) expect(tryLink(link.slice(0, end))).toBeNull();
  fc.assert(
    fc.property(
      fc.integer({ min: start, max: link.length - 1 }),
      fc.nat(3),
      fc.string({ maxLength: 3 }),
      (at, cut, put) => {
        const damaged = link.slice(0, at) + put + link.slice(at + cut);
        expect(tryLink(damaged)).toEqual(damaged === link ? full : null);
      },
    ),
    seeded,
  );
});

test("any fragment gives settings or a message", () => {
  const part = fc.oneof(text, fc.constantFrom(...viewNames, "1", "0", "", "__proto__", "a.b"));
  fc.assert(
    fc.property(fc.array(part, { maxLength: 4 }), (parts) => {
      const settings = tryLink(`#${parts.join("/")}`);
      if (settings) expect({ ...settings, view: "explore" }).toEqual(firstSettings);
    }),
    seeded,
  );
  expect(() => readLink("#explore/3/abc.def")).toThrow("newer epikin");
});

test("a sound checksum does not let a value of the wrong shape through", () => {
  fc.assert(
    fc.property(fc.constantFrom("curves", "set", "until", "quantity", "measures"), fc.jsonValue(), (key, value) => {
      const { explore } =
        tryLink(writeLink({ ...firstSettings, explore: { ...firstSettings.explore, [key]: value } })) ?? firstSettings;
      expect({ ...explore, until: 0, set: {} }).toEqual({ ...firstSettings.explore, until: 0, set: {} });
      expect([explore.until, ...Object.values(explore.set)].every(Number.isFinite)).toBe(true);
    }),
    seeded,
  );
});
