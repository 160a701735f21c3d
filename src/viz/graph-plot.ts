import { checkGraph, describeTerminal, SOURCE, TARGET } from "../graph/index.js";
import type { Backbone, GraphFlow, NetworkGraph } from "../graph/index.js";
import { counted, InputError, rejectUnknownKeys } from "../support/index.js";
import { layOut, type Spot } from "./graph-layout.js";
import { element, page, text, textWidth } from "./svg.js";

/** What the plot of a graph shows beside the graph. */
export interface GraphPlotOptions {
  /** Default: the kind of graph and its size. */
  readonly title?: string;
  /** Draws edges wider and darker the more they carry. */
  readonly flow?: GraphFlow;
  /** Highlights its paths. */
  readonly backbone?: Backbone;
}

const AREA = { left: 70, top: 75, width: 760, height: 600 };
/** From Okabe and Ito's colours, which stay distinct to the colour-blind. */
const COLOURS = { source: "#009e73", target: "#d55e00", flow: "#0072b2", backbone: "#f5c242" };
const [EDGE_GREY, NODE_GREY] = ["#8c8c8c", "#4d4d4d"];
const FLOW_CLASSES = 8;
/** Labels on more nodes than this would hide each other. */
const MOST_LABELS = 60;

/** A graph as an SVG document, with its source and target marked. 3D is seen at a slant. */
export function plotGraph(graph: NetworkGraph, options: GraphPlotOptions = {}): string {
  checkGraph(graph, "A plot");
  rejectUnknownKeys(options, ["title", "flow", "backbone"], "the plot's options");
  const { flow, backbone, title = usualTitle(graph) } = options;
  const paths = [...new Set(backbone?.paths.flatMap((path) => path.edges))];
  if (flow) checkSharedEdges(graph, flow.graph, flow.edgeKeys, "flow");
  if (backbone) checkSharedEdges(graph, backbone.graph, paths, "backbone");
  const layout = layOut(graph);
  const { place, bottom } = fitted([...layout.spots.values(), ...layout.frame.flat()]);
  const spots = new Map(Array.from(layout.spots, ([key, spot]) => [key, place(spot)]));
  const pathOf = (lines: readonly (readonly (Spot | undefined)[])[], style: Style) => {
    const steps = lines.map((ends) => ends.map((end) => end?.map((v) => v.toFixed(1)).join(" ")));
    const d = steps.map((ends) => `M${ends.join("L")}`).join("");
    return element("path", { d, fill: "none", "stroke-linecap": "round", ...style });
  };
  const draw = (edges: readonly string[], style: Style) => {
    const lines = edges.map((edge) => graph.extremities(edge).map((key) => spots.get(key)));
    return pathOf(lines, style);
  };

  const terminals = ([SOURCE, TARGET] as const).filter((key) => graph.hasNode(key));
  const isInner = (key: string) => key !== SOURCE && key !== TARGET;
  const edges = graph.filterEdges((_, __, from, to) => isInner(from) && isInner(to));
  const nodes = [...spots].filter(([key]) => isInner(key));
  // Ink per edge falls as they crowd.
  const fineness = Math.min(1, (150 / (edges.length + 1)) ** 0.35);
  const radius = Math.max(0.6, Math.min(4, 40 / Math.sqrt(nodes.length + 1)));
  const frame = layout.frame.map((ends) => ends.map(place));
  const legend = [
    ...(flow ? [{ colour: COLOURS.flow, label: flowLabel(flow) }] : []),
    ...(backbone ? [{ colour: COLOURS.backbone, label: backboneLabel(backbone) }] : []),
  ];
  const [width, height] = [
    Math.ceil(Math.max(2 * AREA.left + AREA.width, 30 + textWidth(title, 16))),
    Math.ceil(bottom) + 75 + 20 * legend.length,
  ];
  const document = page(
    width,
    height,
    text(title, { x: 20, y: 30, "font-size": 16 }),
    pathOf(frame, { stroke: "#555555", "stroke-width": 0.7 }),
    draw(edges, {
      stroke: EDGE_GREY,
      "stroke-width": 1.2 * fineness,
      opacity: 0.3 + 0.5 * fineness,
    }),
    ...terminals.map((key) =>
      draw(graph.edges(key), {
        stroke: colourOf(key),
        "stroke-width": Math.min(1.2, 4 / Math.sqrt(graph.degree(key) + 1)),
        opacity: 0.6,
      }),
    ),
    draw(paths, { stroke: COLOURS.backbone, "stroke-width": 4 + 6 * fineness, opacity: 0.85 }),
    ...flowClasses(flow).map(({ keys, share }) =>
      draw(keys, {
        stroke: COLOURS.flow,
        "stroke-width": 0.5 + (2.5 + 2.5 * fineness) * share ** 2,
        opacity: 0.25 + 0.75 * share,
      }),
    ),
    ...nodes.flatMap(([key, [cx, cy]]) => {
      const end = terminals.find((terminal) => graph.areNeighbors(terminal, key));
      const [r, fill] = end ? [radius + 1, colourOf(end)] : [radius, NODE_GREY];
      const mark =
        graph.getNodeAttribute(key, "kind") === "fracture"
          ? element("rect", { x: cx - r, y: cy - r, width: 2 * r, height: 2 * r, fill })
          : element("circle", { cx, cy, r, fill });
      if (nodes.length > MOST_LABELS) return mark;
      return [mark, text(key, { x: cx + 6, y: cy - 6, "font-size": 11, fill: "#333333" })];
    }),
    ...terminals.flatMap((key) => terminalMark(graph, key, spots.get(key) ?? [0, 0])),
    text(layout.caption, { x: 20, y: bottom + 60, fill: "#555555" }),
    ...legend.flatMap(({ colour, label }, i) => [
      element("rect", { x: 20, y: bottom + 73 + 20 * i, width: 26, height: 5, fill: colour }),
      text(label, { x: 54, y: bottom + 80 + 20 * i }),
    ]),
  );
  return `${document}\n`;
}

