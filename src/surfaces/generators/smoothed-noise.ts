import { checked, InputError, Random, rounded } from "../../support/index.js";
import { checkedPair } from "../statistics/index.js";
import type { SurfaceField } from "../surface-field.js";
import type { BoxWallOptions, GaussianWallOptions } from "./options.js";
import { standardised } from "./standardised.js";
import { sumOfWaves } from "./waves.js";

const LOG_VARIANCE = { holds: (value: number) => value >= 0 && value <= 10, words: "from 0 to 10" };
/** The waves beyond the grid's that fold onto each of its own. More add under 1e-30. */
const ALIASES = [-3, -2, -1, 0, 1, 2, 3];

/** Heights, to any scale, with a Gaussian correlation or one that is made to cross zero. */
export function gaussianWall(grid: SurfaceField, options: GaussianWallOptions, seed: number) {
  const { eFoldingLength, correlationLength, logVariance = 0 } = options;
  checked(logVariance, LOG_VARIANCE, '"logVariance"');
  const crossesZero = correlationLength !== undefined;
  if (crossesZero && eFoldingLength !== undefined) {
    throw new InputError('Give either "eFoldingLength" or "correlationLength", not both.');
  }
  const lengths = crossesZero
    ? inSpacings(grid, correlationLength, "correlationLength")
    : inSpacings(grid, eFoldingLength, "eFoldingLength").map((l) => l * widening(logVariance));
  const [x, y] = [spectraOf(grid.nx, lengths[0]), spectraOf(grid.ny, lengths[1])];
  // The correlation that crosses zero is the Laplacian of the Gaussian, so its spectrum has a factor q².
  const power = (i: number, j: number) =>
    crossesZero ? x.curved[i] * y.plain[j] + x.plain[i] * y.curved[j] : x.plain[i] * y.plain[j];
  const amplitude = (i: number, j: number) => Math.sqrt(power(i, j));
  const [heights] = sumOfWaves([grid.nx, grid.ny], seed, amplitude, () => true);
  return skewed(heights, logVariance);
}

/** Heights, to any scale, whose correlation falls linearly to zero along each axis. */
export function boxWall(grid: SurfaceField, options: BoxWallOptions, seed: number) {
  const { correlationLength, logVariance = 0 } = options;
  checked(logVariance, LOG_VARIANCE, '"logVariance"');
  const { nx, ny } = grid;
  const [wide, high] = inSpacings(grid, correlationLength, "correlationLength").map(Math.round);
  const random = new Random(seed);
  // Row j of the table sums the first j rows of noise, over each run of `wide` columns.
  const table = new Float64Array(nx * (ny + high));
  const row = new Float64Array(nx + wide);
  for (let j = 1; j < ny + high; j++) {
    for (let i = 1; i < row.length; i++) row[i] = row[i - 1] + random.uniform() - 0.5;
    for (let i = 0; i < nx; i++)
      table[i + nx * j] = table[i + nx * (j - 1)] + row[i + wide] - row[i];
  }
  const heights = table.subarray(nx * high).map((sum, k) => sum - table[k]);
  return skewed(heights, logVariance);
}

function inSpacings({ nx, ny, dx, dy }: SurfaceField, given: unknown, key: string): number[] {
  const [counts, spacings] = [
    [nx, ny],
    [dx, dy],
  ];
  if (given === undefined) return counts.map((count) => Math.max(count / 10, 1));
  const lengths = checkedPair(
    given,
    (axis) => {
      const [spacing, side] = [spacings[axis], counts[axis] * spacings[axis]];
      return {
        holds: (length) => length >= spacing * (1 - 1e-9) && length <= side * (1 + 1e-9),
        words: `from the spacing to the side of the surface, ${rounded(spacing)} to ${rounded(side)} m`,
      };
    },
    `"${key}"`,
  );
  return lengths.map((length, axis) => length / spacings[axis]);
}

/** The spectrum of exp(-r²/λ²) at whole r, and that times q²λ², by the number of periods in n. */
function spectraOf(n: number, length: number) {
  const folded = (weight: (square: number) => number) =>
    Float64Array.from({ length: (n >> 1) + 1 }, (_, periods) =>
      ALIASES.reduce((sum, alias) => {
        const square = (Math.PI * (periods / n + alias) * length) ** 2;
        return sum + weight(square) * Math.exp(-square);
      }, 0),
    );
  return { plain: folded(() => 1), curved: folded((square) => square) };
}

/** Skewing turns a correlation ρ into (exp(σ²ρ) - 1)/(exp(σ²) - 1). This factor restores the 1/e length. */
function widening(logVariance: number): number {
  if (logVariance === 0) return 1;
  return (-Math.log(Math.log1p(Math.expm1(logVariance) / Math.E) / logVariance)) ** -0.5;
}

function skewed(heights: Float64Array, logVariance: number): Float64Array {
  if (logVariance === 0) return heights;
  return standardised(heights, 0, Math.sqrt(logVariance)).map(Math.expm1);
}
