import { EllipticFracture, type Fracture } from "../fracs/index.js";
import { Domain, type Point } from "../geometry/index.js";
import type { Reading } from "./fracture-options.js";
import { looksGeographic } from "./maps/coordinate-system.js";

interface Shapes {
  readonly fractures: readonly Fracture[];
  readonly domain: Domain | undefined;
}

/** What a table holds, with its lengths in metres. */
export function inMetres<File extends Shapes>(file: File, { scale, notify }: Reading): File {
  const isMap = file.fractures.at(0)?.ambientDim === 2;
  if (
    scale === undefined &&
    isMap &&
    looksGeographic(file.fractures.flatMap(({ points }) => points))
  ) {
    notify(
      'The coordinates were taken as metres, but look like longitude and latitude. If they are, project the map; if not, give the option "unit": "m".',
    );
  }
  if (scale === undefined || scale === 1) return file;
  const scaled = (point: Point) => point.map((value) => value * scale);
  const fractures = file.fractures.map((fracture) => {
    if (!(fracture instanceof EllipticFracture)) {
      const points = fracture.originalPoints.map(scaled);
      return fracture.copy({ points, originalPoints: points });
    }
    const { ellipse, centre, tags, name, aperture, columns } = fracture;
    const [semiMajor, semiMinor] = scaled([ellipse.semiMajor, ellipse.semiMinor]);
    return new EllipticFracture(
      { ...ellipse, centre: scaled(centre), semiMajor, semiMinor },
      { tags, name, aperture, columns },
    );
  });
  return { ...file, fractures, domain: file.domain && scaledDomain(file.domain, scaled) };
}

function scaledDomain(domain: Domain, scaled: (point: Point) => Point): Domain {
  if (domain.isBox) return Domain.box(scaled(domain.min), scaled(domain.max));
  const vertices = domain.vertices.map(scaled);
  return domain.dim === 2 ? Domain.polygon(vertices) : Domain.polyhedron(vertices);
}