type Style = Readonly<Record<string, string | number>>;

/** All graphs number their edges from 0, so keys alone do not tell them apart. */
function checkSharedEdges(
  graph: NetworkGraph,
  other: NetworkGraph,
  edges: readonly string[],
  name: string,
): void {
  const endsIn = (owner: NetworkGraph, edge: string) =>
    owner
      .extremities(edge)
      .flatMap((key) => {
        const { kind, x, y, z } = owner.getNodeAttributes(key);
        return [key, kind, x, y, z];
      })
      .join();
  const isShared = (edge: string) =>
    graph.hasEdge(edge) && endsIn(graph, edge) === endsIn(other, edge);
  if (other === graph || edges.every(isShared)) return;
  throw new InputError(`The ${name} to plot is that of another graph. Plot it on its own.`);
}

function colourOf(terminal: string): string {
  return terminal === SOURCE ? COLOURS.source : COLOURS.target;
}

/** The map onto the page, with the same scale along both axes. */
function fitted(spots: readonly Spot[]): { place: (spot: Spot) => Spot; bottom: number } {
  const [[left, low], [right, high]] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((axis) => spots.reduce((v, spot) => pick(v, spot[axis]), spots[0]?.[axis] ?? 0)),
  );
  const fitting = Math.min(AREA.width / (right - left), AREA.height / (high - low));
  const scale = fitting < Infinity ? fitting : 1;
  const margin = AREA.left + (AREA.width - scale * (right - left)) / 2;
  return {
    place: ([x, y]) => [margin + scale * (x - left), AREA.top + scale * (high - y)],
    bottom: AREA.top + scale * (high - low),
  };
}

/** The edges in classes by the root of their share of the greatest flow rate, the least first. */
function flowClasses(flow: GraphFlow | undefined): { keys: string[]; share: number }[] {
  if (!flow) return [];
  const greatest = greatestRate(flow);
  const classOf = (edge: number) =>
    Math.round(FLOW_CLASSES * Math.sqrt(flow.edges.flowRate[edge] / greatest));
  return Array.from({ length: FLOW_CLASSES }, (_, i) => ({
    keys: flow.edgeKeys.filter((_, edge) => classOf(edge) === i + 1),
    share: (i + 1) / FLOW_CLASSES,
  }));
}

function greatestRate({ edges }: GraphFlow): number {
  return edges.flowRate.reduce((most, rate) => Math.max(most, rate), 0);
}

function flowLabel(flow: GraphFlow): string {
  if (flow.flowRate === 0) return "No flow";
  const unit = flow.dim === 2 ? "m³/s per metre" : "m³/s";
  const [total, greatest] = [flow.flowRate, greatestRate(flow)].map((v) => v.toExponential(2));
  return `Flow: ${total} ${unit} in all, ${greatest} in the widest line`;
}

function backboneLabel({ paths, fractures }: Backbone): string {
  return `Backbone: ${counted(paths.length, "path")} in ${counted(fractures.length, "fracture")}`;
}

function usualTitle(graph: NetworkGraph): string {
  const { kind, fractures } = graph.getAttributes();
  const name = kind === "other" ? "Graph" : `${kind[0].toUpperCase()}${kind.slice(1)} graph`;
  const subject = fractures.length > 0 ? ` of ${counted(fractures.length, "fracture")}` : "";
  return `${name}${subject}: ${counted(graph.order, "node")}, ${counted(graph.size, "edge")}`;
}

function terminalMark(graph: NetworkGraph, key: string, [x, y]: Spot): string[] {
  const role = key === SOURCE ? "source" : "target";
  const terminal = graph.getAttribute(role);
  const centred = { x, "text-anchor": "middle", "font-weight": "bold" };
  const name = terminal && describeTerminal(terminal).replace(/^the /, "");
  return [
    element("circle", { cx: x, cy: y, r: 12, fill: colourOf(key) }),
    text(key, { ...centred, y: y + 4.5, fill: "white" }),
    text(role, { ...centred, y: y - 18, fill: colourOf(key) }),
    ...(name ? [text(name, { ...centred, y: y + 27, "font-weight": "normal" })] : []),
  ];
}
