import { InputError } from "../../support/index.js";

/** The output folder, rather than the model or its input, is at fault. */
export class OutputError extends InputError {}

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder, not a file",
  EEXIST: "it is a file, not a folder",
  ENOTDIR: "part of the path is a file, not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has a file open",
  EBUSY: "another program has a file open",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  ENAMETOOLONG: "the path is too long",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 2 GiB",
  ERR_INVALID_ARG_VALUE: "it is not a valid path",
};

/** The code, such as "ENOENT", of an error from the operating system. */
export function errorCode(error: unknown): string | undefined {
  const code: unknown = error instanceof Error && "code" in error ? error.code : undefined;
  return typeof code === "string" ? code : undefined;
}

/** Runs `action`, turning what the file system refuses into "Cannot <task>: <cause>." */
export async function explainFileErrors<T>(
  task: string,
  action: () => Promise<T>,
  Kind = InputError,
): Promise<T> {
  try {
    return await action();
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    throw new Kind(`Cannot ${task}: ${CAUSES[code] ?? code}.`, { cause: error });
  }
}
