import { readFile, rm, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { errorCode, explainFileErrors, OutputError } from "../file-errors.js";

/** Runs `action` while the file `path` keeps other processes from doing likewise. */
export async function withLock<T>(path: string, action: () => Promise<T>): Promise<T> {
  await explainFileErrors(`write ${path}`, () => acquire(path), OutputError);
  try {
    return await action();
  } finally {
    await rm(path, { force: true });
  }
}

async function acquire(path: string): Promise<void> {
  try {
    return await writeFile(path, `${process.pid} ${hostname()}`, { flag: "wx" });
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
  const [, id, host] = /^(\d+) (.*)$/.exec(await readFile(path, "utf8").catch(() => "")) ?? [];
  if (host !== hostname() || isAlive(Number(id))) {
    const owner = id === undefined ? "Another process" : `Process ${id} on ${host}`;
    throw new OutputError(
      `${owner} is running this ensemble. Wait for it, or if it has ended, remove ${path}.`,
    );
  }
  await rm(path, { force: true });
  return acquire(path);
}

function isAlive(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
