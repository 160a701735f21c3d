import { InputError } from "../support/index.js";
import type { ConformingMesh } from "./conforming-mesh.js";
import { IndexLists } from "./index-lists.js";

/**
 * Rectangles or boxes between the given grid lines, without fractures. Nodes and cells are
 * numbered with x fastest, then y.
 */
export function tensorMesh(axes: readonly ArrayLike<number>[]): ConformingMesh {
  const dim = axes.length;
  if (dim !== 2 && dim !== 3) throw new InputError(`A tensor grid has 2 or 3 axes, not ${dim}.`);
  axes.forEach(checkGridLines);
  const [x, y, z = [0]] = axes;
  const nodes = new Float64Array(3 * x.length * y.length * z.length);
  for (let k = 0, at = 0; k < z.length; k++) {
    for (let j = 0; j < y.length; j++) {
      for (let i = 0; i < x.length; i++) {
        nodes[at++] = x[i];
        nodes[at++] = y[j];
        nodes[at++] = z[k];
      }
    }
  }
  const [row, layer] = [x.length, x.length * y.length];
  const base = [0, 1, row + 1, row];
  const corners = dim === 2 ? base : [...base, ...base.map((corner) => corner + layer)];
  const layerCount = Math.max(z.length - 1, 1);
  const cells = new Int32Array(corners.length * (x.length - 1) * (y.length - 1) * layerCount);
  for (let k = 0, at = 0; k < layerCount; k++) {
    for (let j = 0; j < y.length - 1; j++) {
      for (let i = 0; i < x.length - 1; i++) {
        for (const corner of corners) cells[at++] = i + j * row + k * layer + corner;
      }
    }
  }
  return {
    dim,
    nodes,
    cells: IndexLists.ofWidth(corners.length, cells),
    fractureFaces: IndexLists.from([]),
    fractureIndex: new Int32Array(0),
  };
}

function checkGridLines(lines: ArrayLike<number>, axis: number): void {
  const values = Array.from(lines);
  const ascending = values.every((v, i) => Number.isFinite(v) && (i === 0 || v > values[i - 1]));
  if (values.length < 2 || !ascending) {
    throw new InputError(
      `The grid lines along ${"xyz"[axis]} must be two or more finite numbers in strictly ascending order.`,
    );
  }
}
