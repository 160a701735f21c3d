import type { Meshing } from "../fracs/index.js";
import {
  Model,
  runStationaryModel,
  runTimeDependentModel,
  type MeshFile,
  type ModelClass,
  type ModelParameters,
} from "../models/index.js";
import { InputError, rejectUnknownKeys } from "../support/index.js";
import { ConvergenceReport, type StudyLevel } from "./convergence-report.js";
import type { ErrorHistory } from "./error-history.js";
import type { Expectation } from "./orders.js";

/** A model, the levels to run it on, and what its errors must do. */
export interface Study {
  /** The heading of the table and the plot; by default the name of the class. */
  readonly name?: string;
  /** A class that compares itself with an exact solution, as `ManufacturedFlow` does. */
  readonly model: ModelClass<ErrorHistory>;
  /** What to construct it with. A model with `time` is run in time. */
  readonly parameters?: ModelParameters;
  /** The kind of grid, or the meshing for a cell size. By default the kind that the model has. */
  readonly meshing?: "cartesian" | "simplex" | ((cellSize: number) => Meshing | MeshFile);
  /** From coarse to fine, or one for all levels. By default all have the model's own grid. */
  readonly cellSizes?: readonly number[];
  /** From long to short, or one for all levels. By default all have `time.step`. */
  readonly timeSteps?: readonly number[];
  /** By quantity: the least order, or more in an {@link Expectation}. */
  readonly expected: Readonly<Record<string, number | Expectation>>;
  /** Called before each level, counted from 0. */
  readonly onLevel?: (level: number, levelCount: number) => void;
  /** Told of what the runs have to say, each thing once; `console.warn` by default. */
  readonly onNotice?: (message: string) => void;
}

const KEYS = [
  ...["name", "model", "parameters", "meshing", "cellSizes", "timeSteps", "expected"],
  ...["onLevel", "onNotice"],
];

/** Runs a model on ever finer cells, time steps or both, and measures how fast its errors fall. */
export async function runConvergenceStudy(study: Study): Promise<ConvergenceReport> {
  rejectUnknownKeys(study, KEYS, "the study");
  const { model, parameters = {}, cellSizes = [], timeSteps = [], onNotice = console.warn } = study;
  const sample =
    typeof model === "function" && model.prototype instanceof Model && new model(parameters);
  if (!sample || !Array.isArray(sample.errorHistory)) {
    throw new InputError(
      "A study's model must be a class with ErrorHistory, such as compose(MyModel, ManufacturedFlow).",
    );
  }
  const expectations = readExpectations(study.expected);
  const levelCount = countLevels(study);
  const { time } = sample.parameters;
  if (timeSteps.length > 0 && !time) {
    throw new InputError("timeSteps needs parameters.time, which says when the runs end.");
  }

  const told = new Set<string>();
  const tellOnce = (message: string) => {
    if (!told.has(message)) onNotice(message);
    told.add(message);
  };
  const levels: StudyLevel[] = [];
  for (let level = 0; level < levelCount; level++) {
    study.onLevel?.(level, levelCount);
    const [cellSize, step] = [cellSizes, timeSteps].map((sizes) => sizes.at(level) ?? sizes.at(0));
    const Refined = cellSize === undefined ? model : withCellSize(study, cellSize);
    const refined = new Refined(
      time && step ? { ...parameters, time: { ...time, step } } : parameters,
    );
    await (time ? runTimeDependentModel : runStationaryModel)(refined, { onNotice: tellOnce });
    levels.push(levelOf(refined));
  }
  const orderIn = cellSizes.length <= 1 && timeSteps.length > 1 ? "timeStep" : "cellSize";
  return new ConvergenceReport(
    study.name ?? (model.name || "Study"),
    orderIn,
    levels,
    expectations,
  );
}

function withCellSize({ model, meshing }: Study, cellSize: number): ModelClass<ErrorHistory> {
  return class extends model {
    override meshing() {
      if (typeof meshing === "function") return meshing(cellSize);
      if (meshing !== undefined) return { type: meshing, cellSize };
      const own = super.meshing();
      if ("cellSize" in own) return { type: own.type, cellSize };
      throw new InputError(
        "The model's meshing has no cellSize to refine. Give the study a meshing.",
      );
    }
  };
}

function levelOf({ mdg, errorHistory, parameters }: ErrorHistory): StudyLevel {
  const { cellCount: cells, cellVolumes, dim } = mdg.rock;
  const volume = cellVolumes.reduce((sum, cell) => sum + cell, 0);
  const longestStep = errorHistory.reduce(
    (longest, { time }, i) => Math.max(longest, time - (i > 0 ? errorHistory[i - 1].time : 0)),
    0,
  );
  return {
    cells,
    cellSize: (volume / cells) ** (1 / dim),
    ...(parameters.time && { timeStep: longestStep }),
    errors: errorHistory.at(-1)?.errors ?? {},
  };
}

function countLevels({ cellSizes, timeSteps, meshing }: Study): number {
  const counts = Object.entries({ cellSizes, timeSteps }).map(([key, sizes]) => {
    if (sizes === undefined) return 1;
    const falls = (size: number, i: number) =>
      Number.isFinite(size) && size > 0 && (i === 0 || size < sizes[i - 1]);
    if (sizes?.length > 0 && sizes.every?.(falls)) return sizes.length;
    throw new InputError(`${key} must be a list of positive numbers, each below the one before.`);
  });
  if (Math.min(...counts) > 1 && counts[0] !== counts[1]) {
    throw new InputError(
      `There are ${counts[0]} cellSizes but ${counts[1]} timeSteps. Give as many of each, or only one of either.`,
    );
  }
  if (meshing !== undefined && !cellSizes)
    throw new InputError("A study with a meshing needs cellSizes.");
  return Math.max(...counts);
}

function readExpectations(expected: Study["expected"] | undefined): Record<string, Expectation> {
  const entries = Object.entries(expected ?? {}).map(([name, given]) => {
    const expectation = typeof given === "object" && given !== null ? given : { order: given };
    rejectUnknownKeys(expectation, ["order", "error"], `expected.${name}`);
    const limits = [expectation.order, expectation.error].filter((limit) => limit !== undefined);
    if (limits.length > 0 && limits.every((limit) => Number.isFinite(limit) && limit > 0)) {
      return [name, expectation] as const;
    }
    throw new InputError(
      `expected.${name} must be a positive order, or { order, error } with one or both.`,
    );
  });
  if (entries.length > 0) return Object.fromEntries(entries);
  throw new InputError("A study must expect something, such as expected: { rockPressure: 1.8 }.");
}
