import { type Grid, MixedDimensionalGrid } from "../grids/index.js";
import { checkChoice, checked, InputError, rejectUnknownKeys } from "../support/index.js";
import { DOMAIN_KEYS, type DomainPlotOptions, Picture } from "./picture.js";
import { cellsOf, chosen, creasesOf, type Cut, facesOf, sectionOf } from "./shapes.js";
import { type Shapes, sidesOf, surfaceOf } from "./shapes.js";

/** How to draw a grid. */
export interface GridPlotOptions extends DomainPlotOptions {
  /** Cuts a 3D grid where one coordinate has a value, as in `{ z: -50 }`, and shows the cut flat. */
  readonly slice?: { readonly x: number } | { readonly y: number } | { readonly z: number };
  /**
   * The cells to show. By default a flat plot has both, and a 3D view has the fractures if there is
   * anything to see on them, and else the surface of the rock.
   */
  readonly show?: "rock" | "fractures";
}

/** What a picture shows of a grid. */
export interface GridScene {
  readonly picture: Picture;
  readonly cut?: Cut;
  /** Polygons whose owners are cells of the grid beside them. */
  readonly areas: readonly { readonly grid: Grid; readonly shapes: Shapes }[];
  /** In a flat picture, the fractures' cells as lines. */
  readonly traces?: Shapes;
  /** Draws the edges of the cells, and the outlines of the domain and of fractures. */
  readonly drawLines: (edgeOpacity: number) => void;
}

export const GRID_KEYS = [...DOMAIN_KEYS, "slice", "show"];
/** As a share of the grid's size, how far from a slice a node counts as lying in it. */
const SLICE_THICKNESS = 1e-7;

/** @param hasFractures - Whether there is anything to see on them. */
export function sceneOf(
  mdg: MixedDimensionalGrid,
  options: GridPlotOptions,
  hasFractures = true,
): GridScene {
  if (!(mdg instanceof MixedDimensionalGrid))
    throw new InputError("Give a grid to plot, such as results.mdg or await createMdg(…).");
  const { rock, fractures } = mdg;
  const { show, slice } = options;
  if (show !== undefined) checkChoice("show", show, ["rock", "fractures"]);
  if (show === "fractures" && !fractures)
    throw new InputError("The grid has no fractures to show.");
  const cut = slice === undefined ? undefined : cutOf(mdg, slice);
  const picture = new Picture(mdg, options, cut);
  const areas: GridScene["areas"][number][] = [];
  let [traces, rims, border]: (Shapes | undefined)[] = [];
  if (cut) {
    const thickness = SLICE_THICKNESS * (mdg.max[cut.axis] - mdg.min[cut.axis]);
    // A slice along the faces of cells takes those above it, or at the top those below.
    const isAtTop = cut.level + 2 * thickness >= mdg.max[cut.axis];
    const beside = { ...cut, level: cut.level + (isAtTop ? -thickness : thickness) };
    if (show !== "fractures") areas.push({ grid: rock, shapes: sectionOf(rock, beside) });
    if (fractures) {
      traces = sectionOf(fractures, beside);
      const liesInIt = (own: Int32Array) =>
        own.every((node) => Math.abs(fractures.nodes[3 * node + cut.axis] - cut.level) < thickness);
      if (show !== "rock" && hasFractures)
        areas.push({ grid: fractures, shapes: chosen(cellsOf(fractures), liesInIt) });
      rims = chosen(rimsOf(fractures), liesInIt);
    }
  } else if (mdg.dim === 2) {
    if (show !== "fractures") areas.push({ grid: rock, shapes: cellsOf(rock) });
    border = surfaceOf(rock);
    traces = fractures && cellsOf(fractures);
  } else {
    if (fractures && (show === "fractures" || (show === undefined && hasFractures)))
      areas.push({ grid: fractures, shapes: cellsOf(fractures) });
    else areas.push({ grid: rock, shapes: surfaceOf(rock) });
    [border, rims] = [creasesOf(rock), fractures && rimsOf(fractures)];
  }
  const seen = areas.map(({ grid, shapes }) => ({ grid, shapes: picture.inView(shapes) }));
  return {
    picture,
    cut,
    areas: seen,
    traces: traces && picture.inView(traces),
    drawLines(edgeOpacity) {
      for (const { grid, shapes } of edgeOpacity > 0 ? seen : []) {
        const hasOwnEdges = grid.dim === 2 && !cut;
        const edges = hasOwnEdges
          ? { nodes: grid.nodes, corners: grid.faceNodes }
          : sidesOf(shapes);
        picture.mesh(edges, edgeOpacity);
      }
      if (border) picture.stroke(border, { stroke: "#555555", "stroke-width": 0.8 });
      if (rims) picture.outline(rims, mdg.subdomains(2).length);
    },
  };
}

/** The tips of fractures, and the lines where they meet each other or the boundary. */
function rimsOf(fractures: Grid): Shapes {
  return facesOf(fractures, (face) => fractures.faceCells[2 * face + 1] < 0);
}

function cutOf({ dim, min, max }: MixedDimensionalGrid, slice: object): Cut {
  if (dim === 2) throw new InputError('Only a 3D grid has a "slice". Leave it out.');
  rejectUnknownKeys(slice, ["x", "y", "z"], "the slice");
  const entries = Object.entries(slice);
  if (entries.length !== 1)
    throw new InputError("Give the slice one coordinate, as in { z: -50 }.");
  const axis = "xyz".indexOf(entries[0][0]);
  const slack = (SLICE_THICKNESS / 2) * (max[axis] - min[axis]);
  const inside = {
    holds: (level: number) => level >= min[axis] - slack && level <= max[axis] + slack,
    words: `in the grid, from ${min[axis]} to ${max[axis]}`,
  };
  return { axis, level: checked(entries[0][1], inside, `The slice's ${entries[0][0]}`) };
}
