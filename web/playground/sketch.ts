import { HEIGHT, type Spot, type Trace, WIDTH } from "./problem.js";

/** In pixels of the screen: how near a pointer must come to a fracture or a side, and the least drag. */
const [REACH, LEAST_DRAG] = [12, 8];

/** The fractures that the user draws, as lines in an SVG element whose units are metres. */
export class Sketch {
  #traces: readonly Trace[];
  readonly #history: (readonly Trace[])[] = [];
  #drag?: { readonly pointer: number; readonly from: Spot; to: Spot };
  #hovered?: Trace;

  constructor(
    private readonly board: SVGSVGElement,
    traces: readonly Trace[],
    private readonly onChange: () => void,
  ) {
    this.#traces = traces;
    board.onpointerdown = (event) => {
      if (event.button !== 0 || this.#drag) return;
      board.setPointerCapture(event.pointerId);
      const from = this.#spotOf(event);
      this.#drag = { pointer: event.pointerId, from, to: from };
    };
    board.onpointermove = (event) => {
      if (this.#drag?.pointer === event.pointerId) this.#drag.to = this.#spotOf(event);
      this.#hovered = this.#drag ? undefined : this.#nearest(this.#spotOf(event));
      this.#draw();
    };
    board.onpointerup = (event) => this.#release(event);
    board.onpointercancel = board.onpointerleave = (event) => {
      if (this.#drag?.pointer === event.pointerId) this.#drag = undefined;
      this.#hovered = undefined;
      this.#draw();
    };
    this.#draw();
  }

  get traces(): readonly Trace[] {
    return this.#traces;
  }

  get canUndo(): boolean {
    return this.#history.length > 0;
  }

  replace(traces: readonly Trace[]): void {
    this.#history.push(this.#traces);
    this.#show(traces);
  }

  undo(): void {
    this.#show(this.#history.pop() ?? this.#traces);
  }

  #show(traces: readonly Trace[]): void {
    [this.#traces, this.#hovered] = [traces, undefined];
    this.#draw();
    this.onChange();
  }

  #release(event: PointerEvent): void {
    if (this.#drag?.pointer !== event.pointerId) return;
    const [from, to] = [this.#drag.from, this.#spotOf(event)];
    this.#drag = undefined;
    if (Math.hypot(to[0] - from[0], to[1] - from[1]) > LEAST_DRAG * this.#pixel)
      return this.replace([...this.#traces, [this.#snapped(from), this.#snapped(to)]]);
    const tapped = this.#nearest(to);
    if (tapped) this.replace(this.#traces.filter((trace) => trace !== tapped));
    else this.#draw();
  }

  /** In m. */
  get #pixel(): number {
    return WIDTH / this.board.getBoundingClientRect().width;
  }

  #spotOf({ clientX, clientY }: PointerEvent): Spot {
    const { left, bottom } = this.board.getBoundingClientRect();
    return [(clientX - left) * this.#pixel, (bottom - clientY) * this.#pixel];
  }

  /** A point near a side or beyond it moves onto it. */
  #snapped([x, y]: Spot): Spot {
    const reach = REACH * this.#pixel;
    const snap = (value: number, end: number) =>
      value < reach ? 0 : value > end - reach ? end : value;
    return [snap(x, WIDTH), snap(y, HEIGHT)];
  }

  #nearest([x, y]: Spot): Trace | undefined {
    const gaps = this.#traces.map(([[x0, y0], [x1, y1]]) => {
      const [dx, dy] = [x1 - x0, y1 - y0];
      const share = Math.min(
        Math.max(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0, 0),
        1,
      );
      return Math.hypot(x0 + share * dx - x, y0 + share * dy - y);
    });
    const least = Math.min(...gaps);
    return least < REACH * this.#pixel ? this.#traces[gaps.indexOf(least)] : undefined;
  }

  #draw(): void {
    const lineOf = ([[x1, y1], [x2, y2]]: Trace, kind: string) => {
      const line = document.createElementNS("http://www.w3.org/2000/svg", "line");
      const attributes = { x1, x2, y1: HEIGHT - y1, y2: HEIGHT - y2, class: kind };
      for (const [key, value] of Object.entries(attributes)) line.setAttribute(key, String(value));
      return line;
    };
    const drag = this.#drag;
    this.board.replaceChildren(
      ...this.#traces.map((trace) => lineOf(trace, trace === this.#hovered ? "doomed" : "trace")),
      ...(drag ? [lineOf([this.#snapped(drag.from), this.#snapped(drag.to)], "draft")] : []),
    );
    this.board.style.cursor = this.#hovered ? "pointer" : "crosshair";
  }
}
