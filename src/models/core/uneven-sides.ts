import { formatPoint } from "../../geometry/index.js";
import type { MixedDimensionalGrid } from "../../grids/index.js";
import { positionTolerance, sidesOf } from "./boundary-parts.js";

/** A face is nearly on a side within this share of the domain's width, and this slope. */
const NEAR = 1e-3;

/** A sentence for each side that leaves out faces which are all but on it, as after a survey. */
export function unevenSides(mdg: MixedDimensionalGrid): string[] {
  const { rock, min, max } = mdg;
  const tolerance = positionTolerance(mdg);
  const sides = sidesOf(mdg).map((name) => ({ name, on: 0, off: 0, example: -1 }));
  for (let face = 0; face < rock.faceCount; face++) {
    if (!rock.isOnDomainBoundary(face)) continue;
    for (let a = 0; a < mdg.dim; a++) {
      const cosine = rock.faceNormals[3 * face + a] / rock.faceAreas[face];
      if (1 - Math.abs(cosine) > NEAR ** 2) continue;
      const side = sides[2 * a + Number(cosine > 0)];
      const gap = Math.abs(rock.faceCentres[3 * face + a] - (cosine > 0 ? max : min)[a]);
      if (gap > NEAR * (max[a] - min[a])) continue;
      side[gap <= tolerance ? "on" : "off"] += rock.faceAreas[face];
      if (gap > tolerance) side.example = face;
    }
  }
  return sides
    .filter(({ on, off }) => on > 0 && off > 0)
    .map(
      ({ name, on, off, example }) =>
        `The side "${name}" leaves out ${Number(((100 * off) / (on + off)).toPrecision(2))}% of the boundary that nearly lies on it, such as at ${formatPoint(rock.faceCentre(example))}. ` +
        "Level the domain's corners, or give conditions there a part of their own.",
    );
}
