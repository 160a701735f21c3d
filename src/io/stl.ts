import { checkPositive } from "../fracs/index.js";
import { ClosedSurface, type Point, type SurfaceOptions } from "../geometry/index.js";
import { InputError, rejectUnknownKeys, withCommas } from "../support/index.js";
import { viewOf } from "./bytes.js";
import { isNumber, readNumbers, type TableCell } from "./table-numbers.js";
import { decodeText, fileError, quote } from "./text.js";

/** How to read an STL file. */
export interface StlOptions extends SurfaceOptions {
  /** Multiplies all coordinates: 0.001 for a file without units that is in millimetres. Default: 1. */
  readonly scale?: number;
}

/** Binary files have a header that ends with the count, then records of a normal and three vertices. */
const [HEADER_BYTES, RECORD_BYTES] = [84, 50];

/**
 * Reads a closed surface from STL, text or binary. The normals in the file are ignored.
 *
 * @param fileName - Used in error messages.
 */
export function parseStl(
  content: Uint8Array | string,
  fileName: string,
  options: StlOptions = {},
): ClosedSurface {
  rejectUnknownKeys(options, ["scale", "tolerance"], "the options of an STL file");
  const coordinates =
    typeof content !== "string" && isBinary(content)
      ? binaryCoordinates(content, fileName)
      : textCoordinates(decodeText(content, fileName), fileName);
  const triangles = Array.from({ length: coordinates.length / 9 }, (_, i) => [
    3 * i,
    3 * i + 1,
    3 * i + 2,
  ]);
  return surfaceOfFile(coordinates, triangles, fileName, options);
}

/** The surface of a file's x, y and z of each vertex, and its triangles. */
export function surfaceOfFile(
  coordinates: ArrayLike<number>,
  triangles: readonly (readonly number[])[],
  fileName: string,
  { scale = 1, tolerance }: StlOptions,
): ClosedSurface {
  checkPositive(scale, "scale");
  const vertices: Point[] = [];
  for (let at = 0; at < coordinates.length; at += 3) {
    vertices.push([
      scale * coordinates[at],
      scale * coordinates[at + 1],
      scale * coordinates[at + 2],
    ]);
  }
  try {
    return new ClosedSurface(vertices, triangles, { tolerance });
  } catch (error) {
    throw error instanceof InputError ? fileError(fileName, undefined, error.message) : error;
  }
}

/** Binary files may start with "solid" too. Their count ends with a zero byte, as UTF-16 text may. */
function isBinary(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES || bytes[HEADER_BYTES - 1] !== 0) return false;
  return surplusOf(bytes) === 0 || !/facet\s+normal/i.test(asciiOf(bytes.subarray(0, 2000)));
}

function asciiOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.filter((byte) => byte > 0));
}

function countOf(bytes: Uint8Array): number {
  return viewOf(bytes).getUint32(HEADER_BYTES - 4, true);
}

function surplusOf(bytes: Uint8Array): number {
  return bytes.length - HEADER_BYTES - RECORD_BYTES * countOf(bytes);
}

function binaryCoordinates(bytes: Uint8Array, fileName: string): Float64Array {
  const [view, count, surplus] = [viewOf(bytes), countOf(bytes), surplusOf(bytes)];
  if (surplus < 0 || surplus >= RECORD_BYTES) {
    const held = count + Math.floor(surplus / RECORD_BYTES);
    throw fileError(
      fileName,
      undefined,
      `As binary STL, the file announces ${withCommas(count)} triangles but has room for ${withCommas(held)}. It is damaged or not STL: export or copy it again.`,
    );
  }
  return Float64Array.from({ length: 9 * count }, (_, i) =>
    view.getFloat32(HEADER_BYTES + RECORD_BYTES * Math.floor(i / 9) + 12 + 4 * (i % 9), true),
  );
}

function textCoordinates(text: string, fileName: string): number[] {
  const cells: TableCell[] = [];
  let [line, corners] = [0, 0];
  const refuse = (message: string) => fileError(fileName, line, message);
  for (const row of text.split("\n")) {
    line++;
    const [word, ...values] = row.trim().split(/\s+/);
    if (/^vertex$/i.test(word)) {
      if (values.length !== 3 || !values.every(isNumber)) {
        throw refuse(`A vertex needs three numbers, not ${quote(values.join(" "))}.`);
      }
      for (const value of values) cells.push({ text: value, line });
      corners++;
    } else if (/^endfacet$/i.test(word)) {
      if (corners !== 3)
        throw refuse(`This facet has ${corners} vertices. STL holds only triangles.`);
      corners = 0;
    } else if (!/^(|facet|outer|loop|end|endloop|(end)?solid.*|colou?r)$/i.test(word)) {
      throw refuse(`${quote(row.trim())} is not STL. Export the surface as STL, text or binary.`);
    }
  }
  if (corners > 0) throw refuse("The file ends within a facet. Export or copy it again.");
  if (cells.length === 0) throw fileError(fileName, undefined, "The file has no triangles.");
  return readNumbers(cells, " ", fileName);
}
