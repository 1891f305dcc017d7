import { InputError } from "../../errors/input-error.ts";
import { chunksOf, collectBytes, type NamedFile } from "../bytes/source.ts";
import { readText } from "../bytes/text.ts";
import { startReading } from "../reading.ts";
import { notGeoJson } from "./geojson.ts";

const OTHER_FORMATS: [RegExp, string][] = [
  [/\.(shp|shx|dbf)$/i, "part of a shapefile"],
  [/\.gpkg$/i, "a GeoPackage"],
  [/\.km[lz]$/i, "KML"],
];

/** The text of a map's file, which may be compressed. The usual advice on a table's formats would mislead here. */
export async function readMapText(file: NamedFile): Promise<string> {
  const other = OTHER_FORMATS.find(([ending]) => ending.test(file.name));
  if (other) throw notGeoJson(other[1]);
  const reading = startReading({});
  const content = await collectBytes(chunksOf(file, reading), reading.limits);
  return readText({ name: file.name, content }).catch((error: unknown) => {
    throw error instanceof InputError && content.length > 0 ? notGeoJson("not readable as text") : error;
  });
}
