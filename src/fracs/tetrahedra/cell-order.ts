import { IndexLists } from "../../grids/index.js";

const CURVE_BITS = 7;

/**
 * The tetrahedra in the order of a Z-curve through the unit cube, in which their nodes must lie. Gmsh
 * lists them at random, so that a large matrix would miss the processor's cache at every entry.
 */
export function inSpatialOrder(nodes: Float64Array, tetrahedra: IndexLists): IndexLists {
  const side = 2 ** CURVE_BITS;
  const places = new Int32Array(tetrahedra.count).map((_, cell) => {
    let place = 0;
    for (let axis = 0; axis < 3; axis++) {
      let centre = 0;
      for (let k = 0; k < 4; k++) centre += nodes[3 * tetrahedra.items[4 * cell + k] + axis] / 4;
      // The offset keeps round coordinates off the borders between the curve's cells.
      const index = Math.floor(0.98713 * side * centre + 0.371);
      for (let bit = 0; bit < CURVE_BITS; bit++) place |= ((index >> bit) & 1) << (3 * bit + axis);
    }
    return place;
  });
  return tetrahedra.select(IndexLists.ofWidth(1, places).invert(side ** 3).items);
}
