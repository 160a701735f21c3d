// `npm run typecheck` covers the scripts that the build extracts.
import { resolve } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { extractTutorials } from "../../scripts/manual/tutorials.js";

async function printedBy(path: string): Promise<string> {
  const { log, warn } = console;
  onTestFinished(() => void Object.assign(console, { log, warn }));
  let printed = "";
  console.log = console.warn = (line: string) => (printed += `${line}\n`);
  await import(resolve(path));
  return printed;
}

describe.each(extractTutorials())("$name", ({ markdown, script, scriptPath, printed }) => {
  test("passes its own checks, and prints what the page shows", async () => {
    expect(script).toContain("assert(");
    expect(await printedBy(scriptPath)).toBe(printed);
  });

  test("quotes in bold only numbers that it prints", () => {
    const quoted = Array.from(markdown.matchAll(/\*\*([\d.]+)\*\*/g), ([, number]) => number);
    expect(printed.split(/\s+/)).toEqual(expect.arrayContaining(quoted));
  });

  test("needs only the package's exports, and no casts", () => {
    const imported = Array.from(script.matchAll(/from "(.*)";/g), ([, name]) => name);
    expect(imported).toEqual(["node:assert/strict", "fissura"]);
    const code = script.replace(/\/\/.*|\/\*.*?\*\//g, "");
    expect(code).not.toMatch(/\bas (?!const\b)|\bany\b|[\w)\]]!(?!=)/);
    expect(script).not.toContain("@ts-");
  });
});
