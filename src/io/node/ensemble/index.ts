// Apart from ../index.ts, all of which `fissura run` loads.
export { EnsembleFolder } from "./ensemble-folder.js";
export { fingerprintOf, loadedScripts, watchReading } from "./fingerprints.js";
export { checkSource, runLocally, settingOf } from "./member-process.js";
export type {
  Answer,
  Member,
  MemberRecord,
  Outcome,
  Request,
  Setting,
  Source,
  Values,
} from "./messages.js";
export type { ArraySettings } from "./slurm-commands.js";
export { runTask, SlurmQueue } from "./slurm-queue.js";
