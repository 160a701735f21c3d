import type { CsrMatrix } from "../csr-matrix.js";
import { ContactElimination } from "../elastic/contact-elimination.js";
import { Nodes } from "../elastic/nodes.js";
import { diagonalOf } from "../sparse-rows.js";
import type { SystemStructure } from "../system-structure.js";
import { FixedStress } from "./fixed-stress.js";
import { hasMechanics, layoutOf } from "./layout.js";

/** What a block preconditioner elsewhere needs to know of mechanics, beyond the matrix. */
export interface LocalApproximation {
  /** For each row, the storage that deformation adds to its diagonal. */
  readonly storage: Float64Array;
  /** An entry of the regular block that stands for a traction's own, inverted. */
  readonly tractionInverse: (row: number, component: number) => number;
}

/** Reads it from the matrix, at the cost of about one pass over its entries. */
export function approximateLocally(
  matrix: CsrMatrix,
  structure: SystemStructure,
): LocalApproximation {
  if (!hasMechanics(structure))
    return { storage: new Float64Array(matrix.rowCount), tractionInverse: () => 0 };
  const layout = layoutOf(structure);
  const { dim, displacements, positions, tractions } = layout;
  const contact = new ContactElimination(
    matrix,
    new Nodes(displacements, dim, positions),
    tractions,
  );
  contact.follow(matrix);
  const diagonal = diagonalOf(matrix, displacements.start, displacements.end);
  return {
    storage: new FixedStress(matrix, layout, { contact, diagonal }).diagonal(matrix),
    tractionInverse: (row, component) => contact.inverseAt(row, component),
  };
}
