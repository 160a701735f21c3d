import { type Command, Option } from "commander";
import { quote } from "../io/index.js";
import { meshEncoder, type MeshWriteOptions, readMesh, writeMesh } from "../io/meshes/index.js";
import type { Mesh, MeshProblem } from "../meshes/index.js";
import { counted, InputError } from "../support/index.js";
import { withAdvice, withFractureNames } from "./mesh-fractures.js";
import { checkMeshOutput } from "./mesh-output.js";
import { repairMesh } from "./mesh-repair.js";
import type { AddCommand } from "./program.js";
import type { Terminal } from "./terminal.js";
import { toSi } from "./units.js";

interface Flags extends MeshWriteOptions {
  readonly out?: string;
  readonly tolerance?: number;
  readonly strict?: boolean;
  readonly fractures?: readonly string[];
}

const OVERVIEW = `
For a mesh file (.inp, .msh or .vtu) there are three more commands, each with its own --help:
  fissura mesh inspect FILE              describe it and list its faults
  fissura mesh clean FILE --out FILE     repair it
  fissura mesh convert FILE --out FILE   change its format`;

/** `fissura mesh inspect`, `clean` and `convert` */
export const addMeshCommands: AddCommand = (program, terminal) => {
  program.commands.find((command) => command.name() === "mesh")?.addHelpText("after", OVERVIEW);
  const onFile = (name: string, description: string) =>
    program
      .command(name)
      .name(`mesh ${name}`)
      .description(description)
      .argument("<file>", "an AVS .inp, Gmsh .msh or VTK .vtu file")
      .option(
        "--fractures <materials>",
        "name the faces of these materials, such as 3,4 or fault, FRACTURE_0 and so on",
        (text: string) => text.split(",").map((part) => part.trim()),
      );
  const checking = (command: Command) =>
    command
      .option(
        "--tolerance <m>",
        "the distance within which nodes coincide; by default round-off",
        toleranceIn,
      )
      .option("--strict", "exit with 1 if the mesh has, or still has, errors");
  const writing = (command: Command) =>
    command
      .argument("[out]", "the same as --out")
      .option("-o, --out <file>", "the file to write, in the format of its extension")
      .option("--encoding <kind>", "text or binary; for .vtu also compressed or base64")
      .addOption(new Option("--msh-version <version>", "4.1 by default").choices(["2.2", "4.1"]));

  checking(onFile("inspect", "describe a mesh file and list its faults")).action(
    (path: string, flags: Flags) => inspect(path, flags, terminal),
  );
  checking(
    writing(onFile("clean", "merge the nodes of a mesh file and repair its elements")),
  ).action((path: string, out: string | undefined, flags: Flags) =>
    clean(path, outputOf(path, out, flags), flags, terminal),
  );
  writing(onFile("convert", "write a mesh file in another format")).action(
    async (path: string, second: string | undefined, flags: Flags) => {
      const out = outputOf(path, second, flags);
      await save(await load(path, flags, terminal), out, flags, terminal);
    },
  );
};

async function inspect(path: string, flags: Flags, terminal: Terminal): Promise<void> {
  const mesh = await load(path, flags, terminal);
  terminal.say(mesh.describe());
  conclude(mesh, "Faults:", path, flags, terminal);
}

async function clean(path: string, out: string, flags: Flags, terminal: Terminal): Promise<void> {
  const mesh = await load(path, flags, terminal);
  const repairs = repairMesh(mesh, flags.tolerance);
  terminal.say(repairs.join("\n") || "No repair was made.");
  await save(mesh, out, flags, terminal);
  conclude(mesh, "Not repaired:", out, flags, terminal);
}

/** Lists the faults, and says whether a model could use the mesh. */
function conclude(
  mesh: Mesh,
  title: string,
  path: string,
  { tolerance, strict }: Flags,
  terminal: Terminal,
): void {
  const problems = mesh.verify({ tolerance });
  const lineOf = ({ severity, message }: MeshProblem) => `  ${severity}: ${message}`;
  terminal.say(problems.length > 0 ? [title, ...problems.map(lineOf)].join("\n") : "No faults.");
  if (problems.length > 0)
    terminal.say("Nodes and elements are counted from 0, in the file's order.");
  if (problems.some(({ severity }) => severity === "error")) {
    if (strict) throw new InputError(`${path} has errors, so it cannot become a grid.`);
  } else terminal.say(describeGrid(mesh));
}

function describeGrid(mesh: Mesh): string {
  try {
    const { dim, fractures } = mesh.toGrid();
    return `It makes a ${dim}D grid with ${counted(new Set(fractures?.fractureIndex).size, "fracture")}.`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `It makes no grid as it is. ${withAdvice(error.message, "List the materials of the fractures in --fractures.")}`;
  }
}

async function load(path: string, { fractures }: Flags, terminal: Terminal): Promise<Mesh> {
  const mesh = await readMesh(path, { onNotice: (message) => terminal.warn(`notice: ${message}`) });
  return fractures ? withFractureNames(mesh, fractures) : mesh;
}

async function save(
  mesh: Mesh,
  out: string,
  { encoding, mshVersion }: Flags,
  terminal: Terminal,
): Promise<void> {
  const onNotice = (message: string) => terminal.warn(`notice: ${message}`);
  await writeMesh(out, mesh, { encoding, mshVersion, onNotice });
  const nodeCount = mesh.nodeCount - mesh.markedNodeCount;
  terminal.say(
    `Wrote ${counted(nodeCount, "node")} and ${counted(mesh.elementCount, "element")} to ${out}.`,
  );
}

/** Checked before the work starts. */
function outputOf(input: string, second: string | undefined, flags: Flags): string {
  const out = flags.out ?? second;
  if (out === undefined || (flags.out !== undefined && second !== undefined)) {
    throw new InputError("Name one file to write, such as --out mesh.vtu.");
  }
  meshEncoder(out, flags);
  checkMeshOutput(out, input);
  return out;
}

function toleranceIn(text: string): number {
  try {
    const tolerance = toSi(text, "length");
    if (tolerance >= 0 && tolerance < Infinity) return tolerance;
    throw new InputError(`Give a length of 0 or more, not ${quote(text)}.`);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--tolerance: ${error.message}`) : error;
  }
}
