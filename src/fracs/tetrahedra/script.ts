import { polygonSides, type Point } from "../../geometry/index.js";
import { rounded, type Scene } from "./scene.js";
import type { SizeField } from "./sizes.js";

/** The settings of one attempt at meshing. */
export interface Recipe {
  /** Coordinates are rounded to this many decimals of the scene's unit. */
  readonly decimals: number;
  /** The scene's unit in the script. A larger one makes OpenCASCADE's fixed tolerance finer. */
  readonly magnification: number;
  /** Gmsh's Mesh.Algorithm: 6 is Frontal-Delaunay, 5 Delaunay and 1 MeshAdapt. */
  readonly surfaceAlgorithm: 1 | 5 | 6;
  /** Gmsh's Mesh.Algorithm3D: 1 is Delaunay and 10 HXT. */
  readonly volumeAlgorithm: 1 | 10;
}

/** The Gmsh script of a scene. Nothing but numbers comes from outside this file. */
export function gmshScript(scene: Scene, sizes: SizeField, recipe: Recipe): string {
  return [
    "General.AbortOnError = 4;",
    "General.ExpertMode = 1;",
    'SetFactory("OpenCASCADE");',
    ...geometry(scene, recipe),
    // Each surface gets a group of its own, to be matched with the panels by where it lies.
    "surfaces() = Surface{:};",
    "For i In {1 : #surfaces()}",
    "  Physical Surface(i) = {surfaces(i - 1)};",
    "EndFor",
    "Physical Volume(1) = Volume{:};",
    ...sizing(sizes, recipe.magnification),
    `Mesh.Algorithm = ${recipe.surfaceAlgorithm};`,
    `Mesh.Algorithm3D = ${recipe.volumeAlgorithm};`,
    // The default of 0.3 leaves more flat tetrahedra, but HXT takes ten times as long above it.
    `Mesh.OptimizeThreshold = ${recipe.volumeAlgorithm === 1 ? 0.5 : 0.3};`,
    "Mesh.Smoothing = 3;",
    // The default of 0.1° would refuse fractures that meet at a sharper angle.
    "Mesh.AngleToleranceFacetOverlap = 1e-4;",
    "",
  ].join("\n");
}

function geometry(scene: Scene, { decimals, magnification }: Recipe): string[] {
  const lines: string[] = [];
  const place = (point: Point) => point.map((v) => magnification * rounded(v, decimals)).join(", ");
  // OpenCASCADE numbers the loops of a surface anew, so each loop asks for the next free number.
  const [points, curves] = [new Map<string, number>(), new Map<string, number>()];
  const pointAt = (point: Point, owner: number) => {
    const key = `${owner} ${place(point)}`;
    if (!points.has(key)) {
      points.set(key, points.size + 1);
      lines.push(`Point(${points.size}) = {${place(point)}};`);
    }
    return points.get(key);
  };
  const curveBetween = (from?: number, to?: number) => {
    const reversed = curves.get(`${to} ${from}`);
    if (reversed) return -reversed;
    curves.set(`${from} ${to}`, curves.size + 1);
    lines.push(`Line(${curves.size}) = {${from}, ${to}};`);
    return curves.size;
  };
  scene.panels.forEach((panel, i) => {
    // The sides share their corners and edges, which closes the solid.
    const owner = panel.role === "side" ? 0 : i;
    const loop = polygonSides(panel.points.map((point) => [pointAt(point, owner) ?? 0]))
      .filter(([[from], [to]]) => from !== to)
      .map(([[from], [to]]) => curveBetween(from, to));
    lines.push(`loop = newll; Curve Loop(loop) = {${loop.join(", ")}};`);
    lines.push(`Plane Surface(${i + 1}) = {loop};`);
  });
  const sideCount = scene.all("side").length;
  lines.push(`Surface Loop(1) = {1 : ${sideCount}};`, "Volume(1) = {1};");
  if (scene.panels.length > sideCount) {
    const inner = `${sideCount + 1} : ${scene.panels.length}`;
    lines.push(`BooleanFragments{ Volume{1}; Delete; }{ Surface{${inner}}; Delete; }`);
  }
  return lines;
}

function sizing({ rock, refinements }: SizeField, magnification: number): string[] {
  const length = (value: number) => value * magnification;
  const lines = [
    `Mesh.MeshSizeMax = ${length(rock)};`,
    "Mesh.MeshSizeExtendFromBoundary = 0;",
    "Mesh.MeshSizeFromPoints = 0;",
    "Mesh.LcIntegrationPrecision = 1e-5;",
  ];
  if (refinements.length === 0) return lines;
  // The points only mark where cells are small; they belong to no volume, and are not saved.
  lines.push('SetFactory("Built-in");', "first = newp;");
  let count = 0;
  const fields = refinements.flatMap(({ points, size, reach, grading }, i) => {
    const from = count;
    for (const point of points) {
      lines.push(`Point(first + ${count++}) = {${point.map(length).join(", ")}};`);
    }
    const [distance, threshold] = [`Field[${2 * i + 2}]`, `Field[${2 * i + 3}]`];
    return [
      `${distance} = Distance;`,
      `${distance}.PointsList = {first + ${from} : first + ${count - 1}};`,
      `${threshold} = Threshold;`,
      `${threshold}.InField = ${2 * i + 2};`,
      `${threshold}.SizeMin = ${length(size)};`,
      `${threshold}.SizeMax = ${length(rock)};`,
      `${threshold}.DistMin = ${length(reach)};`,
      `${threshold}.DistMax = ${length(reach + (rock - size) / grading)};`,
    ];
  });
  const thresholds = refinements.map((_, i) => 2 * i + 3).join(", ");
  const least = ["Field[1] = Min;", `Field[1].FieldsList = {${thresholds}};`];
  return [...lines, ...fields, ...least, "Background Field = 1;"];
}
