import { basename } from "node:path";
import { expect, test } from "vitest";
import { formatGraph, parseGraph, parseStl } from "fissura";
import { parseDfnWorks } from "../../src/io/graph/dfnworks.js";
import { parseFractureList } from "../../src/io/graph/fracture-list.js";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/io/node/checkpoint-file.js";
import { fuzz } from "../fuzz.js";
import { DFNWORKS_FILES } from "./dfnworks-folder.js";

test("node-link JSON", () => {
  const nodes = [{ id: 0, kind: "fracture", aperture: 1e-4 }, { id: "s" }, { id: 2, x: 1, y: 2 }];
  const links = [
    { source: 0, target: "s", length: 2 },
    { source: 2, target: 0 },
  ];
  const foreign = JSON.stringify({ directed: false, graph: { name: "a" }, nodes, links });
  return fuzz([foreign, formatGraph(parseGraph(foreign))], (bytes) =>
    formatGraph(parseGraph(bytes)),
  );
});

test("lists of fractures", () =>
  fuzz(
    ["# fissura-fracture-list 1 counted from 1\nRun 2\nfracture\n1\n5, 6, 7\n2.0e1\n"],
    (bytes) => {
      expect(parseFractureList(bytes).every((index) => Number.isInteger(index) && index >= 0)).toBe(
        true,
      );
    },
  ));

const FOLDER = new Map(
  Object.entries(DFNWORKS_FILES).map(([path, text]) => [basename(path), text]),
);

test.each([...FOLDER])("dfnWorks' %s", (name, text) =>
  fuzz(
    [text],
    (bytes) => {
      const file = (path: string) => ({
        path,
        content: path === name ? bytes : (FOLDER.get(path) ?? ""),
      });
      const find = (path: string) => (FOLDER.has(path) ? file(path) : undefined);
      parseDfnWorks(file("intersection_list.dat"), file("fracture_info.dat"), find);
    },
    40,
  ),
);

test("STL", () => {
  const corners = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const facets = ["021", "013", "123", "032"].map((ids) =>
    [...ids].map((id) => corners[Number(id)]),
  );
  const loops = facets.map((facet) => facet.map((point) => `vertex ${point.join(" ")}\n`).join(""));
  const text = loops.map((loop) => `facet normal 0 0 0\nouter loop\n${loop}endloop\nendfacet\n`);
  const binary = Buffer.alloc(84 + 4 * 50);
  binary.writeUInt32LE(4, 80);
  facets.forEach((facet, i) =>
    facet.flat().forEach((value, k) => binary.writeFloatLE(value, 96 + 50 * i + 4 * k)),
  );
  return fuzz([`solid a\n${text.join("")}endsolid a\n`, binary], (bytes) =>
    parseStl(bytes, "a.stl"),
  );
});

test("checkpoints", () => {
  const content = { step: 3, values: Float64Array.of(1, NaN, -0) };
  return fuzz([Buffer.concat(encodeCheckpoint(content))], (bytes) => {
    expect(decodeCheckpoint(bytes)).toEqual(content);
  });
});
