import { GridOperators, type Operator, type Space } from "../../ad/index.js";
import {
  createFractureNetwork,
  createMdg,
  type Fracture,
  type MdgOptions,
  type Meshing,
  type NetworkOptions,
} from "../../fracs/index.js";
import { formatPoint, type Domain } from "../../geometry/index.js";
import {
  type ConformingMesh,
  findCrack,
  findSeams,
  inSpatialOrder,
  MixedDimensionalGrid,
} from "../../grids/index.js";
import { nodeServices } from "../../io/index.js";
import { InputError, rejectUnknownKeys } from "../../support/index.js";
import { readGmsh } from "./host.js";
import { mixin, type Mixin } from "./mixin.js";
import type { Model } from "./model.js";
import { propertyOn, type Property, type Tensor } from "./property.js";
import { ranges } from "./ranges.js";
import { foreseenUnknowns } from "./run-size.js";
import { runStateOf } from "./run-state.js";

/** A Gmsh mesh, whose physical groups named `FRACTURE_<n>` are the fractures. */
export interface MeshFile {
  /** The path of the `.msh` file. */
  readonly file: string;
  /**
   * Whether the rock's cells may be put in an order that is faster to solve. By default they keep the
   * file's, which values given by cell may rely on.
   */
  readonly renumber?: boolean;
}

/** The domain, the fractures and their grid. */
export interface ModelGeometry extends Model {
  /** The region that the rock fills; by default the bounding box of the fractures or the mesh. */
  domain(): Domain | undefined;
  /** The fractures. A fracture's index is its position in this list. */
  fractures(): readonly Fracture[] | Promise<readonly Fracture[]>;
  /** Lines or polygons that cell faces must follow, without being fractures. */
  constraints(): readonly Fracture[] | Promise<readonly Fracture[]>;
  /** How the network is tidied before meshing. */
  networkOptions(): Omit<NetworkOptions, "constraints">;
  /** How to mesh. It has no default. */
  meshing(): Meshing | MeshFile;
  /** What meshing and the run may use. The memory limit defaults to what the machine has. */
  mdgOptions(): MdgOptions;
  /** Makes the grid from the methods above. Override it to bring a grid of your own. */
  createGrid(): Promise<MixedDimensionalGrid>;
  /** Makes {@link mdg} available, if it is not yet. A run does this first. */
  prepareGrid(): Promise<void>;
  /** The grid. */
  readonly mdg: MixedDimensionalGrid;
  /** The grid's spaces, projections and measures. */
  readonly operators: GridOperators;
  /** A constant, a list or a function of position as an operator on some cells or faces. */
  property(on: Space, value: Property<number | Tensor>): Operator;
}

/** Supplies the methods of {@link ModelGeometry:interface | ModelGeometry}. */
export const ModelGeometry: Mixin<Model, ModelGeometry> = mixin(
  "ModelGeometry",
  [],
  (Base) =>
    class extends Base implements ModelGeometry {
      #mdg?: MixedDimensionalGrid;
      #operators?: GridOperators;

      domain(): Domain | undefined {
        return undefined;
      }

      fractures(): readonly Fracture[] | Promise<readonly Fracture[]> {
        return [];
      }

      constraints(): readonly Fracture[] | Promise<readonly Fracture[]> {
        return [];
      }

      networkOptions() {
        return {};
      }

      meshing(): Meshing | MeshFile {
        throw new InputError(
          'Override meshing(), for example to return { type: "simplex", cellSize: 1 }.',
        );
      }

      mdgOptions(): MdgOptions {
        return {};
      }

      async createGrid() {
        const [meshing, domain] = [this.meshing(), this.domain()];
        const [fractures, constraints] = [await this.fractures(), await this.constraints()];
        if (!("file" in meshing)) {
          const services = await nodeServices();
          return createMdg(
            createFractureNetwork(fractures, domain, { ...this.networkOptions(), constraints }),
            meshing,
            { memoryLimit: services?.availableMemoryBytes(), ...this.mdgOptions() },
            services?.runGmsh,
            foreseenUnknowns(this),
          );
        }
        if (fractures.length + constraints.length > 0) {
          throw new InputError(
            `The mesh ${meshing.file} brings its own fractures. Leave out fractures and constraints.`,
          );
        }
        rejectUnknownKeys(meshing, ["file", "renumber"], "the settings of a mesh file");
        return gridOfFile(await readGmsh(meshing.file), meshing, domain);
      }

      async prepareGrid() {
        this.#mdg ??= await runStateOf(this).stopwatch.timeAsync("mesh", () => this.createGrid());
      }

      get mdg() {
        if (this.#mdg) return this.#mdg;
        throw new InputError(
          "The grid is built when a run starts. Use it in a hook, or await model.prepare() first.",
        );
      }

      get operators() {
        return (this.#operators ??= new GridOperators(this.mdg));
      }

      property(on: Space, value: Property<number | Tensor>) {
        return propertyOn(on, value, "property", ranges.any);
      }
    },
);

/** The grid of a mesh that was read from `meshing.file`, checked for seams and against the domain. */
export function gridOfFile(
  mesh: ConformingMesh,
  meshing: MeshFile,
  domain: Domain | undefined,
): MixedDimensionalGrid {
  try {
    const cells = meshing.renumber ? inSpatialOrder(mesh.dim, mesh.nodes, mesh.cells) : mesh.cells;
    const mdg = MixedDimensionalGrid.fromMesh({ ...mesh, cells });
    const [seam] = findSeams(mdg);
    if (seam)
      throw new InputError(
        `${seam} Glue the parts together in Gmsh, with BooleanFragments or Coherence.`,
      );
    const crack = findCrack(mdg);
    if (crack) {
      throw new InputError(
        `Cells all but touch at ${formatPoint(crack)} without sharing a face, which would act as a wall. Merge their nodes with "fissura mesh clean --tolerance", or mesh again.`,
      );
    }
    if (domain) checkExtent(mdg, domain);
    return mdg;
  } catch (error) {
    if (error instanceof InputError) error.message = `${meshing.file}: ${error.message}`;
    throw error;
  }
}

function checkExtent(mdg: MixedDimensionalGrid, domain: Domain): void {
  const fits = (a: number) => {
    const gap = Math.max(
      Math.abs(mdg.min[a] - domain.min[a]),
      Math.abs(mdg.max[a] - domain.max[a]),
    );
    return gap <= 1e-6 * (domain.max[a] - domain.min[a]);
  };
  if (mdg.dim === domain.dim && mdg.min.every((_, a) => fits(a))) return;
  const span = ({ min, max }: Domain | MixedDimensionalGrid) =>
    `${formatPoint(min)} to ${formatPoint(max)}`;
  throw new InputError(
    `The mesh spans ${span(mdg)}, but the domain ${span(domain)}. Correct the domain or leave it out.`,
  );
}
