import { basename } from "node:path";
import {
  EllipticFracture,
  LineFracture,
  PlaneFracture,
  type Fracture,
  type Meshing,
} from "../fracs/index.js";
import { Domain } from "../geometry/index.js";
import { readFractureFile } from "../io/node/index.js";
import type { MeshFile } from "../models/index.js";
import { partPolygons, withPartEnds } from "./case-boundary.js";
import type { CaseFile } from "./case-file.js";

/** What a model needs to build the grid of a case. */
export interface CaseGeometry {
  /** Undefined stands for the bounding box of the fractures or the mesh. */
  readonly domain: Domain | undefined;
  readonly fractures: readonly Fracture[];
  readonly constraints: readonly Fracture[];
  readonly meshing: Meshing | MeshFile;
  /** What was assumed or left out in reading their files. */
  readonly notices: readonly string[];
}

/** Builds the domain and the fractures, reading the fracture files that the case names. */
export async function readShapes(file: CaseFile): Promise<Omit<CaseGeometry, "meshing">> {
  const given = await domainOf(file);
  const notices: string[] = [];
  const onNotice = (message: string) => void notices.push(message);
  const fractures = await shapesOf(file, "fractures", given?.dim, onNotice);
  const domain = given ?? fractures.domain;
  const dim = domain?.dim ?? fractures.shapes.at(0)?.ambientDim;
  const constraints = await shapesOf(file, "constraints", dim, onNotice);
  return { domain, fractures: fractures.shapes, constraints: constraints.shapes, notices };
}

/** Those, and how to mesh them. */
export async function readGeometry(file: CaseFile): Promise<CaseGeometry> {
  const meshing = meshingOf(file);
  const geometry = { ...(await readShapes(file)), meshing };
  const { domain } = geometry;
  if (!("type" in meshing && meshing.type === "simplex")) return geometry;
  // Simplices can follow the edges of the boundary's named parts.
  return {
    ...geometry,
    domain: domain && withPartEnds(file, domain),
    meshing: { ...meshing, boundaryPatches: partPolygons(file, domain) },
  };
}

function meshingOf(file: CaseFile): CaseGeometry["meshing"] {
  const { fractureMaterials, ...mesh } = file.settings.mesh ?? {};
  if (mesh.file !== undefined) {
    const other = Object.keys(mesh).find((key) => key !== "file");
    if (other)
      throw file.error(["mesh", other], "This has no effect on mesh.file. Keep one of them.");
    for (const key of ["fractures", "constraints"] as const) {
      const given = file.settings[key] ?? [];
      if (!Array.isArray(given) || given.length > 0) {
        throw file.error(
          [key],
          `A mesh file brings its own ${key}. Remove this key, or mesh.file.`,
        );
      }
    }
    if (file.settings.network)
      throw file.error(["network"], "This has no effect on mesh.file. Keep one of them.");
    // No key of a case refers to a cell by its number.
    return { file: file.resolve(mesh.file), renumber: true };
  }
  if (fractureMaterials)
    throw file.error(
      ["mesh", "fractureMaterials"],
      "This needs mesh.file. Remove it, or give a file.",
    );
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
  const { min, max, polygon, polyhedron } = file.settings.domain;
  const keyCount = Object.keys(file.settings.domain).length;
  if (min && max && keyCount === 2) return file.blaming(["domain"], () => Domain.box(min, max));
  if (polygon && keyCount === 1) {
    return file.blaming(["domain", "polygon"], () => Domain.polygon(polygon));
  }
  if (polyhedron && keyCount === 1) {
    return file.blaming(["domain", "polyhedron"], () => Domain.polyhedron(polyhedron));
  }
  throw file.error(["domain"], 'Give either "min" and "max", or "polygon", or "polyhedron".');
}

/** The shapes under a key, and the box of their file, if it has one. `dim` is the rock's, if known. */
async function shapesOf(
  file: CaseFile,
  key: "fractures" | "constraints",
  dim: 2 | 3 | undefined,
  onNotice: (message: string) => void,
): Promise<{ shapes: Fracture[]; domain?: Domain }> {
  const given = file.settings[key] ?? [];
  if (!Array.isArray(given)) {
    const { file: name, ...options } = typeof given === "string" ? { file: given } : given;
    const read = await file.blaming([key], () =>
      readFractureFile(file.resolve(name), { ...options, dim, onNotice }),
    );
    const shapes = read.fractures.map((shape) =>
      shape.copy({ name: [shape.name, basename(name)].filter(Boolean).join(" of ") }),
    );
    return { shapes, domain: read.domain };
  }
  const shapes: Fracture[] = [];
  for (const [i, entry] of given.entries()) {
    const found = Array.isArray(entry) ? entry[0].length : 3;
    const expected = dim ?? shapes.at(0)?.ambientDim ?? found;
    if (found !== expected) {
      throw file.error(
        [key, i],
        `This is ${found}D, but the rock is ${expected}D. Give all points the same number of coordinates.`,
      );
    }
    shapes.push(
      await file.blaming([key, i], () => {
        if (!Array.isArray(entry)) return new EllipticFracture(entry);
        return found === 3 ? new PlaneFracture(entry) : new LineFracture(entry);
      }),
    );
  }
  return { shapes };
}
