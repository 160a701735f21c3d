import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatMesh, Mesh, parseMesh, readMeshAttributes } from "fissura";
import { expect, test } from "vitest";
import { scratchFolder } from "../scratch.js";

const square = () => Mesh.brick({ min: [0, 0], max: [1, 1], nodes: [2, 2] });
const ENCODINGS = [
  ["utf8", 0],
  ["latin1", 1],
] as const;

test.each(ENCODINGS)("a mesh's labels in %s bring %i notice", (encoding, count) => {
  const mesh = square();
  mesh.nodeAttributes.add("height");
  for (const name of ["a.inp", "a.msh"]) {
    const notices: string[] = [];
    const bytes = Buffer.from(
      Buffer.from(formatMesh(mesh, name)).toString().replace("height", "Höhe"),
      encoding,
    );
    parseMesh(bytes, name, { onNotice: (text) => notices.push(text) });
    expect(notices).toEqual(Array(count).fill(expect.stringMatching(/not in UTF-8.*"Höhe"/)));
  }
});

test.each([...ENCODINGS, ["utf16le", 0]] as const)(
  "a table's in %s bring %i",
  async (encoding, count) => {
    const [path, notices] = [join(scratchFolder(), "a.csv"), Array<string>()];
    writeFileSync(path, "id,rock\n1,Grès\n", encoding);
    await readMeshAttributes(path, square(), {
      of: "element",
      onNotice: (text) => notices.push(text),
    });
    expect(notices).toHaveLength(count);
  },
);
