import type { CaseFile } from "./case-file.js";
import type { CaseSettings } from "./case-schema.js";
import type { KeyPath } from "./json-document.js";

type Physics = NonNullable<CaseSettings["physics"]>;

/** What a kind of physics is made of. */
export type Process = "flow" | "heat" | "mechanics";

const PROCESSES: Record<Physics, readonly Process[]> = {
  flow: ["flow"],
  thermoflow: ["flow", "heat"],
  mechanics: ["mechanics"],
  poromechanics: ["flow", "mechanics"],
  thm: ["flow", "heat", "mechanics"],
};

/** The keys of a part of the boundary, by the process that they act on. */
export const CONDITION_KEYS = {
  flow: ["pressure", "flux", "leakage"],
  tracer: ["concentration"],
  heat: ["temperature", "heatFlux"],
  mechanics: ["displacement", "traction"],
} as const;

/** The physics of a case. */
export function physicsOf({ settings }: CaseFile): Physics {
  return settings.physics ?? "flow";
}

/** Whether the physics of a case includes the process. */
export function simulates(file: CaseFile, process: Process): boolean {
  return PROCESSES[physicsOf(file)].includes(process);
}

/** A case has a tracer if it gives a concentration anywhere. */
export function hasTracer({ settings }: CaseFile): boolean {
  const { initial, reference, boundary = {}, wells = {} } = settings;
  const places = [initial, reference, ...Object.values(boundary), ...Object.values(wells)];
  return places.some((place) => place?.concentration !== undefined);
}

/** Refuses loads and states that the physics would ignore. Spare material constants do no harm. */
export function rejectIgnored(file: CaseFile): void {
  const { boundary = {}, wells = {}, initial = {}, reference = {} } = file.settings;
  const needs = (process: Process, key: KeyPath, isGiven: boolean) => {
    if (!isGiven || simulates(file, process)) return;
    const wanted = [...PROCESSES[physicsOf(file)], process];
    const [richer] = Object.entries(PROCESSES).flatMap(([name, has]) =>
      wanted.every((each) => has.includes(each)) ? name : [],
    );
    throw file.error(
      key,
      `The physics "${physicsOf(file)}" would ignore this. Remove it, or choose "${richer}".`,
    );
  };
  for (const [name, part] of Object.entries(boundary)) {
    for (const process of ["flow", "tracer", "heat", "mechanics"] as const) {
      for (const key of CONDITION_KEYS[process]) {
        needs(process === "tracer" ? "flow" : process, ["boundary", name, key], key in part);
      }
    }
  }
  for (const [name, well] of Object.entries(wells)) {
    needs("flow", ["wells", name], true);
    needs("heat", ["wells", name, "temperature"], "temperature" in well);
  }
  // A uniform temperature only says where the constants hold, and no pressure is the same as 0.
  for (const [group, state] of Object.entries({ initial, reference })) {
    needs("flow", [group, "pressure"], (state.pressure ?? 0) !== 0);
    needs("flow", [group, "concentration"], "concentration" in state);
  }
  const { temperature = reference.temperature } = initial;
  const isUniform = typeof temperature !== "object";
  const isReference = isUniform && temperature === (reference.temperature ?? temperature);
  needs("heat", ["initial", "temperature"], !isReference);
  needs("heat", ["fluid", "laws"], Boolean(file.settings.fluid?.laws?.length));
  needs("mechanics", ["initial", "stress"], "stress" in initial);
}
