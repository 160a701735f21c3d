#!/usr/bin/env node
import { main } from "./program.js";

// A reader that stops early, such as `head`, is no reason to abandon the run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

process.exitCode = await main(process.argv.slice(2), process);
