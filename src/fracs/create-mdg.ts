import { MixedDimensionalGrid } from "../grids/index.js";
import { InputError, rejectUnknownKeys, shown } from "../support/index.js";
import { FractureNetwork } from "./fracture-network.js";
import { MemoryBudget } from "./memory-budget.js";
import { cellNeed, type CellUnknowns } from "./memory-need.js";
import { checkMeshing, checkPositive, type Meshing } from "./meshing.js";
import { repairNotices } from "./repair-notices.js";
import type { GmshMesh } from "./tetrahedra/gmsh-service.js";

/** What meshing may use. */
export interface MdgOptions {
  /** The bytes that a simulation on the grid may take; finer grids are refused. Default: 8e9. */
  readonly memoryLimit?: number;
  /** The path of the Gmsh program, for tetrahedra. Default: FISSURA_GMSH, or else gmsh on PATH. */
  readonly gmsh?: string;
}

/**
 * Meshes a network for a simulation with these `unknowns`. Tetrahedra need `runGmsh`, which the
 * package's `createMdg` supplies under Node.
 */
export async function createMdg(
  network: FractureNetwork,
  meshing: Meshing,
  options: MdgOptions = {},
  runGmsh?: (script: string, program?: string) => Promise<GmshMesh>,
  unknowns: CellUnknowns = { scalars: 1, vectors: 0 },
): Promise<MixedDimensionalGrid> {
  if (!(network instanceof FractureNetwork)) {
    throw new InputError("createMdg needs a network made by createFractureNetwork.");
  }
  checkMeshing(meshing);
  rejectUnknownKeys(options, ["memoryLimit", "gmsh"], "the options of createMdg");
  const { memoryLimit = 8e9, gmsh } = options;
  if (memoryLimit !== Infinity) checkPositive(memoryLimit, "memoryLimit");
  if (gmsh !== undefined && (typeof gmsh !== "string" || !/^[^\0]+$/.test(gmsh))) {
    throw new InputError(`"gmsh" must be the path of the Gmsh program, not ${shown(gmsh)}.`);
  }
  if (network.dim === 2 && meshing.type === "simplex" && meshing.boundaryPatches?.length) {
    throw new InputError(
      '"boundaryPatches" is for 3D. In 2D, give Domain.polygon a vertex where each patch ends.',
    );
  }
  const service = runGmsh && ((script: string) => runGmsh(script, gmsh));
  const need = cellNeed(network.dim, meshing.type === "simplex", unknowns);
  const {
    mesh,
    repairs: ofMesh = [],
    notices = [],
  } = await network.mesh(meshing, new MemoryBudget(memoryLimit, need), service);
  const repairs = [...network.notices, ...ofMesh];
  const apertures = new Map(
    network.fractures.flatMap(({ index, aperture }) => (aperture ? [[index, aperture]] : [])),
  );
  const told = [...repairNotices(repairs, network.dim), ...notices];
  return MixedDimensionalGrid.fromMesh({ ...mesh, apertures }, told, repairs);
}
