import { MixedDimensionalGrid } from "../grids/index.js";
import { InputError, rejectUnknownKeys } from "../support/index.js";
import { FractureNetwork } from "./fracture-network.js";
import { checkMeshing, checkPositive, type Meshing } from "./meshing.js";

/** Limits on meshing. */
export interface MdgOptions {
  /** The bytes that a simulation on the grid may take; finer grids are refused. Default: 8e9. */
  readonly memoryLimit?: number;
}

/**
 * Meshes a network into a grid for the rock, each fracture and each intersection. The grid's
 * `notices` hold the network's messages and those of any snapping to grid lines.
 */
export async function createMdg(
  network: FractureNetwork,
  meshing: Meshing,
  options: MdgOptions = {},
): Promise<MixedDimensionalGrid> {
  if (!(network instanceof FractureNetwork)) {
    throw new InputError("createMdg needs a network made by createFractureNetwork.");
  }
  checkMeshing(meshing);
  rejectUnknownKeys(options, ["memoryLimit"], "the options of createMdg");
  const { memoryLimit = 8e9 } = options;
  if (memoryLimit !== Infinity) checkPositive(memoryLimit, "memoryLimit");
  const { mesh, notices } = await network.mesh(meshing, memoryLimit);
  const repairs = network.notices.map((notice) => notice.message);
  return MixedDimensionalGrid.fromMesh(mesh, [...repairs, ...notices]);
}
