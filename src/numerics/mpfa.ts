import type { Grid } from "../grids/index.js";
import { checkFluxParameters } from "./conductivity.js";
import {
  buildFluxMatrices,
  FaceMapBuilder,
  type FluxMatrices,
  type FluxParameters,
} from "./flux-discretization.js";
import { LocalFluxDiscretization } from "./local-flux-discretization.js";
import { MpfaNodeProblem } from "./mpfa-node-problem.js";

import { isOrthogonal } from "./orthogonality.js";
import { Tpfa } from "./tpfa.js";

/**
 * The multi-point flux approximation (the O-method). It is exact for potentials that are linear in
 * each material, on any grid and with full tensors, and for equilibrium with the vector source.
 */
export class Mpfa extends LocalFluxDiscretization {
  protected readonly stencil = "nodes";

  discretize(grid: Grid, parameters: FluxParameters, faces?: Uint8Array): FluxMatrices {
    checkFluxParameters(this.keyword, grid, parameters);
    if (isOrthogonal(grid, parameters.conductivity))
      return new Tpfa(this.keyword).discretize(grid, parameters, faces);
    const { start, items } = grid.nodeFaces;
    const needed = new Uint8Array(grid.nodeCount);
    const cellPieces = new Int32Array(grid.faceCount);
    for (let node = 0; node < grid.nodeCount; node++) {
      // Each subcell has `dim` sides, and each subface at most two.
      const subcells = Math.floor((2 * grid.nodeFaces.size(node)) / grid.dim);
      for (let k = start[node]; k < start[node + 1]; k++) {
        if (faces && !faces[items[k]]) continue;
        needed[node] = 1;
        cellPieces[items[k]] += subcells;
      }
    }
    // On other grids most of those entries vanish, and room for them would be wasted.
    const flux = new FaceMapBuilder(grid, grid.isSimplex ? cellPieces : undefined);
    const trace = new FaceMapBuilder(grid);
    const problem = new MpfaNodeProblem(grid, parameters);
    for (let node = 0; node < grid.nodeCount; node++) {
      if (!needed[node]) continue;
      problem.solve(node);
      for (let k = start[node]; k < start[node + 1]; k++) {
        const face = items[k];
        if (faces && !faces[face]) continue;
        problem.addFlux(k - start[node], flux);
        if (grid.faceCells[2 * face + 1] < 0) problem.addTrace(k - start[node], trace);
      }
    }
    return buildFluxMatrices(flux, trace);
  }
}
