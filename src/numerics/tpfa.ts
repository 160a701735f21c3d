import { formatPoint } from "../geometry/index.js";
import type { Grid } from "../grids/index.js";
import { InputError } from "../support/index.js";
import { checkFluxParameters, conormal } from "./conductivity.js";
import {
  buildFluxMatrices,
  FaceMapBuilder,
  type FluxMatrices,
  type FluxParameters,
} from "./flux-discretization.js";
import { LocalFluxDiscretization } from "./local-flux-discretization.js";

/**
 * The two-point flux approximation. It converges only where `K n` points from each cell's centre
 * to its face's centre, as on Cartesian grids with diagonal tensors; elsewhere use {@link Mpfa}.
 */
export class Tpfa extends LocalFluxDiscretization {
  protected readonly stencil = "cells";

  discretize(grid: Grid, parameters: FluxParameters, faces?: Uint8Array): FluxMatrices {
    checkFluxParameters(this.keyword, grid, parameters);
    const { faceCells, faceCentres, cellCentres, ambientDim } = grid;
    const flux = new FaceMapBuilder(grid, new Int32Array(grid.faceCount).fill(2));
    const trace = new FaceMapBuilder(grid);
    const direction = new Float64Array(3);
    const offset = (cell: number, face: number, a: number) =>
      faceCentres[3 * face + a] - cellCentres[3 * cell + a];

    const resistance = (cell: number, face: number) => {
      conormal(grid, parameters.conductivity, cell, face, direction);
      let squaredDistance = 0;
      let along = 0;
      for (let a = 0; a < ambientDim; a++) {
        squaredDistance += offset(cell, face, a) ** 2;
        along += offset(cell, face, a) * direction[a];
      }
      if (along > 0) return squaredDistance / along;
      throw new InputError(
        `The cell at ${formatPoint(grid.cellCentre(cell))} is too skewed for two-point fluxes with its ${this.keyword} tensor. Use Mpfa.`,
      );
    };
    // The potential of a cell, carried to the face along the vector source.
    const addCell = (to: FaceMapBuilder, face: number, cell: number, weight: number) => {
      to.cells.add(face, cell, weight);
      for (let a = 0; a < ambientDim && parameters.vectorSource; a++) {
        to.vectorSource.add(face, cell * ambientDim + a, weight * offset(cell, face, a));
      }
    };

    for (let face = 0; face < grid.faceCount; face++) {
      if (faces && !faces[face]) continue;
      const first = faceCells[2 * face];
      const second = faceCells[2 * face + 1];
      const inner = resistance(first, face);
      const conductance = parameters.boundary.coefficients[face] * grid.faceAreas[face];
      if (second >= 0) {
        const transmissibility = 1 / (inner + resistance(second, face));
        addCell(flux, face, first, transmissibility);
        addCell(flux, face, second, -transmissibility);
      } else if (conductance === 0) {
        flux.boundary.add(face, face, 1);
        addCell(trace, face, first, 1);
        trace.boundary.add(face, face, -inner);
      } else {
        const transmissibility = 1 / (inner + 1 / conductance);
        addCell(flux, face, first, transmissibility);
        flux.boundary.add(face, face, -transmissibility);
        addCell(trace, face, first, transmissibility / conductance);
        trace.boundary.add(face, face, transmissibility * inner);
      }
    }
    return buildFluxMatrices(flux, trace);
  }
}
