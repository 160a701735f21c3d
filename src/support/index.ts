export { append } from "./append.js";
export {
  ANY,
  checkChoice,
  checked,
  checkList,
  COUNT,
  FROM_ZERO,
  POSITIVE,
  rounded,
  shown,
  type Range,
} from "./checks.js";
export { DisjointSets } from "./disjoint-sets.js";
export { EngineError, InputError, SolverError } from "./errors.js";
export { Random } from "./random.js";
export { editDistance, rejectUnknownKeys, suggest } from "./suggestions.js";
export { Stopwatch } from "./stopwatch.js";
export { counted, withCommas } from "./with-commas.js";
export { escapeXml } from "./xml.js";
