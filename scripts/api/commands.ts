import type { Command } from "commander";
import { MORE_COMMANDS } from "../../src/cli/more-commands.js";
import { main } from "../../src/cli/program.js";
import { SUITES } from "../../src/verification/index.js";

/** One line for each command, argument, flag and choice, and for each suite of `verify`. */
export async function commandLines(): Promise<string[]> {
  const programs: Command[] = [];
  const silent = { write: () => undefined };
  const keep = (program: Command) => void programs.push(program);
  await main(["--version"], { stdout: silent, stderr: silent }, SUITES, [...MORE_COMMANDS, keep]);
  const suites = SUITES.map(({ name }) => `fissura verify: suite ${name}`);
  return [...programs[0].commands.flatMap(linesOf), ...suites];
}

function linesOf(command: Command): string[] {
  const operands = command.registeredArguments.map(
    ({ required }, i) => `argument ${i + 1}${required ? " (required)" : ""}`,
  );
  const flags = command.options.flatMap(({ long, short, required, mandatory, argChoices }) => [
    [short, long, required && "VALUE", mandatory && "(required)"].filter(Boolean).join(" "),
    ...(argChoices ?? []).map((choice) => `${long} ${choice}`),
  ]);
  return ["command", ...operands, ...flags].map((part) => `fissura ${command.name()}: ${part}`);
}
