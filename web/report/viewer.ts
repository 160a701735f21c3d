import { extentOf, joinExtents } from "../../src/report/columns.js";
import type { Extent, Manifest } from "../../src/report/manifest.js";
import { formatNumber } from "../../src/report/wording.js";
import { drawAxes, drawName } from "./axes.js";
import { type BarRange, barRange, MOST_DECADES } from "./bar-range.js";
import { readValues } from "./blocks.js";
import { Camera } from "./camera.js";
import { type Cells, meanOf } from "./cells.js";
import { cellColours, type Colouring, colouringOf, digitsFor } from "./colouring.js";
import { type Choice, formatCoordinate, readChoice, readDisplay } from "./controls.js";
import { find } from "./elements.js";
import { followGestures } from "./gestures.js";
import { drawLegend } from "./legend.js";
import { type Layer, Painter } from "./painter.js";
import { Scene } from "./scene.js";

/** What the cells' colours stand for. */
interface Shown {
  readonly choice: Choice;
  /** By part. */
  readonly values: readonly (Float64Array | undefined)[];
  readonly extent: Extent | null;
  readonly range?: BarRange;
  readonly colouring?: Colouring;
}

/** Keeps the picture in step with the controls and the pointer. It is `aria-busy` while it lags. */
export class Viewer {
  readonly #canvas = find("canvas", HTMLCanvasElement);
  readonly #painter = new Painter(this.#canvas);
  readonly #camera: Camera;
  readonly #scene: Scene;
  #shown?: Shown;
  #shownKey = "";
  #layers: Layer[] = [];
  #pointer?: readonly [number, number];
  #isMoved = false;
  #isAsked = false;
  #work?: Promise<void>;

