import { checkedPoint, formatPoint, type Point } from "../geometry/index.js";
import { ANY, checked, InputError, rejectUnknownKeys } from "../support/index.js";
import type { Colouring } from "./colouring.js";
import { Drawing } from "./drawing.js";
import { checkedText } from "./quantity.js";
import { type Cut, shapesThrough } from "./shapes.js";
import { element, page, text, textWidth } from "./svg.js";
import { type Extent, flatView, slantedView, type View } from "./views.js";

/** What all plots of a domain take. */
export interface DomainPlotOptions {
  /** Above the plot. There is none by default. */
  readonly title?: string;
  /** The part of a 2D domain or of a slice to show, in the plot's two coordinates. All by default. */
  readonly window?: { readonly min: Point; readonly max: Point };
  /** In 3D, the bearing in which one looks, in radians clockwise from north (+y). -0.5 by default. */
  readonly azimuth?: number;
  /** In 3D, how steeply one looks down, in radians. 0.45 by default, and π/2 gives a map. */
  readonly elevation?: number;
  /** Points to mark, by their labels. */
  readonly marks?: Readonly<Record<string, Point>>;
}

/** A point, or a path from it, with a label. */
export interface Mark {
  readonly name: string;
  readonly points: readonly Point[];
}

export const DOMAIN_KEYS = ["title", "window", "azimuth", "elevation", "marks"];
const LEAST_BAR_HEIGHT = 160;
const MARK_COLOUR = "#e0143c";

/** A drawing of a domain or of a section through it, with its title, axes and marks. */
export class Picture extends Drawing {
  readonly #title: string;
  readonly #marks: readonly Mark[];

  constructor(extent: Extent, options: DomainPlotOptions, cut?: Cut) {
    const { title = "", marks = {} } = options;
    super(viewOf(extent, options, checkedText(title, "title") ? 45 : 18, cut));
    this.#title = title;
    if (typeof marks !== "object" || marks === null || Array.isArray(marks))
      throw new InputError("Give the marks by their labels, as in { spring: [20, 35] }.");
    this.#marks = Object.entries(marks).map(([name, point]) => ({
      name,
      points: [checkedPoint(point, [extent.min.length], `The mark "${name}"`)],
    }));
  }

  /** The SVG document. Wells and marks are drawn over everything. */
  finish(colouring?: Colouring, wells: readonly Mark[] = []): string {
    const { box, frame, axes, margin, isSlanted } = this.view;
    if (frame) this.stroke(frame, { stroke: "#999999", "stroke-width": 0.6 });
    const height = isSlanted ? 0.75 * box.height : box.height;
    const bar = colouring?.bar({
      x: box.x + box.width + (isSlanted ? margin + 20 : 22),
      y: box.y,
      height: Math.max(height, LEAST_BAR_HEIGHT),
    });
    const right = Math.max(
      bar?.right ?? box.x + box.width + margin + (isSlanted ? 35 : 0),
      box.x + textWidth(this.#title, 16),
    );
    const width = Math.ceil(right + 12);
    const document = page(
      width,
      Math.ceil(Math.max(box.y + box.height + 55, (bar?.bottom ?? 0) + 15)),
      text(this.#title, { x: box.x, y: box.y - 16, "font-size": 16 }),
      this.toString(),
      ...axes,
      ...(bar?.elements ?? []),
      [...wells, ...this.#marks].flatMap((mark) => this.#mark(mark)).join("\n"),
    );
    return `${document}\n`;
  }

  #mark({ name, points }: Mark): string[] {
    const { box, isSlanted } = this.view;
    const placed = this.view.place(shapesThrough([points]).nodes);
    const path = points.map((_, k) => [placed[3 * k], placed[3 * k + 1]]);
    // A well whose head is far above the domain is drawn from where it comes into the picture.
    const [first, ...rest] = partWithin(
      path,
      isSlanted ? { ...box, y: 12, height: box.y + box.height } : box,
    );
    if (!first) return [];
    const [cx, cy] = first;
    const isLeftOfIt = cx - box.x > Math.min(10 + textWidth(name), box.width / 2);
    const label = {
      x: cx + (isLeftOfIt ? -9 : 9),
      y: cy < box.y + 20 ? cy + 16 : cy - 7,
      "text-anchor": isLeftOfIt ? "end" : "start",
    };
    const line = [first, ...rest].map((point) => point.map((v) => v.toFixed(1)).join()).join(" ");
    return [
      element("polyline", { points: line, fill: "none", stroke: MARK_COLOUR, "stroke-width": 2 }),
      element("circle", { cx, cy, r: 5, fill: MARK_COLOUR, stroke: "white", "stroke-width": 1.5 }),
      text(name, { ...label, stroke: "white", "stroke-width": 3, "stroke-linejoin": "round" }),
      text(name, label),
    ];
  }
}

/** The stretches of a path on the page that lie in a box, joined. */
function partWithin(path: readonly Point[], box: View["box"]): Point[] {
  const limits = [
    [box.x - 0.5, box.x + box.width + 0.5],
    [box.y - 0.5, box.y + box.height + 0.5],
  ];
  return path.flatMap((to, k) => {
    const from = path[Math.max(k - 1, 0)];
    const [across, down] = limits.map((ends, a) =>
      ends.map((end) => (end - from[a]) / (to[a] - from[a])).sort((p, q) => (p < q ? -1 : 1)),
    );
    const shares = [Math.max(0, across[0], down[0]), Math.min(1, across[1], down[1])];
    if (!(shares[0] <= shares[1])) return [];
    return shares.map((share) => from.map((start, a) => start + share * (to[a] - start)));
  });
}

function viewOf(extent: Extent, options: DomainPlotOptions, top: number, cut?: Cut): View {
  const { window, azimuth, elevation } = options;
  if (extent.min.length === 3 && !cut) {
    if (window !== undefined)
      throw new InputError('A "window" needs a flat plot: a 2D domain, or a "slice" of a 3D grid.');
    const bearing = checked(azimuth ?? -0.5, ANY, "The azimuth");
    const upright = {
      holds: (angle: number) => Math.abs(angle) <= Math.PI / 2,
      words: "an angle from -π/2 to π/2",
      advice: " It is in radians.",
    };
    return slantedView(extent, bearing, checked(elevation ?? 0.45, upright, "The elevation"), top);
  }
  if (azimuth !== undefined || elevation !== undefined)
    throw new InputError('A flat plot has no "azimuth" or "elevation". Leave them out.');
  const axes = [0, 1, 2].filter((axis) => axis !== (cut?.axis ?? 2));
  const [min, max] = [extent.min, extent.max].map((corner) => axes.map((axis) => corner[axis]));
  return flatView(window === undefined ? { min, max } : checkedWindow(window, min, max), axes, top);
}

function checkedWindow(window: Extent, least: Point, most: Point): Extent {
  rejectUnknownKeys(window, ["min", "max"], "the plot's window");
  const min = checkedPoint(window.min, [2], "The window's min");
  const max = checkedPoint(window.max, [2], "The window's max");
  if (min.some((low, a) => max[a] - low <= 1e-12 * Math.abs(low)))
    throw new InputError(
      `The window's max ${formatPoint(max)} must exceed its min ${formatPoint(min)}.`,
    );
  if (min.every((low, a) => low < most[a] && max[a] > least[a])) return { min, max };
  throw new InputError(
    `The window misses the domain, which reaches from ${formatPoint(least)} to ${formatPoint(most)}.`,
  );
}
