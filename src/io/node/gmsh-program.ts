import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type GmshMesh, MeshingFailure } from "../../fracs/index.js";
import { InputError } from "../../support/index.js";
import { parseGmshSurfaces } from "../gmsh.js";
import { onceAtEnd, SIGNALS } from "./process-end.js";
import { errorCode, explainFileErrors } from "./file-errors.js";
import { readInput } from "./read.js";

const INSTALLATION =
  'Install Gmsh 4.8 or later ("apt install gmsh", "brew install gmsh", or from https://gmsh.info) ' +
  "and put it on PATH, or set FISSURA_GMSH to its path. Cartesian grids and .msh files need no Gmsh.";
const LOG_LIMIT = 100_000;

/** What Gmsh is run for. */
interface GmshJob {
  /** The dimension of the mesh. */
  readonly dim: 2 | 3;
  /** What needs Gmsh, in the plural, as a message starts. */
  readonly subject: string;
  /** The files that the script reads, by name. */
  readonly files: Readonly<Record<string, Uint8Array>>;
}

const TETRAHEDRA: GmshJob = { dim: 3, subject: "Tetrahedra", files: {} };

/** Meshes a script. The program is `program`, else that in FISSURA_GMSH, else gmsh on PATH. */
export async function runGmsh(
  script: string,
  program?: string,
  job = TETRAHEDRA,
): Promise<GmshMesh> {
  const command = program ?? (process.env.FISSURA_GMSH || "gmsh");
  const task = `write Gmsh's files in ${tmpdir()}`;
  const folder = await explainFileErrors(task, async () =>
    mkdtempSync(join(tmpdir(), "fissura-gmsh-")),
  );
  const abort = new AbortController();
  const release = onceAtEnd(() => {
    abort.abort();
    rmSync(folder, { recursive: true, force: true });
  });
  try {
    const [input, output] = [join(folder, "network.geo"), join(folder, "network.msh")];
    await explainFileErrors(task, () => writeFile(input, script));
    for (const [name, content] of Object.entries(job.files)) {
      await explainFileErrors(task, () => writeFile(join(folder, name), content));
    }
    await execute(command, [input, `-${job.dim}`, "-o", output], folder, abort.signal, job.subject);
    if (!existsSync(output)) {
      throw new InputError(
        `"${command}" wrote no mesh, so it seems not to be Gmsh. ${INSTALLATION}`,
      );
    }
    return parseGmshSurfaces(await readInput(output), "Gmsh's mesh");
  } finally {
    release();
  }
}

function execute(
  command: string,
  task: string[],
  home: string,
  abort: AbortSignal,
  subject: string,
): Promise<void> {
  // One thread makes the mesh repeatable; verbosity 2 prints errors and warnings.
  const settings = ["-format", "msh41", "-bin", "-nt", "1", "-v", "2", "-nopopup"];
  return new Promise((resolve, reject) => {
    const child = spawn(command, [...task, ...settings], {
      // Gmsh looks for the user's option files in GMSH_HOME before any other place.
      env: { ...process.env, GMSH_HOME: home },
      stdio: ["ignore", "pipe", "pipe"],
      signal: abort,
      killSignal: "SIGKILL",
      windowsHide: true,
    });
    let log = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        if (log.length < LOG_LIMIT) log += text;
      });
    }
    child.on("error", (error) =>
      reject(abort.aborted ? error : cannotStart(command, error, subject)),
    );
    child.on("close", (code, signal) => {
      const failure = explainEnd(command, log, code, signal);
      if (failure) reject(failure);
      else resolve();
    });
  });
}

function cannotStart(command: string, error: Error, subject: string): InputError {
  const code = errorCode(error);
  const cause = code === "ENOENT" ? "was not found" : `cannot be run (${code})`;
  return new InputError(`${subject} need Gmsh, but "${command}" ${cause}. ${INSTALLATION}`, {
    cause: error,
  });
}

function explainEnd(
  command: string,
  log: string,
  code: number | null,
  signal: NodeJS.Signals | null,
): Error | undefined {
  const complaint = /Error\s*: (.*)/.exec(log)?.[1].trim();
  if (complaint?.includes("compiled with OpenCASCADE")) {
    return new InputError(`"${command}" was built without OpenCASCADE. ${INSTALLATION}`);
  }
  if (complaint) return new MeshingFailure(`Gmsh reported "${complaint}"`);
  if (signal === "SIGKILL" || SIGNALS.some((name) => name === signal)) {
    const advice = signal === "SIGKILL" ? " If memory ran out, use larger cells." : "";
    return new InputError(`Gmsh was stopped by ${signal}.${advice}`);
  }
  if (signal) return new MeshingFailure(`Gmsh crashed with ${signal}`);
  if (code === 0) return undefined;
  const lastLine = log.trim().split("\n").at(-1)?.slice(0, 200);
  return new InputError(
    `"${command}" ended with exit code ${code}${lastLine ? ` (${lastLine})` : ""}. ${INSTALLATION}`,
  );
}
