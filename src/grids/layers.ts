import { formatPoint } from "../geometry/index.js";
import { InputError } from "../support/index.js";
import type { ConformingMesh } from "./conforming-mesh.js";
import { FacetFinder, facetsOf, type Facets } from "./facets.js";
import { IndexLists } from "./index-lists.js";

/** The cells of one dimension, in mesh nodes and sorted by subdomain, before they are split. */
export interface Layer {
  readonly dim: number;
  readonly cells: IndexLists;
  /** A label per cell, ascending. For fractures it is their index. */
  readonly subdomain: Int32Array;
  readonly facets: Facets;
  readonly finder: FacetFinder;
  /** For each facet, the first one with the same nodes. */
  readonly leader: Int32Array;
  /** For each leading facet, the cell of the next layer that lies on it, or -1. */
  readonly lowerCell: Int32Array;
  /** For each leading facet, 1 if it lies in the outer boundary. */
  readonly isOuter: Uint8Array;
}

/** Rock, fractures and the intersections found among them, from the highest dimension down. */
export function findLayers(mesh: ConformingMesh): Layer[] {
  checkMesh(mesh);
  const layers = [createLayer(mesh, mesh.dim, mesh.cells, new Int32Array(mesh.cells.count))];
  // The faces of the outer boundary, then their edges, then their nodes.
  let outer = outerFacesOf(layers[0]);
  for (let layer = layers[0]; layer.dim > 0; layer = layers[layers.length - 1]) {
    if (layer.dim < mesh.dim) outer = facetsOf(layer.dim, outer).nodes;
    for (const facet of layer.finder.find(outer)) if (facet >= 0) layer.isOuter[facet] = 1;
    const found = layer.dim === mesh.dim ? findFractures(mesh, layer) : findIntersections(layer);
    if (found.length === 0) break;
    found.sort((a, b) => a.subdomain - b.subdomain);
    found.forEach(({ facet }, cell) => (layer.lowerCell[facet] = cell));
    const cells = layer.facets.nodes.select(found.map(({ facet }) => facet));
    const subdomain = Int32Array.from(found, (cell) => cell.subdomain);
    layers.push(createLayer(mesh, layer.dim - 1, cells, subdomain));
  }
  return layers;
}

/** Where list `i` of `lists` begins, for messages. */
function placeOf(mesh: ConformingMesh, lists: IndexLists, i: number): string {
  const at = 3 * lists.items[lists.start[i]];
  return formatPoint(mesh.nodes.subarray(at, at + mesh.dim));
}

function checkMesh({ nodes, cells, fractureFaces, fractureIndex }: ConformingMesh): void {
  if (cells.count === 0) throw new InputError("The mesh has no cells.");
  if (nodes.length % 3 !== 0 || !nodes.every(Number.isFinite)) {
    throw new InputError("A mesh needs three finite coordinates for each node.");
  }
  for (const { items } of [cells, fractureFaces]) {
    const stray = items.find((node) => node < 0 || 3 * node >= nodes.length);
    if (stray !== undefined) {
      throw new InputError(`The mesh refers to node ${stray}, but has ${nodes.length / 3} nodes.`);
    }
  }
  if (fractureIndex.length !== fractureFaces.count || fractureIndex.some((index) => index < 0)) {
    throw new InputError("A mesh needs a fracture index, 0 or more, for each fracture face.");
  }
}

function createLayer(
  mesh: ConformingMesh,
  dim: number,
  cells: IndexLists,
  subdomain: Int32Array,
): Layer {
  const facets = facetsOf(dim, cells);
  const finder = new FacetFinder(facets.nodes, mesh.nodes.length / 3);
  const leader = finder.find(facets.nodes);
  const lowerCell = new Int32Array(leader.length).fill(-1);
  return {
    dim,
    cells,
    subdomain,
    facets,
    finder,
    leader,
    lowerCell,
    isOuter: new Uint8Array(leader.length),
  };
}

/** For each leading facet, how many cells share it. */
function countSharers({ leader }: Layer): Int32Array {
  const sharers = new Int32Array(leader.length);
  for (let facet = 0; facet < leader.length; facet++) sharers[leader[facet]]++;
  return sharers;
}

function outerFacesOf(rock: Layer): IndexLists {
  const sharers = countSharers(rock);
  const outer: number[] = [];
  for (let facet = 0; facet < sharers.length; facet++) if (sharers[facet] === 1) outer.push(facet);
  return rock.facets.nodes.select(outer);
}

interface LowerCell {
  facet: number;
  subdomain: number;
}

function findFractures(mesh: ConformingMesh, rock: Layer): LowerCell[] {
  const sharers = countSharers(rock);
  const crowded = sharers.findIndex((count) => count > 2);
  if (crowded >= 0) {
    throw new InputError(
      `More than two cells share a face at ${placeOf(mesh, rock.facets.nodes, crowded)}. Remove overlapping cells from the mesh.`,
    );
  }
  const owners = new Map<number, number>();
  rock.finder.find(mesh.fractureFaces).forEach((facet, i) => {
    const index = mesh.fractureIndex[i];
    const refuse = (cause: string, fix: string) =>
      new InputError(
        `Fracture ${index} ${cause} at ${placeOf(mesh, mesh.fractureFaces, i)}. ${fix}`,
      );
    if (facet < 0) throw refuse("does not follow cell faces", "Embed it in the rock's mesh.");
    if (sharers[facet] === 1) {
      throw refuse(
        "lies in the boundary",
        "A fracture needs rock on both sides: move or remove it.",
      );
    }
    const owner = owners.get(facet) ?? index;
    if (owner !== index) throw refuse(`overlaps fracture ${owner}`, "Merge or shorten them.");
    owners.set(facet, index);
  });
  return Array.from(owners, ([facet, subdomain]) => ({ facet, subdomain }));
}

/** Facets where subdomains meet, or where one crosses itself or bends back from the boundary. */
function findIntersections(layer: Layer): LowerCell[] {
  const { leader, subdomain, facets } = layer;
  const members = IndexLists.ofWidth(1, leader).invert(leader.length);
  const labels = new Map<string, number>();
  const found: LowerCell[] = [];
  for (let facet = 0; facet < leader.length; facet++) {
    const count = members.size(facet);
    if (count < 2) continue;
    const meeting = new Set(members.at(facet).map((member) => subdomain[facets.cell[member]]));
    if (count === 2 && meeting.size === 1 && !layer.isOuter[facet]) continue;
    // A line continues as long as the same fractures meet along it; each point stands alone.
    const key = layer.dim === 1 ? String(facet) : [...meeting].join();
    const label = labels.get(key) ?? labels.size;
    labels.set(key, label);
    found.push({ facet, subdomain: label });
  }
  return found;
}
