import { colourOf, paint } from "./painter.js";
import {
  type Answer,
  DRIVING_PRESSURE,
  HEIGHT,
  type Solution,
  type Trace,
  WIDTH,
} from "./problem.js";
import { Sketch } from "./sketch.js";
import { Solver } from "./solver.js";

/** The text of worker.ts with the library, which the build fills in. */
declare const WORKER_PROGRAM: string;

/** In m². */
const MILLIDARCY = 9.869233e-16;
// prettier-ignore
const FIRST_TRACES: Trace[] = [
  [[0, 18], [42, 34]], [[28, 52], [48, 12]], [[40, 20], [72, 27]],
  [[66, 46], [100, 36]], [[58, 54], [64, 34]], [[78, 8], [92, 22]],
];

function find<T extends Element>(id: string, Kind: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof Kind) return found;
  throw new Error(`The page has no ${id}.`);
}

function say(id: string, text: string): void {
  find(id, HTMLElement).textContent = text;
}

function rounded(value: number, digits: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e6))
    return value.toExponential(digits - 1).replace("+", "");
  return Number(value.toPrecision(digits)).toLocaleString("en", {
    maximumSignificantDigits: digits,
  });
}

/** Joins a box for a number to its slider, which is logarithmic, and gives a way to read it. */
function setting(id: string, name: string): () => number {
  const [box, slider] = [find(id, HTMLInputElement), find(`${id}-slider`, HTMLInputElement)];
  const [least, most] = [Number(box.min), Number(box.max)];
  [slider.min, slider.max, slider.step] = [
    String(Math.log10(least)),
    String(Math.log10(most)),
    "any",
  ];
  const follow = () =>
    (slider.valueAsNumber = Math.log10(box.valueAsNumber > 0 ? box.valueAsNumber : least));
  follow();
  slider.oninput = () => {
    box.valueAsNumber = Number((10 ** slider.valueAsNumber).toPrecision(2));
    update();
  };
  box.onchange = () => {
    follow();
    update();
  };
  return () => {
    if (box.valueAsNumber >= least && box.valueAsNumber <= most) return box.valueAsNumber;
    throw new Error(`Give ${name} from ${box.min} to ${box.max}.`);
  };
}

/** Two sets of joints. */
function randomTraces(): Trace[] {
  const trend = Math.random() - 0.5;
  return Array.from({ length: 24 }, (_, k) => {
    const angle = trend + (k % 2) * 1.3 + 0.3 * (Math.random() - 0.5);
    const [x, y] = [WIDTH * Math.random(), HEIGHT * Math.random()];
    const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
    const endAt = (sign: number) => {
      const toSides = [
        (sign * dx > 0 ? WIDTH - x : x) / Math.abs(dx),
        (sign * dy > 0 ? HEIGHT - y : y) / Math.abs(dy),
      ];
      const length = sign * Math.min(6 + 16 * Math.random(), ...toSides);
      return [x + length * dx, y + length * dy] as const;
    };
    return [endAt(-1), endAt(1)];
  });
}

function repaint(): void {
  paint(canvas, solution, { arrows: arrows.checked, mesh: mesh.checked });
}

function show(answer: Answer, isLatest: boolean): void {
  solution = "solution" in answer ? answer.solution : undefined;
  say("error", "error" in answer ? answer.error : "");
  say("flow", solution ? rounded(solution.outflow, 4) : "–");
  say(
    "gain",
    solution
      ? `${rounded(solution.outflow / solution.intactOutflow, 3)} times that of intact rock`
      : "",
  );
  const imbalance = solution && Math.abs(1 - solution.inflow / solution.outflow).toExponential(0);
  const work =
    solution &&
    `${solution.pressures.length.toLocaleString("en")} triangles in ${solution.seconds.toFixed(2)} s`;
  say("work", work ? `${work}. Inflow and outflow differ by a share of ${imbalance}.` : "");
  say("notices", solution?.notices.join("\n") ?? "");
  find("repairs", HTMLElement).hidden = !solution?.notices.length;
  document.body.dataset.state = !isLatest ? "busy" : solution ? "solved" : "failed";
  repaint();
}

function update(): void {
  undo.disabled = !sketch.canUndo;
  document.body.dataset.state = "busy";
  try {
    solver.solve({
      traces: sketch.traces,
      aperture: aperture() / 1000,
      permeability: permeability() * MILLIDARCY,
      cellSize: cellSize(),
    });
  } catch (error) {
    solver.cancel();
    show({ error: error instanceof Error ? error.message : String(error) }, true);
  }
}

let solution: Solution | undefined;
const canvas = find("field", HTMLCanvasElement);
const undo = find("undo", HTMLButtonElement);
const [arrows, mesh] = ["arrows", "mesh"].map((id) => find(id, HTMLInputElement));
const aperture = setting("aperture", "an aperture in mm");
const permeability = setting("permeability", "a permeability in mD");
const cellSize = setting("cell-size", "a cell size in m");
const sketch = new Sketch(find("board", SVGSVGElement), FIRST_TRACES, update);
const solver = new Solver(WORKER_PROGRAM, show);

const stops = Array.from({ length: 17 }, (_, k) => colourOf((k / 16) * DRIVING_PRESSURE));
find("bar", HTMLElement).style.background = `linear-gradient(to left, ${stops.join()})`;
undo.onclick = () => sketch.undo();
find("clear", HTMLButtonElement).onclick = () => sketch.replace([]);
find("random", HTMLButtonElement).onclick = () => sketch.replace(randomTraces());
arrows.onchange = mesh.onchange = repaint;
addEventListener("resize", repaint);
update();
