import { createHash } from "node:crypto";
import { withFormerHealth } from "../../data/former-health.ts";
import { asLibraryOption, wordOptions } from "../../errors/option.ts";

const TAG = "$";
const TYPED_ARRAYS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

function tagged(kind: string, value?: unknown): object {
  return { [TAG]: kind, value };
}

function pack(value: unknown): unknown {
  if (value === undefined) return tagged("undefined");
  if (typeof value === "number") {
    if (Object.is(value, -0)) return tagged("number", "-0");
    return Number.isFinite(value) ? value : tagged("number", String(value));
  }
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (Array.isArray(value)) return Array.from(value, pack);
  if (value instanceof Map) return tagged("Map", pack([...value]));
  if (value instanceof Set) return tagged("Set", pack([...value]));
  if (ArrayBuffer.isView(value)) {
    const kind = Object.entries(TYPED_ARRAYS).find(([, type]) => value instanceof type)?.[0];
    if (kind) return tagged(kind, Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64"));
  }
  if (Object.prototype.toString.call(value) !== "[object Object]")
    throw new TypeError(`A job may hold only plain data, but holds ${Object.prototype.toString.call(value)}.`);
  const entries = Object.entries(value).flatMap(([key, item]) => (item === undefined ? [] : [[key, pack(item)]]));
  return Object.hasOwn(value, TAG) ? tagged("object", entries) : Object.fromEntries(entries);
}

function unpack(packed: unknown): unknown {
  if (typeof packed !== "object" || packed === null) return packed;
  if (Array.isArray(packed)) return packed.map(unpack);
  if (!Object.hasOwn(packed, TAG))
    return Object.fromEntries(Object.entries(packed).map(([key, item]) => [key, unpack(item)]));
  const { [TAG]: kind, value } = packed as { [TAG]: string; value: unknown };
  if (kind === "undefined") return undefined;
  if (kind === "number") return Number(value);
  if (kind === "Map") return new Map(unpack(value) as [unknown, unknown][]);
  if (kind === "Set") return new Set(unpack(value) as unknown[]);
  if (kind === "object") return Object.fromEntries(unpack(value) as [string, unknown][]);
  if (!Object.hasOwn(TYPED_ARRAYS, kind)) throw new TypeError(`Unknown kind of value "${kind}".`);
  return new TYPED_ARRAYS[kind as keyof typeof TYPED_ARRAYS](
    new Uint8Array(Buffer.from(String(value), "base64")).buffer,
  );
}

/** Plain data as one line of JSON that keeps what JSON alone loses: typed arrays, NaN, infinities and −0. */
export function encodeData(value: unknown): string {
  return JSON.stringify(pack(value));
}

export function decodeData(text: string): unknown {
  return unpack(JSON.parse(text));
}

function digest(runs: Iterable<unknown>[], encode: (value: unknown) => string): string {
  const hash = createHash("sha256");
  for (const run of runs) for (const value of run) hash.update(`${encode(value)}\n`);
  return hash.digest("hex");
}

/** The SHA-256 of a run of values, which is the same on every machine. */
export function fingerprint(...runs: Iterable<unknown>[]): string {
  return digest(runs, encodeData);
}

/** An option as the library words it, inside a JSON string: its key, and its value if it has one. */
const LIBRARY_OPTION = /`([a-z]\w*)(?:: (?:\\")?([^`\\]*)(?:\\")?)?`/g;

function encodeWithFlags(value: unknown): string {
  return encodeData(wordOptions(value, asLibraryOption)).replace(LIBRARY_OPTION, (_, key: string, given?: string) => {
    const flag = `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    return given === undefined ? flag : `${flag} ${given}`;
  });
}

/** What earlier releases' `fingerprint` gave. In the first, the notes in series and graphs named options as flags. */
export function formerFingerprints(shared: unknown, tasks: Iterable<unknown>): string[] {
  return [encodeData, encodeWithFlags].map((encode) =>
    digest([[shared], tasks], (value) => encode(withFormerHealth(value))),
  );
}
