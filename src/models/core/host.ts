import {
  createMdg as meshNetwork,
  type Fracture,
  type FractureNetwork,
  type MdgOptions,
  type Meshing,
} from "../../fracs/index.js";
import type { Domain } from "../../geometry/index.js";
import type { ConformingMesh, MixedDimensionalGrid } from "../../grids/index.js";
import {
  nodeServices,
  requireNodeServices,
  type FractureFile,
  type FractureFileOptions,
  type FracturesIn,
} from "../../io/index.js";

/** Reads 2D or 3D fractures, in the order given, from a table, a GeoJSON file or a shapefile. */
export async function readFractures<Dim extends 2 | 3 = 2 | 3>(
  path: string,
  options?: FractureFileOptions<Dim>,
): Promise<FracturesIn<Dim>> {
  return (await readFractureFile(path, options)).fractures;
}

/** Reads the fractures of a table or a map, and their domain, if it gives one. */
export async function readFractureFile<Dim extends 2 | 3 = 2 | 3>(
  path: string,
  options?: FractureFileOptions<Dim>,
): Promise<FractureFile<Dim>> {
  return (await requireNodeServices("Reading a file")).readFractureFile(path, options);
}

/** Writes fractures, and optionally their domain, to a CSV file that `readFractures` reads back exactly. */
export async function writeFractures(
  path: string,
  fractures: readonly Fracture[],
  domain?: Domain,
): Promise<void> {
  return (await requireNodeServices("Writing a file")).writeFractures(path, fractures, domain);
}

/** Reads a Gmsh `.msh` file, version 2.2 or 4.1, text or binary. */
export async function readGmsh(path: string): Promise<ConformingMesh> {
  return (await requireNodeServices("Reading a file")).readGmsh(path);
}

/**
 * Meshes a network into a grid for the rock, each fracture and each intersection. The grid's
 * `notices` hold the network's messages and those of any snapping to grid lines. Tetrahedra need
 * Node.js and the Gmsh program; all other grids are built in.
 */
export async function createMdg(
  network: FractureNetwork,
  meshing: Meshing,
  options?: MdgOptions,
): Promise<MixedDimensionalGrid> {
  return meshNetwork(network, meshing, options, (await nodeServices())?.runGmsh);
}
