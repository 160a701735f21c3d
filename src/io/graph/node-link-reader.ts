import { MultiGraph } from "graphology";
import * as z from "zod";
import { SIDES } from "../../geometry/index.js";
import { SOURCE, TARGET } from "../../graph/index.js";
import type { GraphAttributes, GraphEdge, GraphNode, NetworkGraph } from "../../graph/index.js";
import { parseJsonData } from "../json.js";
import { decodeText, fileError, quote } from "../text.js";
import { foreignGraph, type NodeLinkData } from "./foreign-graph.js";
import { GRAPH_FORMAT } from "./node-link-writer.js";

/**
 * Reads NetworkX's node-link JSON, as Fissura, dfnWorks or NetworkX writes it. Attributes that Fissura
 * does not know are kept.
 *
 * @param fileName - Used in error messages.
 */
export function parseGraph(content: Uint8Array | string, fileName = "The graph"): NetworkGraph {
  const refuse = (cause: string) => fileError(fileName, undefined, cause);
  const checked = <Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> => {
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    const [{ path, message }] = result.error.issues;
    throw refuse(`${z.core.toDotPath(path) || "This is no node-link graph"}: ${message}.`);
  };
  const schemas = schemasOf();
  const file = checked(schemas.file, parseJsonData(decodeText(content, fileName), fileName));
  const { format, version, ...rest } = file.graph;
  const edges = file.edges ?? file.links;
  if (!edges) throw refuse('The list of edges, "links" or "edges", is missing.');
  if (file.edges && file.links && JSON.stringify(file.edges) !== JSON.stringify(file.links)) {
    throw refuse('The lists "links" and "edges" differ. Remove one of them.');
  }
  const isOurs = format === GRAPH_FORMAT.format;
  if (isOurs && Number(version) !== GRAPH_FORMAT.version) {
    throw refuse(
      `The format's version is ${quote(String(version))}, but this Fissura reads version ${GRAPH_FORMAT.version}. Update Fissura.`,
    );
  }
  const given: NodeLinkData = { graph: isOurs ? rest : file.graph, nodes: file.nodes, edges };
  const data = checked(schemas.content, isOurs ? given : foreignGraph(given, fileName));

  const graph = new MultiGraph<GraphNode, GraphEdge, GraphAttributes>({
    type: file.directed ? "directed" : "undirected",
  });
  graph.replaceAttributes(data.graph);
  for (const { id, kind, ...node } of data.nodes) {
    // Graphology lists neighbours in plain objects, where such a key would reach their prototype.
    if (id in Object.prototype) throw refuse(`A node cannot be called ${quote(id)}. Rename it.`);
    if (graph.hasNode(id)) throw refuse(`There are two nodes ${quote(id)}.`);
    graph.addNode(id, { kind: kind ?? usualKind(id, data.graph), ...node });
  }
  // NetworkX's own keys only tell parallel edges apart.
  const keys = new Set(data.edges.map(({ key }) => key));
  const hasKeys = keys.size === data.edges.length && !keys.has(undefined);
  data.edges.forEach(({ source, target, key, ...edge }, position) => {
    const missing = [source, target].find((id) => !graph.hasNode(id));
    if (missing !== undefined)
      throw refuse(`An edge leads to ${quote(missing)}, which is no node.`);
    graph.addEdgeWithKey(hasKeys ? key : position, source, target, edge);
  });
  return graph;
}

function usualKind(id: string, { kind }: GraphAttributes): GraphNode["kind"] {
  if (id === SOURCE || id === TARGET) return id === SOURCE ? "source" : "target";
  return kind === "fracture" ? "fracture" : "intersection";
}

function schemasOf() {
  const record = z.record(z.string(), z.unknown());
  const number = z.number().optional();
  const size = z.number().nonnegative().optional();
  const index = z.int().nonnegative();
  const point = z.array(z.number()).min(2).max(3);
  // NetworkX writes a tuple as a list.
  const id = z
    .union([z.string(), z.number(), z.array(z.unknown())])
    .transform((given) => (typeof given === "string" ? given : JSON.stringify(given)));
  const terminal = z.union([z.enum(SIDES), z.object({ fractures: z.array(index) })]).optional();
  const properties = { aperture: size, permeability: size };
  return {
    file: z.object({
      directed: z.boolean().default(false),
      graph: record.default({}),
      nodes: z.array(record),
      links: z.array(record).optional(),
      edges: z.array(record).optional(),
    }),
    content: z.object({
      graph: z.looseObject({
        kind: z.enum(["fracture", "intersection", "bipartite", "flow", "other"]),
        dim: z.literal([2, 3]),
        source: terminal,
        target: terminal,
        domain: z.object({ min: point, max: point, volume: z.number().positive() }).optional(),
        fractureCount: index,
        fractures: z.array(z.object({ index, ...properties, size })),
        notices: z.array(z.string()),
      }),
      nodes: z.array(
        z.looseObject({
          id,
          kind: z.enum(["source", "target", "fracture", "intersection", "boundary"]).optional(),
          fractures: z.array(index).default(() => []),
          ...{ x: number, y: number, z: number, length: size, ...properties },
        }),
      ),
      edges: z.array(
        z.looseObject({
          ...{ source: id, target: id, key: id.optional(), fracture: index.optional() },
          ...{ length: size, ...properties, area: size, resistance: size },
        }),
      ),
    }),
  };
}
