import { boundingBox, distance, type Point } from "../../geometry/index.js";
import type { Reading } from "../fracture-options.js";
import { fileError, quote } from "../text.js";
import { EPSG_RANGES } from "./epsg.js";

/** What a map says of its coordinates. */
export type CoordinateSystem =
  | { readonly kind: "unstated" }
  | { readonly kind: "geographic" | "mercator" | "cylindrical" | "unknown"; readonly name: string }
  | { readonly kind: "projected"; readonly name: string; readonly metres: number };

const PROJECT =
  "Export the map in a projected system in metres, such as its UTM zone: in QGIS with Save Features As, or with ogr2ogr -t_srs.";

function couldBeDegrees([x, y]: Point): boolean {
  return x >= -180 && x <= 360 && Math.abs(y) <= 90;
}

/**
 * Whether a map is small for its distance from the origin, as those in degrees are. One that is only
 * somewhat smaller also has to have the many decimals that degrees need.
 */
export function looksGeographic(points: readonly Point[]): boolean {
  if (!points.every(couldBeDegrees)) return false;
  const { min, max } = boundingBox(points);
  const nearest = min.map((low, axis) => Math.max(low, -max[axis], 0));
  const isFine = points.some((point) => point.some((value) => Number(value.toFixed(4)) !== value));
  return distance(min, max) * (isFine ? 2 : 20) < Math.hypot(...nearest);
}

/** The metres in a unit of a map. The user's word overrules the file's. */
export function metresPerUnit(
  system: CoordinateSystem,
  points: readonly Point[],
  { scale, fileName, notify }: Reading,
): number {
  const refuse = (message: string) => fileError(fileName, undefined, message);
  if (scale !== undefined) {
    const differs = system.kind === "projected" && Math.abs(system.metres / scale - 1) > 1e-9;
    if (differs || system.kind === "geographic") {
      notify(
        `A unit is taken as ${scale} m, as given, though ${quote(system.name)} says otherwise.`,
      );
    }
    return scale;
  }
  switch (system.kind) {
    case "projected":
      if (system.metres !== 1) {
        notify(
          `A unit of ${quote(system.name)} is ${system.metres} m. The coordinates are now in metres.`,
        );
      }
      if (looksGeographic(points)) {
        notify(
          `The coordinates were taken to be in ${quote(system.name)}, but look like longitude and latitude. If they are, that system was assigned to the map instead of projecting it.`,
        );
      }
      return system.metres;
    case "geographic":
      throw refuse(
        `The coordinates are longitude and latitude, in ${quote(system.name)}. ${PROJECT}`,
      );
    case "mercator":
      throw refuse(
        `${quote(system.name)} stretches lengths, to double at 60° of latitude. ${PROJECT} Or give the option "scale", the cosine of the latitude.`,
      );
    case "cylindrical":
      throw refuse(`${quote(system.name)} stretches lengths from east to west. ${PROJECT}`);
    case "unknown":
      throw refuse(
        `The unit of ${quote(system.name)} is not known. Give the option "unit", such as "m", "ft" or "us-ft". If it is degrees: ${PROJECT}`,
      );
    case "unstated":
      if (points.every(couldBeDegrees)) {
        throw refuse(
          `No coordinate system is named, and the coordinates could be longitude and latitude. ${PROJECT} If they are lengths, give the option "unit": "m".`,
        );
      }
      notify(
        'No coordinate system is named, so the coordinates are taken as metres. The option "unit" settles it.',
      );
      return 1;
  }
}

/** The system of a name such as "EPSG:3067" or "urn:ogc:def:crs:OGC:1.3:CRS84". */
export function systemNamed(name: string): CoordinateSystem {
  if (/CRS:?(?:84|83|27)h?$/i.test(name)) return { kind: "geographic", name };
  if (name.includes("[")) return systemOfWkt(name);
  const code = /EPSG/i.test(name) ? Number(/[:/](\d{4,6})$/.exec(name)?.[1]) : NaN;
  const found = EPSG_RANGES.find(([, codes]) =>
    codes.split(" ").some((range) => {
      const [first, last = first] = range.split("-").map(Number);
      return code >= first && code <= last;
    }),
  )?.[0];
  if (typeof found === "number") return { kind: "projected", name: `EPSG:${code}`, metres: found };
  return { kind: found ?? "unknown", name };
}

/** The system that a .prj file describes, in either version of well-known text. */
export function systemOfWkt(text: string): CoordinateSystem {
  if (text.trim() === "") return { kind: "unstated" };
  const plane = /\b(?:PROJCS|PROJCRS|LOCAL_CS|ENGCRS)\s*\[\s*"([^"]*)"/i.exec(text);
  if (!plane) {
    const globe = /\b(?:GEOGCS|GEO[GD]CRS)\s*\[\s*"([^"]*)"/i.exec(text);
    return globe
      ? { kind: "geographic", name: globe[1] }
      : { kind: "unknown", name: "the .prj file" };
  }
  const [name, own] = [plane[1], bracketed(text, plane.index)];
  const isWebMap = /pseudo.mercator|web.mercator|mercator.auxiliary.sphere|world.mercator/i;
  const method = /\b(?:PROJECTION|METHOD)\s*\[\s*"([^"]*)"/i.exec(own)?.[1] ?? "";
  if (isWebMap.test(own) || /^mercator/i.test(method)) return { kind: "mercator", name };
  if (/cylindrical|plate.carr|equirect/i.test(method) && !/swiss|oblique|transverse/i.test(method))
    return { kind: "cylindrical", name };
  // The units of the globe and of the projection's parameters come before that of the axes.
  const unit = [...own.matchAll(/\b(?:LENGTH)?UNIT\s*\[\s*"([^"]*)"\s*,([^,\]]*)/gi)].at(-1);
  const metres = unit && !/degree|grad|radian/i.test(unit[1]) ? Number(unit[2]) : NaN;
  return metres > 0 && metres < Infinity
    ? { kind: "projected", name, metres }
    : { kind: "unknown", name };
}

/** The text from `start` to the bracket that closes its first one. A system of heights may follow. */
function bracketed(text: string, start: number): string {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (text[at] === "[") depth++;
    if (text[at] === "]" && --depth === 0) return text.slice(start, at);
  }
  return "";
}
