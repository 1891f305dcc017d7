import { Gunzip } from "fflate";
import { InputError } from "../../errors/input-error.ts";
import { checkLimit, type DataLimits } from "../limits.ts";
import { crc32 } from "./crc32.ts";
import { type Chunks, joinBytes } from "./source.ts";

/** Deflate expands at most a thousandfold, so one push of this size yields at most 4 MB. */
const PUSH_BYTES = 4096;
/** A member is known to have ended once the next header has been read, whose extra field can take 64 kB. */
const LOOK_BACK = 70_000;

/** Inflates gzip (RFC 1952). fflate does not compare a member's checksum and length, so that is done here. */
export async function* gunzip(chunks: Chunks, limits: DataLimits): Chunks {
  const damaged = new InputError("The gzip file is damaged or cut short. Download or compress it again.");
  const ready: Uint8Array[] = [];
  let [checksum, size, sizeBefore, taken] = [0, 0, 0, 0];
  let recent = new Uint8Array(0);
  const inflater = new Gunzip((bytes) => {
    checksum = crc32(bytes, checksum);
    size += bytes.length;
    ready.push(bytes);
  });
  const endMember = (offset: number): void => {
    const at = recent.length - (taken - offset) - 8;
    if (at < 0) throw damaged;
    const trailer = new DataView(recent.buffer, at);
    if (trailer.getInt32(0, true) !== checksum || trailer.getUint32(4, true) !== (size - sizeBefore) % 2 ** 32)
      throw damaged;
    [checksum, sizeBefore] = [0, size];
  };
  inflater.onmember = endMember;
  const push = (bytes: Uint8Array, final: boolean): Uint8Array[] => {
    try {
      inflater.push(bytes, final);
    } catch {
      throw damaged;
    }
    checkLimit(limits, "unpackedBytes", size);
    return ready.splice(0);
  };
  for await (const chunk of chunks) {
    recent = joinBytes([recent.subarray(-LOOK_BACK), chunk]);
    taken += chunk.length;
    for (let start = 0; start < chunk.length; start += PUSH_BYTES)
      yield* push(chunk.subarray(start, start + PUSH_BYTES), false);
  }
  const last = push(new Uint8Array(0), true);
  endMember(taken);
  yield* last;
}
