import { spawnSync } from "node:child_process";
import { describe, it } from "vitest";

const skip = spawnSync(process.env.FISSURA_GMSH || "gmsh", ["--version"]).error !== undefined;

/** `describe`, for tests that mesh with tetrahedra. They are skipped where Gmsh is missing. */
export const describeWithGmsh = describe.skipIf(skip);

/** `it`, likewise. */
export const itWithGmsh = it.skipIf(skip);
