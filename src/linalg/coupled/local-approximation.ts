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

/** Studies the stiffness of a matrix, and gives what approximates any with about the same. */
export function localApproximator(
  first: CsrMatrix,
  structure: SystemStructure,
): (matrix: CsrMatrix) => LocalApproximation {
  if (!hasMechanics(structure))
    return () => ({ storage: new Float64Array(first.rowCount), tractionInverse: () => 0 });
  const layout = layoutOf(structure);
  const { dim, displacements, positions, tractions } = layout;
  const contact = new ContactElimination(
    first,
    new Nodes(displacements, dim, positions),
    tractions,
  );
  const diagonal = diagonalOf(first, displacements.start, displacements.end);
  const fixedStress = new FixedStress(first, layout, { contact, diagonal });
  return (matrix) => {
    contact.follow(matrix);
    return {
      storage: fixedStress.diagonal(matrix),
      tractionInverse: (row, component) => contact.inverseAt(row, component),
    };
  };
}