  constructor(
    private readonly manifest: Manifest,
    private readonly cells: readonly Cells[],
  ) {
    const { parts, max, origin, radius } = manifest;
    const half = max.map((end, k) => (end - origin[k]) / radius);
    const camera = (this.#camera = new Camera(half, parts[0].dim === 2));
    this.#scene = new Scene(this.#painter, camera, parts, cells);
    find("view", HTMLElement).classList.toggle("flat", camera.isFlat);
    const redraw = () => void this.redraw();
    followGestures(this.#canvas, camera, redraw, (at) => {
      this.#pointer = at;
      void this.#catchUp();
    });
    find("reset", HTMLElement).addEventListener("click", () => {
      camera.reset();
      redraw();
    });
    new ResizeObserver(redraw).observe(this.#canvas);
  }

  redraw(): Promise<void> {
    this.#isMoved = true;
    return this.#catchUp();
  }

  /** Changes that come while it works are dealt with together, in the next frame. */
  #catchUp(): Promise<void> {
    const viewer = find("viewer", HTMLElement);
    const work = async () => {
      while (this.#isAsked) {
        await new Promise(requestAnimationFrame);
        const isMoved = this.#isMoved;
        this.#isAsked = this.#isMoved = false;
        if (isMoved) this.#draw(await this.#recolour());
        this.#describePointer();
      }
      this.#work = undefined;
      viewer.setAttribute("aria-busy", "false");
    };
    this.#isAsked = true;
    viewer.setAttribute("aria-busy", "true");
    return (this.#work ??= work());
  }

  async #recolour(): Promise<Shown> {
    const { manifest } = this;
    const [choice, { rock, hasFractures }] = [readChoice(manifest), readDisplay()];
    const { field, ...settings } = choice;
    const isSeen = manifest.parts.map(({ kind }) =>
      kind === "rock" ? rock !== "hidden" : kind === "well" || hasFractures,
    );
    const key = JSON.stringify([field?.name, settings, isSeen]);
    if (this.#shown && key === this.#shownKey) return this.#shown;
    const values = await readValues(manifest, field, choice.time, choice.component);
    const extent = values
      .map((own, part) => {
        if (!isSeen[part]) return null;
        if (choice.isOverAllTimes) return field?.extents[part][choice.component] ?? null;
        return own ? extentOf(own) : null;
      })
      .reduce(joinExtents);
    const range =
      extent && (!choice.isLog || extent[1] > 0)
        ? barRange(extent, choice.isLog, choice.typedEnds)
        : undefined;
    const colouring = field && range && colouringOf(field, range, choice.map, choice.isLog);
    this.#painter.setColours(cellColours(manifest.parts, values, colouring));
    this.#shownKey = key;
    return (this.#shown = { choice, values, extent, range, colouring });
  }

  #draw(shown: Shown): void {
    const [{ manifest }, camera] = [this, this.#camera];
    drawLegend(shown.colouring, shown.choice.title);
    find("note", HTMLElement).textContent = noteOn(shown);
    camera.width = Math.max(1, this.#canvas.clientWidth);
    camera.height = Math.max(1, this.#canvas.clientHeight);
    this.#layers = this.#scene.layers({ ...readDisplay(), isColoured: shown.values.map(Boolean) });
    this.#painter.draw(this.#layers, camera);
    const wells = this.cells.find((_, part) => manifest.parts[part].kind === "well");
    const names = manifest.wellNames.map((name, well) => {
      const head = wells?.owners.indexOf(well) ?? -1;
      return wells && head >= 0 ? drawName(name, wells.pointsOf(head)[0], camera) : "";
    });
    find("axes", SVGElement).innerHTML = drawAxes(manifest, camera) + names.join("");
  }

  #describePointer(): void {
    const [box, at, camera] = [find("pointer", HTMLElement), this.#pointer, this.#camera];
    const cell = at ? this.#painter.pick(this.#layers, camera, ...at) : -1;
    box.hidden = cell < 0;
    if (!at || !this.#shown || cell < 0) return;
    box.textContent = this.#describe(cell, this.#shown).join("\n");
    const [x, y] = at;
    box.style.left = `${x > camera.width / 2 ? x - box.offsetWidth - 12 : x + 14}px`;
    box.style.top = `${y > camera.height / 2 ? y - box.offsetHeight - 12 : y + 14}px`;
  }

  #describe(number: number, { choice: { field }, values, extent }: Shown): string[] {
    const { parts, origin, radius, wellNames } = this.manifest;
    const part = this.cells.findLastIndex(({ first }) => first <= number);
    const [cells, { kind }] = [this.cells[part], parts[part]];
    const cell = number - cells.first;
    const [value, owner] = [values[part]?.[cell] ?? NaN, cells.owners[cell]];
    const digits = digitsFor(value, extent ? extent[1] - extent[0] : 0, 5);
    const span = (1000 * radius) / this.#camera.pixelsPerUnit;
    const amount = field?.states?.[value] ?? `${formatNumber(value, digits)} ${field?.unit}`;
    const centre = meanOf(cells.pointsOf(cell))
      .slice(0, parts[0].dim)
      .map((at, k) => formatCoordinate(origin[k] + radius * at, span));
    const place = {
      rock: "Rock",
      fracture: `Fracture ${owner}`,
      intersection: "Intersection",
      well: `Well ${wellNames.at(owner) ?? owner}`,
    }[kind];
    return [
      ...(Number.isNaN(value) ? [] : [amount.trim()]),
      place,
      `Cell at (${centre.join(", ")}) m`,
    ];
  }
}

function noteOn({ choice: { field, isLog, typedEnds }, extent, range, values }: Shown): string {
  if (!field) return "";
  if (!extent || !values.some(Boolean)) return "The field has no values here at this time.";
  const isOwn = !range?.fault && typedEnds.some((text) => text.trim() !== "");
  const isCutOff = range && (range.low > extent[isLog ? 2 : 0] || range.high < extent[1]);
  const cutOff = isOwn
    ? "Values beyond the bar take the colour of its end."
    : `The bar ends ${MOST_DECADES} decades below the greatest value.`;
  return [
    range?.fault,
    isLog && extent[0] <= 0 && "Values of zero or less are grey.",
    isCutOff && cutOff,
  ]
    .filter(Boolean)
    .join(" ");
}
