// Checks the built package against the reports in api/. With --record it adds what is new to them.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { commandLines } from "./commands.js";
import { compareReports, complaintAbout } from "./comparison.js";
import { declarationLines } from "./declarations.js";
import { keyLines } from "./keys.js";

const SCHEMAS = readdirSync("dist").flatMap((name) => /^.+(?=\.schema\.json$)/.exec(name) ?? []);

const reports: Record<string, string[]> = {
  "api/library.txt": declarationLines("dist/index.d.ts"),
  "api/commands.txt": await commandLines(),
  "api/settings.txt": SCHEMAS.flatMap(keyLines),
};

const isRecording = process.argv.includes("--record");
for (const [file, lines] of Object.entries(reports)) {
  const present = [...new Set(lines)].sort();
  const recorded = existsSync(file)
    ? readFileSync(file, "utf8").split(/\r?\n/).filter(Boolean)
    : [];
  const complaint = complaintAbout(file, compareReports(recorded, present), isRecording);
  if (complaint) {
    console.error(complaint);
    process.exitCode = 1;
    continue;
  }
  if (isRecording) writeFileSync(file, `${present.join("\n")}\n`);
  console.log(`${file}: all ${present.length} entries hold.`);
}
