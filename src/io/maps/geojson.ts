import type { Fracture, LineFracture } from "../../fracs/index.js";
import type { Point } from "../../geometry/index.js";
import { counted, shown } from "../../support/index.js";
import type { Reading } from "../fracture-options.js";
import { parseJsonData } from "../json.js";
import { fileError } from "../text.js";
import { systemNamed, type CoordinateSystem } from "./coordinate-system.js";
import { linesOfMap, tracesOfParts } from "./traces.js";

type Members = Partial<Record<string, unknown>>;

const OTHER_SHAPES: readonly unknown[] = ["Point", "MultiPoint", "Polygon", "MultiPolygon"];

/** Whether text is an object with one of the types of GeoJSON, which no case file has. */
export function isGeoJson(text: string): boolean {
  const type = /"type"\s*:\s*"(?:Feature|(?:Feature|Geometry)Collection|(?:Multi)?LineString)"/;
  return text.trimStart().startsWith("{") && type.test(text);
}

/** Reads the lines of a collection, a feature or a geometry. Each part of a line is a fracture. */
export function readGeoJson(text: string, reading: Reading): LineFracture[] {
  const root = membersOf(parseJsonData(text, reading.fileName));
  const features = root.type === "FeatureCollection" ? root.features : [root];
  if (!isList(features)) throw fileError(reading.fileName, undefined, '"features" is not a list.');
  const others: string[] = [];
  const traces = features.flatMap((entry, i) => {
    const feature = membersOf(entry);
    const hasId = typeof feature.id === "string" || typeof feature.id === "number";
    const name = `${hasId ? `id ${String(feature.id)}, ` : ""}feature ${i + 1}`;
    const refuse = (message: string) =>
      fileError(reading.fileName, undefined, `In ${name}, ${message}`);
    const isFeature = feature.type === "Feature" || "geometry" in feature;
    const otherCount = others.length;
    const parts = partsOf(isFeature ? feature.geometry : entry, refuse, () => others.push(name));
    if (parts.length === 0 && others.length > otherCount) return [];
    return tracesOfParts(parts, name, columnsOf(feature.properties));
  });
  const lines = linesOfMap(traces, systemOf(root.crs), reading);
  if (others.length > 0) {
    reading.notify(
      `Left out ${counted(others.length, "shape")} of points or polygons, first in ${others[0]}.`,
    );
  }
  return lines;
}

function partsOf(
  geometry: unknown,
  refuse: (message: string) => Error,
  skip: () => void,
): Point[][] {
  if (geometry === null || geometry === undefined) return [];
  const { type, coordinates, geometries } = membersOf(geometry);
  const listed = (value: unknown) => {
    if (isList(value)) return value;
    throw refuse(`a list belongs where ${shown(value)} is.`);
  };
  const line = (points: unknown) =>
    listed(points).map((point) => {
      const values = listed(point);
      if (Number.isFinite(values[0]) && Number.isFinite(values[1])) return values as Point;
      throw refuse(`${shown(point)} is not a point [x, y].`);
    });
  if (type === "LineString") return [line(coordinates)];
  if (type === "MultiLineString") return listed(coordinates).map(line);
  if (type === "GeometryCollection") {
    return listed(geometries).flatMap((each) => partsOf(each, refuse, skip));
  }
  if (!OTHER_SHAPES.includes(type)) throw refuse(`${shown(type)} is not a type of geometry.`);
  skip();
  return [];
}

function columnsOf(properties: unknown): Fracture["columns"] {
  const entries = Object.entries(membersOf(properties)).flatMap(([name, value]) => {
    if (value === null || value === "") return [];
    const cell =
      typeof value === "string" || Number.isFinite(value) ? value : JSON.stringify(value);
    return [[name, cell as number | string] as const];
  });
  return Object.fromEntries(entries);
}

function systemOf(crs: unknown): CoordinateSystem {
  if (crs === undefined || crs === null) return { kind: "unstated" };
  const { name, code } = membersOf(membersOf(crs).properties);
  if (typeof code === "number") return systemNamed(`EPSG:${code}`);
  const given = name ?? crs;
  return typeof given === "string" ? systemNamed(given) : { kind: "unknown", name: "crs" };
}

function membersOf(value: unknown): Members {
  return typeof value === "object" && value !== null ? value : {};
}

function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}
