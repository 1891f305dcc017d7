/** Every zone in use changes its clocks on a quarter of an hour. */
const QUARTER_MS = 900_000;

function fixedOffset(zone: string): number | undefined {
  const minutes = /^pytz\.FixedOffset\((-?\d+)\)$/.exec(zone)?.[1];
  if (minutes) return 60_000 * Number(minutes);
  const [, sign, hours, rest = "0", seconds = "0"] =
    /^(?:UTC|GMT)?([-+−])(\d\d):?(\d\d)?(?::(\d\d))?$/.exec(zone) ?? [];
  if (!sign) return /^(UTC|GMT|Z|Etc\/UTC)$/i.test(zone) ? 0 : undefined;
  return (sign === "+" ? 1000 : -1000) * (3600 * Number(hours) + 60 * Number(rest) + Number(seconds));
}

/**
 * How many milliseconds a zone's clocks are ahead of UTC at an instant. The zone is a name such as Europe/Berlin,
 * or an offset such as +05:30. Undefined if there is no such zone.
 */
export function zoneOffsets(zone: string): ((instant: number) => number) | undefined {
  const fixed = fixedOffset(zone);
  if (fixed !== undefined) return () => fixed;
  let format: Intl.DateTimeFormat;
  try {
    const timeZone = zone.replace(/^dateutil\/(.*zoneinfo\/)?/, "");
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const known = new Map<number, number>();
  return (instant) => {
    const quarter = Math.floor(instant / QUARTER_MS);
    let offset = known.get(quarter);
    if (offset === undefined) known.set(quarter, (offset = fixedOffset(format.format(instant).split(" ")[1]) ?? 0));
    return offset;
  };
}
