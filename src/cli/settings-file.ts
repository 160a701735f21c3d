import { dirname, isAbsolute, join } from "node:path";
import type * as z from "zod";
import { fileError } from "../io/index.js";
import { readInput } from "../io/node/index.js";
import { InputError } from "../support/index.js";
import { formatPath, type JsonDocument, type KeyPath, parseJson } from "./json-document.js";
import { chooseComplaint } from "./schema-issues.js";

/** A JSON file of the right form, which can point to the place of anything wrong with it. */
export class SettingsFile<Settings> {
  protected constructor(
    /** As the user gave it. */
    readonly path: string,
    protected readonly document: JsonDocument,
    /** What it says, in SI units. */
    readonly settings: Settings,
  ) {}

  /** Reads a file and checks its syntax, version, keys, types and units. */
  protected static async parse<Settings>(
    path: string,
    schema: z.ZodType<Settings>,
    newest: number,
  ) {
    const document = parseJson(await readInput(path, "a case or settings file"), path);
    const unread = new SettingsFile(path, document, undefined);
    // Checked first, since a newer file would otherwise fail on some key that is new in it.
    const { version } = Object(document.value) as { version?: unknown };
    if (typeof version === "number" && version > newest) {
      throw unread.error(
        ["version"],
        `The file is of version ${version}, but this program reads up to ${newest}. Update Fissura.`,
      );
    }
    const result = await schema.safeParseAsync(document.value, { reportInput: true });
    if (result.success) return [path, document, result.data] as const;
    const complaint = chooseComplaint(result.error.issues);
    throw unread.error(complaint.path, complaint.message);
  }

  /** Where a file that this one names is. */
  resolve(name: string): string {
    // Windows takes either separator, so with "/" a case written there runs anywhere.
    return isAbsolute(name) ? name : join(dirname(this.path), name.replaceAll("\\", "/"));
  }

  /** An error about a key, naming its line or, if it is missing, that of the section around it. */
  error(key: KeyPath, message: string): InputError {
    const lines = key.map((_, i) => this.document.lines.get(formatPath(key.slice(0, i + 1))));
    const line = lines.findLast((found) => found !== undefined);
    return fileError(this.path, line, key.length > 0 ? `${formatPath(key)}: ${message}` : message);
  }

  /** Runs `action`, putting the blame for an `InputError` on `key`. */
  async blaming<T>(key: KeyPath, action: () => T | Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      throw error instanceof InputError ? this.error(key, error.message) : error;
    }
  }

  /** The same for an action that does not wait. */
  blamingNow<T>(key: KeyPath, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof InputError ? this.error(key, error.message) : error;
    }
  }
}
