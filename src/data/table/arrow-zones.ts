/** Arrow's number for the type Timestamp. */
const TIMESTAMP = 10;

/**
 * The time zone of each timestamp column in an Arrow schema, as Parquet keeps one under "ARROW:schema".
 * It is a FlatBuffer, laid out as Arrow's Message.fbs and Schema.fbs say. Throws where the bytes are not one.
 */
export function arrowZones(base64: string): Map<string, string> {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const view = new DataView(bytes.buffer);
  const follow = (at: number): number => at + view.getUint32(at, true);
  /** Where a table keeps its field of this number, or 0 if it is left out. */
  const field = (table: number, index: number): number => {
    const offsets = table - view.getInt32(table, true);
    const offset = 4 + 2 * index < view.getUint16(offsets, true) ? view.getUint16(offsets + 4 + 2 * index, true) : 0;
    return offset && table + offset;
  };
  const text = (at: number): string =>
    at ? new TextDecoder().decode(bytes.subarray(follow(at) + 4, follow(follow(at)) + 4)) : "";

  const message = follow(view.getInt32(0, true) === -1 ? 8 : 4);
  const columns = follow(field(follow(field(message, 2)), 1));
  const zones = new Map<string, string>();
  for (let index = 0; index < view.getUint32(columns, true); index++) {
    const column = follow(columns + 4 + 4 * index);
    const zone = bytes[field(column, 2)] === TIMESTAMP ? text(field(follow(field(column, 3)), 1)) : "";
    if (zone) zones.set(text(field(column, 0)), zone);
  }
  return zones;
}
