import { MeshingFailure } from "../fracs/index.js";
import type { ClosedSurface } from "../geometry/index.js";
import { InputError, rejectUnknownKeys } from "../support/index.js";
import { requireNodeServices } from "./host.js";
import { parseStl, surfaceOfFile, type StlOptions } from "./stl.js";
import { fileError } from "./text.js";

/** How to read a surface. All but `scale` and `tolerance` are for STEP and BREP only. */
export interface ClosedSurfaceOptions extends StlOptions {
  /** Which of the file's solids to take, from 0. Default: the union of all. */
  readonly solid?: number;
  /** Curved faces get about this many flat sides to a full circle, from 6 to 1000. Default: 32. */
  readonly sides?: number;
  /** The path of the Gmsh program. Default: FISSURA_GMSH, or else gmsh on PATH. */
  readonly gmsh?: string;
}

const FORMATS = new Map([
  ["stl", "stl"],
  ["step", "step"],
  ["stp", "step"],
  ["brep", "brep"],
  ["brp", "brep"],
]);

/**
 * Reads a closed surface from an `.stl` file, or by way of the Gmsh program from `.step`, `.stp` or
 * `.brep`. STEP files state their unit and are converted to metres; the others are taken to be in metres.
 */
export async function readClosedSurface(
  path: string,
  options: ClosedSurfaceOptions = {},
): Promise<ClosedSurface> {
  const keys = ["scale", "tolerance", "solid", "sides", "gmsh"];
  rejectUnknownKeys(options, keys, "the options of a surface file");
  const { scale, tolerance, solid, sides = 32, gmsh } = options;
  const format = FORMATS.get(/\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? "");
  if (!format) {
    throw fileError(path, undefined, "A surface must be an .stl, .step, .stp or .brep file.");
  }
  if (solid !== undefined && !(Number.isInteger(solid) && solid >= 0 && solid < 1e9)) {
    throw new InputError(`"solid" must be a whole number from 0, not ${solid}.`);
  }
  if (!(Number.isInteger(sides) && sides >= 6 && sides <= 1000)) {
    throw new InputError(`"sides" must be an integer from 6 to 1000, not ${sides}.`);
  }
  const { readInput, runGmsh } = await requireNodeServices("Reading a file");
  const content = await readInput(path);
  if (format === "stl") {
    if (solid === undefined) return parseStl(content, path, { scale, tolerance });
    throw fileError(
      path,
      undefined,
      '"solid" is for STEP and BREP. Export that solid alone as STL.',
    );
  }
  // Gmsh gets a copy under a fixed name, so that the user's never reaches the script.
  const name = `shape.${format}`;
  try {
    const { nodes, triangles } = await runGmsh(surfaceScript(name, sides, solid), gmsh, {
      dim: 2,
      subject: "STEP and BREP files",
      files: { [name]: content },
    });
    const corners = Array.from({ length: triangles.count }, (_, i) => [...triangles.at(i)]);
    return surfaceOfFile(nodes, corners, path, { scale, tolerance });
  } catch (error) {
    if (!(error instanceof MeshingFailure)) throw error;
    const advice = `Check that it holds a solid in ${format.toUpperCase()} format, or export it as STL.`;
    throw fileError(path, undefined, `${error.message}. ${advice}`);
  }
}

function surfaceScript(name: string, sides: number, solid: number | undefined): string {
  const choice =
    solid === undefined
      ? [
          "If (#solids() > 1)",
          "  BooleanUnion{ Volume{solids(0)}; Delete; }{ Volume{solids({1 : #solids() - 1})}; Delete; }",
          "  solids() = Volume{:};",
          "EndIf",
        ]
      : [
          `If (#solids() <= ${solid})`,
          `  Error("There is no solid ${solid}: the file has %g, counted from 0", #solids());`,
          "EndIf",
          `solids() = {solids(${solid})};`,
        ];
  return [
    "General.AbortOnError = 4;",
    "General.ExpertMode = 1;",
    'SetFactory("OpenCASCADE");',
    'Geometry.OCCTargetUnit = "M";',
    `Merge "${name}";`,
    "solids() = Volume{:};",
    ...choice,
    "faces() = Surface{:};",
    "If (#solids() > 0)",
    "  faces() = Abs(CombinedBoundary{ Volume{solids()}; });",
    "EndIf",
    "If (#faces() == 0)",
    '  Error("There are no faces");',
    "EndIf",
    "Physical Surface(1) = {faces()};",
    `Mesh.MeshSizeFromCurvature = ${sides};`,
    `Mesh.MinimumCirclePoints = ${sides};`,
    "Mesh.MeshSizeExtendFromBoundary = 0;",
    "",
  ].join("\n");
}
