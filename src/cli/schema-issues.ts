import type * as z from "zod";
import { quote } from "../io/index.js";
import type { KeyPath } from "./json-document.js";

type Issue = z.core.$ZodIssue;

/** What is wrong, and with which key. */
export interface Complaint {
  readonly path: KeyPath;
  readonly message: string;
}

const TYPE_NAMES: Partial<Record<string, string>> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list [...]",
  object: "an object {...}",
  record: "an object {...}",
};

/** The one issue to report, in plain words. Issues must carry their `input`. */
export function chooseComplaint(issues: readonly Issue[], parent: KeyPath = []): Complaint {
  // A misspelt key also makes the right one go missing; the spelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...parent, ...issue.path];
  if (issue.code === "unrecognized_keys") {
    return { path: [...path, issue.keys[0]], message: issue.message };
  }
  const expected = expectedTypes(issue);
  if (expected) return { path, message: wrongType(expected, issue.input) };
  if (issue.code === "invalid_union") {
    // The alternative of the right type is the one that the user meant.
    const meant = issue.errors.find(([first]) => first.path.length > 0 || !expectedTypes(first));
    if (meant) return chooseComplaint(meant, path);
  }
  return { path, message: issue.message };
}

/** The types that were allowed, if the issue is only that the value has none of them. */
function expectedTypes(issue: Issue): string[] | undefined {
  if (issue.code === "invalid_type") return [issue.expected];
  if (issue.code !== "invalid_union") return undefined;
  const options = issue.errors.map(([first]) => first.path.length === 0 && expectedTypes(first));
  return options.every(Array.isArray) ? (options as string[][]).flat() : undefined;
}

function wrongType(expected: readonly string[], input: unknown): string {
  if (input === undefined) return "This key is missing.";
  if (input === Infinity || input === -Infinity) return "The number is too large.";
  // Text beside a number is only another way to write one.
  const types = expected.filter((type) => type !== "string" || !expected.includes("number"));
  const names = types.map((type) => TYPE_NAMES[type] ?? type).join(" or ");
  return `Expected ${names}, but found ${describe(input)}.`;
}

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : JSON.stringify(value);
}
