import { createFractureNetwork, pruneNetwork } from "../fracs/index.js";
import type { Fracture, FractureNetwork } from "../fracs/index.js";
import type { Domain } from "../geometry/index.js";
import type { GenerationFile } from "./generate-file.js";

/** The network of drawn fractures, by the file's tolerance. */
export function networkOf(
  file: GenerationFile,
  drawn: readonly Fracture[],
  domain: Domain,
): FractureNetwork {
  const tolerance = file.settings.rules?.tolerance;
  return file.locating(() => createFractureNetwork(drawn, domain, { tolerance }));
}

/** The fractures that "dropIsolated" keeps. `whole` is their network, if it is at hand. */
export function withoutIsolated(
  file: GenerationFile,
  drawn: readonly Fracture[],
  domain: Domain,
  whole?: FractureNetwork,
): readonly Fracture[] {
  const { dropIsolated = false } = file.settings;
  if (dropIsolated === false) return drawn;
  const network = whole ?? networkOf(file, drawn, domain);
  const { fractures } = file.blamingNow(["dropIsolated"], () =>
    pruneNetwork(network, dropIsolated === true ? {} : dropIsolated),
  );
  const kept = new Set(fractures.map(({ index }) => index));
  return drawn.filter((_, i) => kept.has(i));
}
