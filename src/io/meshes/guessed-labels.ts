import type { MeshAttribute } from "../../meshes/index.js";
import { quote } from "../text.js";

/** Tells if the names or texts that were read are not in the file as Unicode, and so are a guess. */
export function noteGuessedLabels(
  bytes: Uint8Array,
  attributes: readonly MeshAttribute[],
  names: readonly string[],
  notify: (message: string) => void,
): void {
  const texts = attributes.map((each) => (each.type === "text" ? each.values : []));
  const label = [names, attributes.map(({ name }) => name), ...texts]
    .map((labels) => labels.find((each) => /[^\0-~]/.test(each)))
    .find((each) => each !== undefined);
  const letter = label?.match(/[^\0-~]/u)?.[0];
  const isUtf16 = bytes.subarray(0, 4).includes(0);
  if (label === undefined || letter === undefined || isUtf16) return;
  // Our own AVS files spell such letters in ASCII.
  if (bytes.every((byte) => byte < 0x80)) return;
  const utf8 = new TextEncoder().encode(letter);
  for (let at = bytes.indexOf(utf8[0]); at >= 0; at = bytes.indexOf(utf8[0], at + 1))
    if (utf8.every((byte, k) => bytes[at + k] === byte)) return;
  notify(
    `It is not in UTF-8, so labels such as ${quote(label)} were read as Western European. If they are garbled, save it as UTF-8.`,
  );
}
