import { unzipSync } from "fflate";
import { InputError } from "../../errors/input-error.ts";
import { checkLimit, type DataLimits } from "../limits.ts";
import { quote } from "../names.ts";
import { crc32 } from "./crc32.ts";

export type Entries = Record<string, Uint8Array<ArrayBuffer>>;

const [END, END_64, LOCATOR_64, ENTRY] = [0x06054b50, 0x06064b50, 0x07064b50, 0x02014b50];
const [STORED, DEFLATED] = [0, 8];

/** What a zip's central directory says of each entry, in order, and fflate does not pass on (PKWARE's APPNOTE, 4.3). */
function readDirectory(bytes: Uint8Array): { checksum: number; isEncrypted: boolean }[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [short, long] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
  let end = bytes.length - 22;
  while (long(end) !== END) end--;
  const end64 = end >= 20 && long(end - 20) === LOCATOR_64 ? long(end - 12) : undefined;
  const entries = [];
  let at = long(end64 !== undefined && long(end64) === END_64 ? end64 + 48 : end + 16);
  for (; long(at) === ENTRY; at += 46 + short(at + 28) + short(at + 30) + short(at + 32))
    entries.push({ checksum: view.getInt32(at + 16, true), isEncrypted: (short(at + 8) & 1) === 1 });
  return entries;
}

const damaged = (how: string): InputError =>
  new InputError(`The workbook or zip archive is damaged${how}. Download or save it again.`);

function unzipChecked(bytes: Uint8Array, limits: DataLimits): Entries {
  const listed: { name: string; compression: number; originalSize: number }[] = [];
  // Sizes are added up before anything is inflated, and fflate never writes past a stated size.
  unzipSync(bytes, { filter: (entry) => (listed.push(entry), false) });
  const size = listed.reduce((sum, { originalSize }) => sum + originalSize, 0);
  checkLimit(limits, "unpackedBytes", size);
  checkLimit(limits, "wholeBytes", size);
  const directory = readDirectory(bytes);
  if (directory.length !== listed.length) throw damaged(": its list of files is incomplete");
  if (directory.some(({ isEncrypted }) => isEncrypted))
    throw new InputError("The zip archive has a password. Unpack it first.");
  if (listed.some(({ compression }) => compression !== STORED && compression !== DEFLATED))
    throw new InputError("The zip archive is compressed by a method other than Deflate. Unpack it first.");
  const entries = unzipSync(bytes) as Entries;
  for (const [name, checksum] of new Map(listed.map(({ name }, index) => [name, directory[index].checksum])))
    if (crc32(entries[name]) !== checksum) throw damaged(`: ${quote(name)} does not match its checksum`);
  return entries;
}

/** The files of a zip archive, each checked against its checksum. */
export function unzip(bytes: Uint8Array, limits: DataLimits): Entries {
  try {
    return unzipChecked(bytes, limits);
  } catch (error) {
    throw error instanceof InputError ? error : damaged(" or cut short");
  }
}
