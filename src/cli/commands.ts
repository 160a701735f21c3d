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
  const file = await readCase(path);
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
  const file = await readCase(path);
  const model = geometryModelOf(file, await readGeometry(file));
  await execute(file, out, terminal, (options) => meshModel(model, { ...options, report }));
}

async function readCase(path: string): Promise<CaseFile> {
  try {
    return await CaseFile.read(path);
  } catch (error) {
    if (!(error instanceof InputError && /\.(csv|shp|zip|geojson)$/i.test(path))) throw error;
    throw new InputError(
      `${path} is not a case file. Name a map under "fractures" in one; "fissura init --example map" writes one to start from.`,
    );
  }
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
  const { fractures, constraints, mesh, fracture } = file.settings;
  const absolute = (given: typeof fractures): typeof fractures => {
    if (typeof given === "string") return resolve(file.resolve(given));
    if (!given || Array.isArray(given)) return given;
    return { ...given, file: resolve(file.resolve(given.file)) };
  };
  const properties = Object.entries(fracture ?? {}).map(([key, given]): [string, unknown] => {
    if (typeof given !== "object" || Array.isArray(given)) return [key, given];
    // The schema adds the kind of quantity, which is no key of a case.
    return [key, { column: given.column, unit: given.unit, default: given.default }];
  });
  return {
    version: CASE_VERSION,
    physics: "flow",
    ...file.settings,
    ...(fracture && { fracture: Object.fromEntries(properties) }),
    fractures: absolute(fractures),
    constraints: absolute(constraints),
    mesh: { ...mesh, file: absolute(mesh?.file) },
  };
}
