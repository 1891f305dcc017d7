// A link's fragment is `#view/format/checksum.settings`. Browsers never send a fragment to the server.
import { InputError } from "../../src/errors/input-error.ts";
import { checksum } from "./checksum.ts";
import { fromFormat1 } from "./format-1.ts";
import { firstSettings, storedSettings, viewNames, type Settings } from "./settings.ts";

export const LINK_FORMAT = 2;

function encode(value: unknown): string {
  const bytes = Array.from(new TextEncoder().encode(JSON.stringify(value)), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function decode(text: string): unknown {
  try {
    const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

export function writeLink(settings: Settings): string {
  const changed = viewNames.filter((name) => JSON.stringify(settings[name]) !== JSON.stringify(firstSettings[name]));
  const start = `#${settings.view}/${LINK_FORMAT}`;
  if (changed.length === 0) return start;
  const payload = encode(Object.fromEntries(changed.map((name) => [name, settings[name]])));
  return `${start}/${checksum(payload)}.${payload}`;
}

/** The settings in a fragment. One that only names a view, such as `#network`, keeps the `present` settings. */
export function readLink(fragment: string, present: Settings = firstSettings): Settings {
  const damaged = (fault: string): InputError => new InputError(`This link is damaged: ${fault}. Ask for it again.`);
  const [name, format, ...rest] = fragment.replace(/^#/, "").split("/");
  if (name === "" && format === undefined) return present;
  if (/^\d+$/.test(format) && Number(format) > LINK_FORMAT)
    throw new InputError("This link was made by a newer epikin. Update epikin to open it.");
  const view = viewNames.find((candidate) => candidate === name);
  if (!view) throw damaged("it names no view of the workbench");
  if (format === undefined) return { ...present, view };
  if (format !== "1" && format !== String(LINK_FORMAT)) throw damaged("it has no format number");
  const [, check, payload = ""] = /^(\w+)\.([\w-]+)$/.exec(rest.join("/")) ?? [];
  if (rest.length > 0 && check !== checksum(payload)) throw damaged("part of it is missing or changed");
  const stored = rest.length > 0 ? decode(payload) : {};
  const isOld = format === "1" && typeof stored === "object" && stored !== null && !Array.isArray(stored);
  const { data, error } = storedSettings.safeParse(isOld ? fromFormat1({ ...stored }) : stored);
  if (error) throw damaged(`it has no valid ${error.issues[0].path.join(".").slice(0, 60) || "settings"}`);
  return { ...firstSettings, ...data, view };
}
