import { fileError } from "../io/index.js";

/** The version of the result files that a report can be made from. */
const READABLE_VERSION = 1;
/** The parameters that Fissura writes are far shallower. */
const DEEPEST = 50;

export type Group = Readonly<Record<string, unknown>>;

/** What is known of a run beside its fields. It comes from a file, so no shape is taken on trust. */
export interface RunRecord {
  readonly isFinished: boolean;
  /** With the keys of summary.json. */
  readonly summary: Group;
}

export function groupOf(value: unknown): Group {
  return typeof value === "object" && value !== null ? (value as Group) : {};
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

/** NaN for anything else. */
export function numberOf(value: unknown): number {
  return typeof value === "number" ? value : NaN;
}

export function recordOfSummary(text: string, path: string): RunRecord {
  const refuse = (message: string) => fileError(path, undefined, message);
  let summary: Group;
  try {
    summary = groupOf(JSON.parse(text));
  } catch {
    throw refuse("It is not valid JSON. Run the case again.");
  }
  if (numberOf(summary.formatVersion) > READABLE_VERSION)
    throw refuse("A newer version of Fissura wrote it. Make the report with that one.");
  if (!Array.isArray(summary.balances) || isDeeperThan(DEEPEST, summary))
    throw refuse("It is not the summary of a simulation. Run the case again.");
  return { isFinished: true, summary };
}

/** For a run that failed or was stopped, which may have no checkpoint either. */
export function recordOfCheckpoint(content: unknown): RunRecord {
  const { identity, counts, stepper, ...checkpoint } = groupOf(content);
  const { parameters, record } = groupOf(identity);
  const summary = {
    ...checkpoint,
    ...groupOf(counts),
    timeSteps: groupOf(groupOf(stepper).reached).index,
    parameters: { ...groupOf(parameters), ...groupOf(record) },
  };
  return { isFinished: false, summary };
}

function isDeeperThan(depth: number, value: unknown): boolean {
  return depth < 0 || Object.values(groupOf(value)).some((inner) => isDeeperThan(depth - 1, inner));
}
