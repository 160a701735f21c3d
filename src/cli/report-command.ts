import { writeReport } from "../report/index.js";
import type { AddCommand } from "./program.js";

/** `fissura report` */
export const addReportCommand: AddCommand = (program, terminal) => {
  program
    .command("report")
    .description("write report.html, which shows the results of a run in a browser")
    .argument("<folder>", "the folder that the run wrote to")
    .action(async (folder: string) =>
      terminal.say(`Open ${await writeReport(folder)} in a browser.`),
    );
};
