import { Command, CommanderError } from "commander";
import { libraryVersion } from "../io/node/index.js";
import { InputError, SolverError } from "../support/index.js";
import type { Suite } from "../verification/index.js";
import { type CommandOptions, meshCase, runCase } from "./commands.js";
import { type Streams, Terminal } from "./terminal.js";
import { verify } from "./verify.js";

const EXIT = { success: 0, badInput: 1, solverFailed: 2, bug: 3 };

const EPILOGUE = `
Examples:
  fissura run case.json --out results --report
  fissura verify compressible-2d-simplex

Exit status: 0 on success, 1 for bad input, 2 if the solver or a verification failed.`;

/** Defines one command, with its arguments and its action. */
export type AddCommand = (program: Command, terminal: Terminal) => void;

/** Runs the command with the arguments and streams of this process, and sets its exit status. */
export async function runAsProcess(
  suites: readonly Suite[],
  moreCommands: readonly AddCommand[] = [],
): Promise<void> {
  // A reader that stops early, such as `head`, is no reason to abandon the run.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
  process.exitCode = await main(process.argv.slice(2), process, suites, moreCommands);
}

/** Runs the `fissura` command on the arguments that follow its name, and gives its exit status. */
export async function main(
  argv: readonly string[],
  streams: Streams,
  suites: readonly Suite[],
  moreCommands: readonly AddCommand[] = [],
): Promise<number> {
  const terminal = new Terminal(streams);
  const program = new Command("fissura")
    .description("Flow, heat and deformation in fractured porous rock.")
    .version(libraryVersion())
    .addHelpText("after", EPILOGUE)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride()
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
    });
  const onCase = (name: string, description: string, action: typeof runCase) =>
    program
      .command(name)
      .description(description)
      .argument("<case>", "a JSON case file")
      .requiredOption("-o, --out <folder>", "where to write; earlier results there are replaced")
      .option("--report", "also write report.html, which shows the results in a browser")
      .action((path: string, options: CommandOptions) => action(path, options, terminal));
  onCase("run", "simulate a case and write its results", runCase).option(
    "--resume",
    "go on from the checkpoint in the folder, if there is one",
  );
  onCase("mesh", "only build the grid of a case and write it", meshCase);
  for (const add of moreCommands) add(program, terminal);
  program
    .command("verify")
    .description("check that errors fall at the expected order on exact solutions")
    .argument("[name]", "the suite to run; all by default")
    .option("-o, --out <folder>", "where to write a table, JSON and a plot for each suite")
    .addHelpText("after", `\nSuites:${suites.map(({ name }) => `\n  ${name}`).join("")}`)
    .action((name: string | undefined, { out }: { out?: string }) =>
      verify(suites, { name, out }, terminal),
    );
  try {
    await program.parseAsync(withNameJoined(argv, program), { from: "user" });
    return EXIT.success;
  } catch (error) {
    // Commander has printed its own message, or the help that was asked for.
    return error instanceof CommanderError ? error.exitCode : reportFailure(error, terminal);
  }
}

/** `mesh inspect` is one command, whose options are not those of `mesh`. */
function withNameJoined(argv: readonly string[], program: Command): readonly string[] {
  const at = argv[0] === "help" ? 1 : 0;
  const name = argv.slice(at, at + 2).join(" ");
  const isKnown = program.commands.some((command) => command.name() === name);
  return isKnown ? argv.toSpliced(at, 2, name) : argv;
}

function reportFailure(error: unknown, terminal: Terminal): number {
  if (error instanceof InputError || error instanceof SolverError) {
    terminal.warn(`error: ${error.message}`);
    return error instanceof InputError ? EXIT.badInput : EXIT.solverFailed;
  }
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) {
    terminal.warn("error: The memory ran out. Use a larger cell size, or close other programs.");
    return EXIT.solverFailed;
  }
  const details = error instanceof Error ? error.stack : String(error);
  terminal.warn(`error: This is a fault in Fissura. Please report it with the case.\n${details}`);
  return EXIT.bug;
}
