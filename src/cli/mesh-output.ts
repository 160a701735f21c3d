import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { OutputError, RESULT_FILES } from "../io/node/index.js";

/** Refuses to replace the input, or a result of a simulation. */
export function checkMeshOutput(out: string, input: string): void {
  const refuse = (reason: string) =>
    new OutputError(`${out} would be replaced, but ${reason}. Choose another name for --out.`);
  const [written, read] = [out, input].map((path) =>
    ifPossible(() => statSync(path, { bigint: true })),
  );
  if (!written) return;
  if (written.dev === read?.dev && written.ino === read.ino) throw refuse("it is the input");
  const collection = ifPossible(() =>
    readFileSync(join(dirname(out), RESULT_FILES.collection), "utf8"),
  );
  if (collection?.includes(`file="${basename(out)}"`)) throw refuse("it is a result of a run");
}

function ifPossible<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
