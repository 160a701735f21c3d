import { spawnSync } from "node:child_process";
import { describe, it } from "vitest";

/** CI sets FISSURA_REQUIRE_GMSH, so that a missing Gmsh fails its tests instead of skipping them. */
const skip =
  !process.env.FISSURA_REQUIRE_GMSH &&
  spawnSync(process.env.FISSURA_GMSH || "gmsh", ["--version"]).error !== undefined;

/** `describe`, for tests that mesh with tetrahedra. They are skipped where Gmsh is missing. */
export const describeWithGmsh = describe.skipIf(skip);

/** `it`, likewise. */
export const itWithGmsh = it.skipIf(skip);
