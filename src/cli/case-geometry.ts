import { basename } from "node:path";
import { LineFracture, type Meshing } from "../fracs/index.js";
import { Domain } from "../geometry/index.js";
import { readFractures } from "../io/node/index.js";
import type { MeshFile } from "../models/index.js";
import { withPartEnds } from "./case-boundary.js";
import type { CaseFile } from "./case-file.js";

/** What a model needs to build the grid of a case. */
export interface CaseGeometry {
  /** Undefined stands for the bounding box of the fractures or the mesh. */
  readonly domain: Domain | undefined;
  readonly fractures: readonly LineFracture[];
  readonly constraints: readonly LineFracture[];
  readonly meshing: Meshing | MeshFile;
}

/** Builds the domain and the fractures, reading the fracture files that the case names. */
export async function readGeometry(file: CaseFile): Promise<CaseGeometry> {
  const meshing = meshingOf(file);
  const domain = await domainOf(file);
  if (domain?.dim === 3 && !("file" in meshing)) {
    throw file.error(
      ["domain"],
      'Meshing in 3D is not available in this version. Mesh with Gmsh, and give "mesh": {"file": "name.msh"}.',
    );
  }
  const isTriangles = "type" in meshing && meshing.type === "simplex";
  return {
    domain: domain && isTriangles ? withPartEnds(file, domain) : domain,
    fractures: await shapesOf(file, "fractures"),
    constraints: await shapesOf(file, "constraints"),
    meshing,
  };
}

function meshingOf(file: CaseFile): CaseGeometry["meshing"] {
  const { mesh = {} } = file.settings;
  if (mesh.file !== undefined) {
    const other = Object.keys(mesh).find((key) => key !== "file");
    if (other)
      throw file.error(["mesh", other], "This has no effect on mesh.file. Keep one of them.");
    for (const key of ["fractures", "constraints"] as const) {
      if (file.settings[key]?.length) {
        throw file.error(
          [key],
          `A mesh file brings its own ${key}. Remove this key, or mesh.file.`,
        );
      }
    }
    if (file.settings.network)
      throw file.error(["network"], "This has no effect on mesh.file. Keep one of them.");
    return { file: file.resolve(mesh.file) };
  }
  const { type } = mesh;
  if (type === undefined) {
    throw file.error(
      ["mesh"],
      'Give a type or a file, such as "mesh": {"type": "simplex", "cellSize": 1} or {"file": "name.msh"}.',
    );
  }
  const required = <Value>(key: string, value: Value | undefined): Value => {
    if (value === undefined) throw file.error(["mesh", key], `A ${type} mesh needs this key.`);
    return value;
  };
  // Keys of another type are passed on, for the library to refuse.
  return type === "tensor"
    ? { ...mesh, type, x: required("x", mesh.x), y: required("y", mesh.y) }
    : { ...mesh, type, cellSize: required("cellSize", mesh.cellSize) };
}

async function domainOf(file: CaseFile): Promise<Domain | undefined> {
  if (!file.settings.domain) return undefined;
  const { min, max, polygon } = file.settings.domain;
  if (min && max && !polygon) return file.blaming(["domain"], () => Domain.box(min, max));
  if (polygon && !min && !max) {
    return file.blaming(["domain", "polygon"], () => Domain.polygon(polygon));
  }
  throw file.error(["domain"], 'Give either "min" and "max", or "polygon".');
}

async function shapesOf(file: CaseFile, key: "fractures" | "constraints"): Promise<LineFracture[]> {
  const given = file.settings[key] ?? [];
  if (typeof given === "string") {
    const read = await file.blaming([key], () => readFractures(file.resolve(given)));
    return read.map((shape) => shape.copy({ name: `${shape.name} of ${basename(given)}` }));
  }
  const shapes: LineFracture[] = [];
  for (const [i, points] of given.entries()) {
    if (points.every((point) => point.length === 3)) {
      throw file.error(
        [key, i],
        `3D ${key} are not available in this version, except in a .msh file.`,
      );
    }
    shapes.push(await file.blaming([key, i], () => new LineFracture(points)));
  }
  return shapes;
}
