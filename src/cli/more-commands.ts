import { addEnsembleCommand } from "./ensemble.js";
import { addGenerate } from "./generate.js";
import { addGraphCommand } from "./graph.js";
import { addInitCommand } from "./init.js";
import { addMeshCommands } from "./mesh-commands.js";
import { addPlayground } from "./playground.js";
import type { AddCommand } from "./program.js";
import { addReportCommand } from "./report-command.js";
import { addSurfaceCommand } from "./surface.js";

/** The commands that a simulation does not wait for. */
export const MORE_COMMANDS: readonly AddCommand[] = [
  addInitCommand,
  addReportCommand,
  addMeshCommands,
  addGenerate,
  addEnsembleCommand,
  addGraphCommand,
  addSurfaceCommand,
  addPlayground,
];
