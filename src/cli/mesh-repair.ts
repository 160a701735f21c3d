import type { Mesh } from "../meshes/index.js";
import { counted, withCommas } from "../support/index.js";

/** Makes every repair that needs no decision, and returns a sentence for each that changed something. */
export function repairMesh(mesh: Mesh, tolerance: number | undefined): string[] {
  const before = materialsOf(mesh);
  const done: string[] = [];
  const report = (count: number, verb: string, noun: string, rest = "") => {
    if (count > 0) done.push(`${verb} ${counted(count, noun)}${rest}.`);
  };
  report(mesh.markedNodeCount, "Removed", "node", " that the file marked for deletion");
  report(mesh.mergeNodes({ tolerance }).nodes, "Merged", "node", " into others in the same place");
  // An element that is merely thinner than the tolerance would leave a hole.
  const flat = mesh.removeFlatElements();
  report(
    flat.elements,
    "Removed",
    "flat element",
    flat.nodes > 0 ? `, and ${counted(flat.nodes, "node")} with that` : "",
  );
  report(mesh.reduceCollapsedElements(), "Gave", "collapsed element", " a simpler type");

  const { duplicates, kept } = mesh.findDuplicateElements();
  const materialOf = (element: number) => mesh.element(element).material;
  const overruled = duplicates.filter(
    (element, k) => materialOf(element) !== materialOf(kept[k]),
  ).length;
  const conflict = overruled > 0 ? `, ${withCommas(overruled)} in favour of a higher material` : "";
  report(mesh.removeElements(duplicates).elements, "Removed", "duplicate element", conflict);
  report(mesh.reorientElements(), "Reoriented", "inverted element");
  // A cloud of points would vanish.
  if (mesh.elementCount > 0) report(mesh.removeUnusedNodes().nodes, "Removed", "unused node");
  mesh.compress();

  const after = materialsOf(mesh);
  for (const material of before) {
    if (!after.has(material)) done.push(`No element of material ${material} is left.`);
  }
  return done;
}

function materialsOf(mesh: Mesh): Set<number> {
  return new Set(mesh.toData().materials);
}
