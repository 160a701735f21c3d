import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { OutputError, writeOutput } from "../io/node/index.js";
import type { AddCommand } from "./program.js";

/** In the head of every version of the page. */
const SIGNATURE = '<meta name="generator" content="Fissura playground"';

/** `fissura playground`: writes a page on which one draws fractures and sees the flow. */
export const addPlayground: AddCommand = (program, terminal) => {
  program
    .command("playground")
    .description("write a web page on which to draw fractures and see the flow")
    .option("-o, --out <path>", "an .html file, or a folder for playground.html", ".")
    .action(async ({ out }: { out: string }) => {
      const path = /\.html?$/i.test(out) ? out : join(out, "playground.html");
      if (
        existsSync(path) &&
        !(await readFile(path, "latin1").catch(() => "")).includes(SIGNATURE)
      ) {
        throw new OutputError(
          `${path} would be replaced, but it is not from this command. Choose another --out.`,
        );
      }
      // The same path leads there from src/cli and from dist/cli.
      await writeOutput(
        path,
        await readFile(new URL("../../dist/playground.html", import.meta.url)),
      );
      terminal.say(
        `Wrote ${path}. Double-click it, or open this in a browser; it needs no server:`,
      );
      terminal.say(`  ${pathToFileURL(resolve(path)).href}`);
    });
};
