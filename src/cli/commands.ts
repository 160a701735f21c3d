import { resolve } from "node:path";
import { OutputError } from "../io/node/index.js";
import {
  meshModel,
  type Results,
  type RunOptions,
  runStationaryModel,
  runTimeDependentModel,
} from "../models/index.js";
import { InputError, SolverError } from "../support/index.js";
import { CaseFile } from "./case-file.js";
import { readGeometry } from "./case-geometry.js";
import { geometryModelOf, modelOf } from "./case-model.js";
import { CASE_VERSION } from "./case-schema.js";
import { checkRunFolder } from "./output-folder.js";
import { describeResults } from "./report.js";
import type { Terminal } from "./terminal.js";

const PHASE_LABELS = {
  mesh: "Meshing",
  assemble: "Assembling",
  solve: "Solving",
  output: "Writing results",
};
/** A messy network gives thousands of notices, which would scroll all else away. */
const MAX_NOTICES = 20;

/** The options of the commands, as the command line gives them. */
export interface CommandOptions {
  readonly out: string;
  readonly resume?: boolean;
  readonly report?: boolean;
}

/** `fissura run` */
export async function runCase(
  path: string,
  { out, resume, report }: CommandOptions,
  terminal: Terminal,
): Promise<void> {
  const file = await CaseFile.read(path);
  const model = modelOf(file, await readGeometry(file));
  const run = model.parameters.time ? runTimeDependentModel : runStationaryModel;
  await execute(file, out, terminal, (options) => run(model, { ...options, resume, report }));
}

/** `fissura mesh`, which needs only the geometry and so takes a case of any physics. */
export async function meshCase(
  path: string,
  { out, report }: CommandOptions,
  terminal: Terminal,
): Promise<void> {
  const file = await CaseFile.read(path);
  const model = geometryModelOf(file, await readGeometry(file));
  await execute(file, out, terminal, (options) => meshModel(model, { ...options, report }));
}

async function execute(
  file: CaseFile,
  output: string,
  terminal: Terminal,
  start: (options: RunOptions) => Promise<Results>,
): Promise<void> {
  checkRunFolder(output);
  let noticeCount = 0;
  try {
    const results = await start({
      output,
      record: resolvedCase(file),
      onProgress: ({ phase, fraction }) => terminal.progress(PHASE_LABELS[phase], fraction),
      onNotice: (message) => {
        if (++noticeCount <= MAX_NOTICES) terminal.warn(`notice: ${message}`);
      },
    });
    if (noticeCount > MAX_NOTICES) {
      terminal.warn(`notice: summary.json lists these and ${noticeCount - MAX_NOTICES} more.`);
    }
    terminal.say(describeResults(results, output));
  } catch (error) {
    if (error instanceof SolverError) throw new SolverError(`${file.path}: ${error.message}`);
    throw error instanceof InputError && !(error instanceof OutputError)
      ? file.locate(error)
      : error;
  }
}

/** The case in SI units and with absolute paths, so that it runs again from anywhere. */
function resolvedCase(file: CaseFile): object {
  const { fractures, constraints, mesh } = file.settings;
  const absolute = (given: unknown) =>
    typeof given === "string" ? resolve(file.resolve(given)) : given;
  return {
    version: CASE_VERSION,
    physics: "flow",
    ...file.settings,
    fractures: absolute(fractures),
    constraints: absolute(constraints),
    mesh: { ...mesh, file: absolute(mesh?.file) },
  };
}
