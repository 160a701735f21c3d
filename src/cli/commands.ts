import { resolve } from "node:path";
import { OutputError } from "../io/node/index.js";
import {
  type BoundaryConditions,
  type FlowCondition,
  meshModel,
  type Results,
  type RunOptions,
  runStationaryModel,
  runTimeDependentModel,
  SinglePhaseFlow,
} from "../models/index.js";
import { InputError, SolverError } from "../support/index.js";
import { CaseFile } from "./case-file.js";
import { type CaseGeometry, readGeometry } from "./case-geometry.js";
import { CASE_VERSION } from "./case-schema.js";
import { flowConditions, flowParameters, rejectUnavailable } from "./flow-case.js";
import { compareWithGrid } from "./grid-fit.js";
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

/** `fissura run` */
export async function runCase(path: string, output: string, terminal: Terminal): Promise<void> {
  const file = await CaseFile.read(path);
  rejectUnavailable(file);
  const geometry = await readGeometry(file);
  const parameters = flowParameters(file, geometry);
  const model = new (modelClassOf(file, geometry, flowConditions(file, geometry)))(parameters);
  const run = parameters.time ? runTimeDependentModel : runStationaryModel;
  await execute(file, output, terminal, (options) => run(model, options));
}

/** `fissura mesh`, which needs only the geometry and so takes a case of any physics. */
export async function meshCase(path: string, output: string, terminal: Terminal): Promise<void> {
  const file = await CaseFile.read(path);
  const model = new (modelClassOf(file, await readGeometry(file)))();
  await execute(file, output, terminal, (options) => meshModel(model, options));
}

function modelClassOf(
  file: CaseFile,
  geometry: CaseGeometry,
  conditions: BoundaryConditions<FlowCondition> = {},
) {
  return class CaseModel extends SinglePhaseFlow {
    override domain() {
      return geometry.domain;
    }
    override fractures() {
      return geometry.fractures;
    }
    override constraints() {
      return geometry.constraints;
    }
    override networkOptions() {
      return file.settings.network ?? {};
    }
    override meshing() {
      return geometry.meshing;
    }
    override flowBoundary() {
      return conditions;
    }
    override async createGrid() {
      const create = () => super.createGrid();
      const mdg = await ("file" in geometry.meshing
        ? file.blaming(["mesh", "file"], create)
        : create());
      for (const notice of compareWithGrid(file, mdg)) this.notify(notice);
      return mdg;
    }
  };
}

async function execute(
  file: CaseFile,
  output: string,
  terminal: Terminal,
  start: (options: RunOptions) => Promise<Results>,
): Promise<void> {
  let noticeCount = 0;
  try {
    const { summary } = await start({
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
    terminal.say(describeResults(summary, output));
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
